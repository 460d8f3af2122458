using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Analysis;

/// <summary>Small questions about operations and types that several rules ask.</summary>
internal static class Values
{
    /// <summary>Without the conversions that leave a value what it is.</summary>
    public static IOperation Unconverted(IOperation operation) =>
        operation is IConversionOperation { OperatorMethod: null } conversion
            ? Unconverted(conversion.Operand)
            : operation;

    public static bool IsDefault(IOperation operation) =>
        Unconverted(operation) is var value
        && value is not IFieldReferenceOperation { Field.ContainingType.TypeKind: TypeKind.Enum }
        && (
            value is IDefaultValueOperation
            || value.ConstantValue
                is { HasValue: true, Value: null or false or 0 or 0L or 0u or 0ul or 0f or 0d or 0m or '\0' }
        );

    /// <summary>The type, its base types and, for a type parameter, its constraints.</summary>
    public static IEnumerable<ITypeSymbol> Lineage(ITypeSymbol? type) =>
        type is null ? []
        : type is ITypeParameterSymbol parameter ? parameter.ConstraintTypes.SelectMany(Lineage)
        : Lineage(type.BaseType).Prepend(type);

    public static bool IsException(ITypeSymbol? type) =>
        Lineage(type)
            .Any(ancestor =>
                ancestor
                    is {
                        Name: "Exception",
                        ContainingNamespace: { Name: "System", ContainingNamespace.IsGlobalNamespace: true }
                    }
            );

    /// <summary>An exception, or a type that is named as an error.</summary>
    public static bool IsError(ITypeSymbol? type) =>
        IsException(type)
        || Lineage(NotNullable(type))
            .Any(ancestor =>
                ancestor.TypeKind != TypeKind.Error && ancestor.Name.EndsWith("Error", StringComparison.Ordinal)
            );

    public static ITypeSymbol? NotNullable(ITypeSymbol? type) =>
        type
            is INamedTypeSymbol
            {
                OriginalDefinition.SpecialType: SpecialType.System_Nullable_T,
                TypeArguments: [var inner]
            }
            ? inner
            : type;

    /// <summary>False for what only the framework or a package has.</summary>
    public static bool IsInSources(ISymbol? symbol) =>
        symbol?.OriginalDefinition is { } definition
        && (definition as ITypeSymbol ?? definition.ContainingType)
            is INamedTypeSymbol
            {
                IsTupleType: false,
                IsAnonymousType: false,
                DeclaringSyntaxReferences.IsEmpty: false
            };

    /// <summary>An accessor that the compiler writes, for an automatic property, a parameter of a record or a union's value.</summary>
    public static bool IsAutomatic(IMethodSymbol accessor) =>
        accessor is { AssociatedSymbol: IPropertySymbol { IsPartialDefinition: false }, IsExtern: false }
        && accessor.DeclaringSyntaxReferences.All(reference =>
            reference.GetSyntax()
                is ParameterSyntax
                    or UnionDeclarationSyntax
                    or AccessorDeclarationSyntax { Body: null, ExpressionBody: null }
        );

    /// <summary>A field or a property that can be set after its object is made.</summary>
    public static bool IsChangeable(ISymbol member) =>
        member is IFieldSymbol { IsReadOnly: false, IsConst: false } or IPropertySymbol { SetMethod.IsInitOnly: false };

    public static bool HasAttribute(ISymbol symbol, string name) =>
        symbol.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == name);

    public static bool Same(ISymbol? first, ISymbol? second) => SymbolEqualityComparer.Default.Equals(first, second);
}

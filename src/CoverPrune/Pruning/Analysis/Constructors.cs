using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Analysis;

/// <summary>Looks into constructors, initializers and setters, which may count, report or clean up like any method.</summary>
internal static class Constructors
{
    private static readonly HashSet<string> PlainData =
    [
        "System.String",
        "System.Uri",
        "System.Version",
        "System.ComponentModel.DataAnnotations.ValidationResult",
        "FluentValidation.Results.ValidationFailure",
        "Microsoft.AspNetCore.Mvc.ProblemDetails",
        "Microsoft.AspNetCore.Mvc.ValidationProblemDetails",
    ];

    /// <summary>True if it only sets up its own object. One from a package is taken to, so its type must be known as data.</summary>
    public static bool OnlyStore(IMethodSymbol? constructor, BoundFile code) =>
        OnlyStore(constructor, code, new SideEffects());

    /// <summary>Of a package, only errors, collections and plain values are known to need nothing but memory.</summary>
    public static bool IsInert(IMethodSymbol constructor, BoundFile code, SideEffects proof) =>
        IsData(
            Values.Lineage(constructor.ContainingType).First(type => !Values.IsInSources(type)),
            constructor.ContainingType
        ) && OnlyStore(constructor, code, proof);

    /// <summary>Whether assigning to this member of an object changes nothing but that object.</summary>
    public static bool OnlySets(IOperation target, BoundFile code, SideEffects proof) =>
        target is ITupleOperation tuple
            ? tuple.Elements.All(element => OnlySets(element, code, proof))
            : target is not IPropertyReferenceOperation { Property.SetMethod: { } setter } property
                || Implementations
                    .Of(setter, property.Instance?.Type, code)
                    .TrueForAll(own =>
                        !Values.IsInSources(own)
                        || Values.IsAutomatic(own)
                        || proof.Once(own, () => SetsUp(own, code, proof))
                    );

    private static bool IsData(ITypeSymbol foreign, ITypeSymbol made) =>
        Values.IsError(made)
        || foreign.SpecialType is SpecialType.System_Object or SpecialType.System_ValueType
        || OwnObjects.IsFilled(foreign)
        || PlainData.Contains(SymbolNames.FullName(foreign))
        // One that is disposed or lives on the stack may stand for a lock or a scope.
        || (
            foreign is { IsValueType: true, IsRefLikeType: false }
            && !foreign.AllInterfaces.Any(contract => contract.Name is "IDisposable" or "IAsyncDisposable")
        );

    private static bool OnlyStore(IMethodSymbol? constructor, BoundFile code, SideEffects proof) =>
        constructor is null
        || !Values.IsInSources(constructor)
        || proof.Once(constructor, () =>
            InitializersOnlyCompute(constructor.ContainingType, code, proof) && BodyOnlyStores(constructor, code, proof)
        );

    // One that the compiler writes only calls its base, as does a primary constructor that passes no arguments on.
    private static bool BodyOnlyStores(IMethodSymbol constructor, BoundFile code, SideEffects proof) =>
        constructor.DeclaringSyntaxReferences is not [var reference]
        || (
            reference.GetSyntax() is TypeDeclarationSyntax type
            && type.BaseList?.Types[0] is not PrimaryConstructorBaseTypeSyntax
        )
            ? constructor
                .ContainingType.BaseType!.InstanceConstructors.Where(other =>
                    other.Parameters.All(parameter => parameter.IsOptional || parameter.IsParams)
                )
                .All(other => OnlyStore(other, code, proof))
            : SetsUp(constructor, code, proof);

    private static bool InitializersOnlyCompute(INamedTypeSymbol type, BoundFile code, SideEffects proof) =>
        type.OriginalDefinition.DeclaringSyntaxReferences.All(reference =>
            code.At(reference) is var (declaration, owner)
            && Initializers((TypeDeclarationSyntax)declaration)
                .All(initializer =>
                    proof.NoneIn(
                        owner.Model.GetOperation(initializer)?.ChildOperations.First(),
                        new Surroundings(owner, IsCalled: true)
                    )
                )
        );

    private static IEnumerable<EqualsValueClauseSyntax> Initializers(TypeDeclarationSyntax type) =>
        type
            .Members.Where(member =>
                !member.Modifiers.Any(SyntaxKind.StaticKeyword) && !member.Modifiers.Any(SyntaxKind.ConstKeyword)
            )
            .SelectMany(member =>
                member is BaseFieldDeclarationSyntax fields
                    ? fields.Declaration.Variables.Select(variable => variable.Initializer)
                    : [(member as PropertyDeclarationSyntax)?.Initializer]
            )
            .OfType<EqualsValueClauseSyntax>();

    private static bool SetsUp(IMethodSymbol method, BoundFile code, SideEffects proof) =>
        code.DeclarationOf(method) is var (declaration, owner)
        && proof.NoneWithin(declaration, owner, part => part switch
            {
                IAssignmentOperation assignment => IsOwn(assignment.Target)
                    && OnlySets(assignment.Target, owner, proof),
                IInvocationOperation { TargetMethod: { MethodKind: MethodKind.Constructor } other } => OnlyStore(
                    other,
                    owner,
                    proof
                ),
                IInvocationOperation call => OwnObjects.IsFilled(call.TargetMethod.ContainingType)
                    && IsOwnCollection(call.Instance),
                _ => false,
            });

    // this.Code, or this.Data["key"]
    private static bool IsOwn(IOperation? target) =>
        target switch
        {
            ITupleOperation tuple => tuple.Elements.All(IsOwn),
            IPropertyReferenceOperation { Property.IsIndexer: true } element when IsOwnCollection(element.Instance) =>
                true,
            _ => target is IMemberReferenceOperation { Instance: IInstanceReferenceOperation },
        };

    // One that is only ever given a new collection. Any other may be the caller's.
    private static bool IsOwnCollection(IOperation? value) =>
        OwnObjects.IsDataOf(value, owner => owner is IInstanceReferenceOperation)
        || (
            value
                is IMemberReferenceOperation
                {
                    Instance: IInstanceReferenceOperation,
                    Member: { DeclaringSyntaxReferences: [var reference] } member
                }
            && reference.GetSyntax() is var declaration
            && declaration
                .ChildNodes()
                .OfType<EqualsValueClauseSyntax>()
                .Any(initial => initial.Value is BaseObjectCreationExpressionSyntax or CollectionExpressionSyntax)
            && !declaration
                .FirstAncestorOrSelf<TypeDeclarationSyntax>()!
                .DescendantNodes()
                .Any(node => Flow.NameOf(Flow.Written(node)) == member.Name)
        );
}

using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Analysis;

/// <summary>Knows the writes that nothing outside a method can see: to its locals, and to the new objects that they hold.</summary>
internal static class OwnObjects
{
    public static bool IsWrittenBy(IOperation operation, SyntaxNode method, SideEffects proof, BoundFile code) =>
        operation switch
        {
            IAssignmentOperation assignment => IsOwn(assignment.Target, method)
                && Constructors.OnlySets(assignment.Target, code, proof),
            IIncrementOrDecrementOperation step => IsOwn(step.Target, method)
                && Constructors.OnlySets(step.Target, code, proof),
            IInvocationOperation call => IsFilled(call.TargetMethod.ContainingType) && IsNew(call.Instance, method),
            _ => false,
        };

    /// <summary>A collection or builder whose methods change nothing but itself.</summary>
    public static bool IsFilled(ITypeSymbol? type) =>
        SymbolNames.FullName(type)
            is "System.Text.StringBuilder"
                or "System.Collections.Generic.List"
                or "System.Collections.Generic.HashSet"
                or "System.Collections.Generic.Dictionary"
                or "System.Collections.IDictionary";

    /// <summary>Whether this is a member of an object, or an entry of a collection that the object is known to own.</summary>
    public static bool IsPartOf(IOperation? target, Func<IOperation?, bool> isTheObject) =>
        target is IMemberReferenceOperation member
        && (
            isTheObject(member.Instance)
            || (
                member is IPropertyReferenceOperation { Property.IsIndexer: true }
                && IsDataOf(member.Instance, isTheObject)
            )
        );

    /// <summary>An exception makes its <c>Data</c> itself. Any other member may hold what it was given.</summary>
    public static bool IsDataOf(IOperation? target, Func<IOperation?, bool> isTheObject) =>
        target is IPropertyReferenceOperation data
        && SymbolNames.FullName(data.Property) == "System.Exception.Data"
        && isTheObject(data.Instance);

    /// <summary>What a local of the method starts with, if it is never given another object. Its members may be set.</summary>
    public static ExpressionSyntax? HeldBy(ILocalReferenceOperation local, SyntaxNode method) =>
        method
            .DescendantNodes()
            .Any(node =>
                Flow.Written(node) is IdentifierNameSyntax name && name.Identifier.ValueText == local.Local.Name
            )
            ? null
            : (DeclarationOf(local, method) as VariableDeclaratorSyntax)?.Initializer?.Value;

    private static bool IsOwn(IOperation target, SyntaxNode method) =>
        DeclarationOf(target, method) is not null || IsPartOf(target, owner => IsNew(owner, method));

    private static bool IsNew(IOperation? value, SyntaxNode method) =>
        value switch
        {
            IInvocationOperation chained => IsFilled(chained.Type)
                && IsFilled(chained.TargetMethod.ContainingType)
                && IsNew(chained.Instance, method),
            ILocalReferenceOperation local => HeldBy(local, method)
                is BaseObjectCreationExpressionSyntax
                    or CollectionExpressionSyntax,
            _ => IsDataOf(value, owner => IsNew(owner, method)),
        };

    private static SyntaxNode? DeclarationOf(IOperation target, SyntaxNode method) =>
        target is ILocalReferenceOperation { Local: { IsRef: false, DeclaringSyntaxReferences: [var reference] } }
        && reference.GetSyntax() is var local
        && method.Contains(local)
            ? local
            : null;
}

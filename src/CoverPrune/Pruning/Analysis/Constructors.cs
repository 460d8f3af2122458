using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Analysis;

/// <summary>Looks into the constructor of an error or a result, which may count, report or clean up like any method.</summary>
internal static class Constructors
{
    private const int MaxDepth = 8;

    /// <summary>True if it only sets up its own object. One from a package is taken to.</summary>
    public static bool OnlyStore(IMethodSymbol? constructor, BoundFile code, int depth = 0)
    {
        if (constructor is null || constructor.ContainingType.DeclaringSyntaxReferences.IsEmpty)
            return true;
        if (
            constructor.DeclaringSyntaxReferences is not [var reference]
            || (
                reference.GetSyntax() is TypeDeclarationSyntax type
                && type.BaseList?.Types[0] is not PrimaryConstructorBaseTypeSyntax
            )
        )
            return OnlyStore(
                constructor.ContainingType.BaseType!.InstanceConstructors.FirstOrDefault(other =>
                    other.Parameters.IsEmpty
                ),
                code,
                depth
            );
        return depth < MaxDepth
            && code.DeclarationOf(constructor) is var (declaration, owner)
            && SideEffects.NoneWithin(declaration, owner, part => SetsUp(part, owner, depth + 1), depth);
    }

    private static bool SetsUp(IOperation part, BoundFile code, int depth) =>
        part switch
        {
            IAssignmentOperation assignment => IsOwn(assignment.Target),
            IObjectCreationOperation made => Values.IsError(made.Type) && OnlyStore(made.Constructor, code, depth),
            IInvocationOperation { TargetMethod: { MethodKind: MethodKind.Constructor } other } => OnlyStore(
                other,
                code,
                depth
            ),
            IInvocationOperation call => call.TargetMethod.Name.StartsWith("Throw", StringComparison.Ordinal)
                || (SideEffects.IsFilled(call.TargetMethod.ContainingType) && IsOwn(call.Instance)),
            _ => false,
        };

    // this.Code, or this.Data["key"]
    private static bool IsOwn(IOperation? target) =>
        target switch
        {
            ITupleOperation tuple => tuple.Elements.All(IsOwn),
            IMemberReferenceOperation { Instance: IInstanceReferenceOperation } => true,
            IPropertyReferenceOperation { Property.IsIndexer: true } element => IsOwn(element.Instance),
            _ => false,
        };
}

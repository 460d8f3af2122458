using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Analysis.Failures;

/// <summary>Looks into a factory or conversion whose source is at hand, since its name proves nothing.</summary>
internal static class Factories
{
    private const int MaxCallDepth = 6;

    public static bool IsFromTheFramework(IMethodSymbol method) =>
        method.Name == "ToString" || SymbolNames.FullName(method).StartsWith("System.", StringComparison.Ordinal);

    /// <summary>False if it makes a success, calls something for its effect, or changes anything but its own locals.</summary>
    public static bool OnlyMakesAFailure(IMethodSymbol method, BoundFile code) =>
        code.DeclarationOf(method) is var (declaration, _)
            ? !MakesASuccess(method, declaration) && OnlyMakes(method, code, 0)
            : method.DeclaringSyntaxReferences.IsEmpty;

    private static bool MakesASuccess(IMethodSymbol method, SyntaxNode declaration) =>
        declaration
            .DescendantNodes()
            .Any(node => node is InvocationExpressionSyntax && Flow.NameOf(node) is "Ok" or "Success")
        && (method.Name is not ("ToResult" or "op_Implicit") || !Decides(declaration));

    private static bool OnlyMakes(IMethodSymbol method, BoundFile code, int depth) =>
        depth < MaxCallDepth && SideEffects.NoneIn(method, code, part => part switch
            {
                IObjectCreationOperation creation => ResultShapes.IsResult(creation.Type, code.Settings)
                    && Constructors.OnlyStore(creation.Constructor, code),
                IInvocationOperation { TargetMethod: var called } call => Logging.IsLogging(call, code)
                    || (
                        called.IsStatic
                        && (
                            ResultShapes.IsResult(called.ReturnType, code.Settings) || Values.IsError(called.ReturnType)
                        )
                        && OnlyMakes(called, code, depth + 1)
                    ),
                IAssignmentOperation
                {
                    Target: IMemberReferenceOperation { Instance: ILocalReferenceOperation made } member
                } => code.DeclarationOf(method) is var (declaration, owner)
                    && IsNewResult(OwnObjects.HeldBy(made, declaration), owner)
                    && Constructors.OnlySets(member, owner, new SideEffects()),

                _ => false,
            }) != false;

    // Another factory may give one and the same result to all its callers.
    private static bool IsNewResult(ExpressionSyntax? value, BoundFile code) =>
        value is InvocationExpressionSyntax call
        && code.MethodOf(call) is { IsStatic: true } factory
        && code.DeclarationOf(factory) is var (declaration, _)
        && Flow.OwnNodes(declaration).Select(Flow.Returned).OfType<ExpressionSyntax>().ToList()
            is [BaseObjectCreationExpressionSyntax];

    // A conversion between result types keeps a success a success, and so has both.
    private static bool Decides(SyntaxNode declaration) =>
        declaration.DescendantNodes().Any(node => node is IfStatementSyntax or ConditionalExpressionSyntax);
}

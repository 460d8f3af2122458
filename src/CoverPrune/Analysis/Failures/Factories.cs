using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Analysis.Failures;

/// <summary>Looks into a factory or conversion whose source is at hand, since its name proves nothing.</summary>
internal static class Factories
{
    public static bool IsFromTheFramework(IMethodSymbol method) =>
        method.Name == "ToString" || SymbolNames.FullName(method).StartsWith("System.", StringComparison.Ordinal);

    /// <summary>False if it makes a success, calls something for its effect, or changes anything but its own locals.</summary>
    public static bool OnlyMakesAFailure(IMethodSymbol method, BoundFile code)
    {
        if (code.DeclarationOf(method) is not var (declaration, _))
            return true;
        var locals = declaration
            .DescendantNodes()
            .OfType<VariableDeclaratorSyntax>()
            .Select(local => local.Identifier.ValueText)
            .ToHashSet();
        return !declaration
            .DescendantNodes()
            .Any(node =>
                node switch
                {
                    InvocationExpressionSyntax call when Flow.NameOf(call) is "Ok" or "Success" => method.Name
                        is not ("ToResult" or "op_Implicit")
                        || !Decides(declaration),
                    InvocationExpressionSyntax { Parent: ExpressionStatementSyntax } call => !IsLocal(call.Expression)
                        && !Flow.NameOf(call).StartsWith("Throw", StringComparison.Ordinal),
                    _ => SideEffects.Written(node) is { } target && !IsLocal(target),
                }
            );

        bool IsLocal(ExpressionSyntax value) => locals.Contains(value.GetFirstToken().ValueText);
    }

    // A conversion between result types keeps a success a success, and so has both.
    private static bool Decides(SyntaxNode declaration) =>
        declaration.DescendantNodes().Any(node => node is IfStatementSyntax or ConditionalExpressionSyntax);
}

using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Pruning.Analysis;

/// <summary>A method that can end the process or loop for ever does not return either, but is no error exit.</summary>
internal static class EndlessMethods
{
    /// <summary>Looks into each method of the sources that it calls, at any depth.</summary>
    public static bool MayBe(IMethodSymbol method, BoundFile code)
    {
        var seen = new HashSet<SyntaxNode>();
        var pending = new Stack<(IMethodSymbol Method, BoundFile Code)>([(method, code)]);
        while (pending.TryPop(out var next))
        {
            if (SymbolNames.FullName(next.Method) is "System.Environment.Exit" or "System.Diagnostics.Process.Kill")
                return true;
            if (next.Code.DeclarationOf(next.Method) is not var (declaration, owner) || !seen.Add(declaration))
                continue;
            foreach (var node in Flow.OwnNodes(declaration))
            {
                if (LoopsForEver(node))
                    return true;
                if (node is InvocationExpressionSyntax call && owner.MethodOf(call) is { } called)
                    Implementations.Of(called, null, owner).ForEach(own => pending.Push((own, owner)));
            }
        }
        return false;
    }

    private static bool LoopsForEver(SyntaxNode node) =>
        node.IsKind(SyntaxKind.GotoStatement)
        || (
            StatementEnds.HasNoCondition(node)
            && !StatementEnds.JumpsOutOf(node).Any()
            && !Flow.OwnNodes(node).OfType<ReturnStatementSyntax>().Any()
        );
}

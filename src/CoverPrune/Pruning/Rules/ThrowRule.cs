using CoverPrune.Code.Syntax;
using CoverPrune.Model;
using CoverPrune.Pruning.Analysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Pruning.Rules;

/// <summary>A throw, or a call that always throws. With <c>--keep-new-errors</c>, only of a programming error.</summary>
internal sealed class ThrowRule : IRule
{
    public const string RuleName = "throw";

    private const int MaxCallDepth = 8;

    private static readonly HashSet<string> ProgrammingErrors =
    [
        "System.Diagnostics.UnreachableException",
        "System.NotImplementedException",
        "System.NotSupportedException",
        "System.ArgumentException",
        "System.ObjectDisposedException",
        "System.Runtime.CompilerServices.SwitchExpressionException",
    ];

    public string Name => RuleName;

    public void Look(SyntaxNode node, Findings findings)
    {
        if (!findings.Throws(node))
            return;
        findings.AddThrow(this, node, Judge(node, findings.Code));
        if (node is InvocationExpressionSyntax call && findings.Code.Settings.Allows(Name))
            AddDeadTail(call, findings);
    }

    public static ExpressionSyntax? Thrown(SyntaxNode node) =>
        (node as ThrowStatementSyntax)?.Expression ?? (node as ThrowExpressionSyntax)?.Expression;

    private static Reason Judge(SyntaxNode exit, BoundFile code) =>
        code.Settings.KeepNewErrors && !IsProgrammingError(exit, code, 0)
            ? new Reason("it raises a new error, and --keep-new-errors asks for a test of it", Prunes: false)
            : new Reason(
                exit is InvocationExpressionSyntax ? $"calls {Flow.NameOf(exit)}(), which always throws"
                : Thrown(exit) is ObjectCreationExpressionSyntax creation ? $"throws {Flow.NameOf(creation)}"
                : "throws an exception"
            );

    // No test can reach what follows such a call, whatever becomes of the call itself.
    private static void AddDeadTail(InvocationExpressionSyntax call, Findings findings)
    {
        if (call.Parent is not ExpressionStatementSyntax statement || ExitRun.DeadTail(statement) is not { } tail)
            return;
        var verdict = new Verdict(
            RuleName,
            $"follows {Flow.NameOf(call)}(), which always throws",
            findings.Code.Source.LineOf(call.SpanStart)
        );
        findings.Regions.Prunable.Add(new Region(tail, verdict, Closed: false));
    }

    private static bool IsProgrammingError(SyntaxNode exit, BoundFile code, int depth)
    {
        if (exit is not InvocationExpressionSyntax call)
            return Thrown(exit) is { } thrown
                && Values
                    .Lineage(code.Model.GetTypeInfo(thrown).Type)
                    .Any(type =>
                        ProgrammingErrors.Contains(SymbolNames.FullName(type))
                        || code.Settings.ProgrammingErrors.Contains(type)
                    );
        var method = code.MethodOf(call)!;
        if (depth > MaxCallDepth || code.DeclarationOf(method) is not var (declaration, owner))
            return SymbolNames.FullName(method)
                is "System.Environment.FailFast"
                    or "System.Diagnostics.Debug.Assert"
                    or "System.Diagnostics.Debug.Fail"
                    or "System.Diagnostics.Trace.Fail";
        var exits = Flow.OwnNodes(declaration)
            .Where(node =>
                node is ThrowStatementSyntax or ThrowExpressionSyntax
                || (node is InvocationExpressionSyntax inner && ThrowingCalls.AlwaysThrows(inner, owner))
            )
            .ToList();
        return exits.Count > 0 && exits.TrueForAll(inner => IsProgrammingError(inner, owner, depth + 1));
    }
}

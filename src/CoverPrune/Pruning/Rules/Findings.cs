using CoverPrune.Code.Syntax;
using CoverPrune.Model;
using CoverPrune.Pruning.Analysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Pruning.Rules;

/// <summary>What a rule makes of an exit. One that does not prune says why, for <c>--explain</c>.</summary>
internal sealed record Reason(string Text, bool Prunes = true);

/// <summary>
/// Where the rules report what they find in one member. An exit takes along the straight run of statements that ends in
/// it, with the braces and the header of a block that has nothing else. If any of that does real work, all of it stays.
/// </summary>
internal sealed class Findings
{
    private readonly Stack<Action> putOff = [];
    private SyntaxNode? taken;
    private bool? throws;

    private Findings(BoundFile code, FileRegions regions) => (Code, Regions) = (code, regions);

    public BoundFile Code { get; }

    /// <summary>What has been found in the file so far. A rule adds to it directly what is not an exit.</summary>
    public FileRegions Regions { get; }

    /// <summary>Shows each node of the member to each rule, the last rule first.</summary>
    public static void Collect(SyntaxNode member, IRule[] rules, BoundFile code, FileRegions regions)
    {
        var findings = new Findings(code, regions);
        foreach (var node in member.DescendantNodesAndSelf())
        {
            (findings.taken, findings.throws) = (null, null);
            for (var index = rules.Length - 1; index >= 0; index--)
                rules[index].Look(node, findings);
        }
        while (findings.putOff.TryPop(out var look))
            look();
    }

    /// <summary>Whether the node that is being shown is a throw, or a call that always throws and stands where one could.</summary>
    public bool Throws(SyntaxNode shown) =>
        throws ??=
            shown is ThrowStatementSyntax or ThrowExpressionSyntax
            || (
                shown is InvocationExpressionSyntax call
                && StandsForAThrow(call)
                && ThrowingCalls.AlwaysThrows(call, Code)
            );

    /// <summary>An exit that <see cref="Throws"/>.</summary>
    public void AddThrow(IRule rule, SyntaxNode exit, Reason reason) =>
        Add(rule, exit, reason, () => SideEffects.FirstWrite(exit) ?? ThrownExpressions.FirstWork(exit, Code));

    /// <summary>An exit that hands an error on without throwing, such as a returned value.</summary>
    public void AddReturn(IRule rule, SyntaxNode exit, Reason reason) =>
        Add(rule, exit, reason, () => SideEffects.FirstWrite(exit), returns: true);

    /// <summary>A whole member, which the rule has found to do no work.</summary>
    public void AddMember(IRule rule, SyntaxNode member, Reason reason) => Add(rule, member, reason, () => null);

    /// <summary>Puts a look off until all exits of the member are known. What was put off last comes first.</summary>
    public void Afterwards(Action look) => putOff.Push(look);

    private static bool StandsForAThrow(InvocationExpressionSyntax call) =>
        call.Parent switch
        {
            ExpressionStatementSyntax or SwitchExpressionArmSyntax => true,
            ConditionalExpressionSyntax choice => choice.Condition != call,
            BinaryExpressionSyntax { OperatorToken.Text: "??" } fallback => fallback.Right == call,
            var parent => Flow.Returned(parent!) == call,
        };

    private void Add(IRule rule, SyntaxNode exit, Reason reason, Func<SyntaxNode?> workWithin, bool returns = false)
    {
        if (exit == taken)
            return;
        taken = exit;
        var line = Code.Source.LineOf(exit.SpanStart);
        var statement = exit as StatementSyntax ?? exit.Parent as StatementSyntax;
        var run =
            statement is ThrowStatementSyntax or ReturnStatementSyntax or ExpressionStatementSyntax
            && (exit == statement || exit is not ThrowExpressionSyntax)
                ? ExitRun.EndingIn(statement, Code)
                : null;
        var span = run?.Span(Code) ?? Headers.Around(exit, _ => false);
        var kept =
            !reason.Prunes ? reason.Text
            : !Code.Settings.Allows(rule.Name) ? $"the rule '{rule.Name}' is disabled"
            : (workWithin() ?? run?.FirstWork(Code)) is { } work
                ? $"the exit on line {line} comes with real work on line {Code.Source.LineOf(work.SpanStart)}: {Flow.Excerpt(work)}"
            : null;
        if (kept is null)
            Regions.Prunable.Add(
                new Region(span, new Verdict(rule.Name, reason.Text, line), Closed: true) { Returns = returns }
            );
        else
            Regions.Kept.Add((span, kept));
    }
}

using System.Collections.Immutable;
using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Pruning.Analysis.Failures;

/// <summary>
/// Finds the guards of the nodes in one file. What holds behind a statement or an arm is worked out once, and all later
/// ones of its list share it.
/// </summary>
/// <param name="code">The file.</param>
/// <param name="isWanted">Other guards are left out, and cost the later nodes nothing.</param>
internal sealed class GuardWalk(BoundFile code, Func<Guard, bool> isWanted)
{
    private readonly Dictionary<SyntaxNode, ImmutableStack<Guard>> behind = [];

    /// <summary>Within the node's function, the nearest first.</summary>
    public IEnumerable<Guard> Before(SyntaxNode node)
    {
        var entry = GotoTargets.LastBefore(node, code);
        return Inside(null, node).Where(guard => (guard.Switched ?? guard.Test).SpanStart >= entry);
    }

    private IEnumerable<Guard> Inside(SyntaxNode? outer, SyntaxNode node)
    {
        for (var child = node; child != outer && child.Parent is { } parent && !Flow.IsFunction(child); child = parent)
        {
            foreach (var guard in child is StatementSyntax statement ? Behind(Flow.Before(statement), After) : [])
                yield return guard;
            foreach (var guard in Around(child, parent).Where(isWanted))
                yield return guard;
            foreach (
                var guard in child is SwitchExpressionArmSyntax arm ? Behind(Flow.Before(arm), Unmatched).Reverse() : []
            )
                yield return guard;
        }
    }

    /// <summary>What the earlier nodes of a list give. Both they and the guards come with the nearest first.</summary>
    private ImmutableStack<Guard> Behind<T>(IEnumerable<T> earlier, Func<T, IEnumerable<Guard>> guardsOf)
        where T : SyntaxNode
    {
        ImmutableStack<Guard>? known = null;
        var pending = new Stack<T>(earlier.TakeWhile(node => !behind.TryGetValue(node, out known)));
        known ??= [];
        foreach (var node in pending)
            behind[node] = known = guardsOf(node)
                .Where(isWanted)
                .Reverse()
                .Aggregate(known, (guards, guard) => guards.Push(guard));
        return known;
    }

    private static IEnumerable<Guard> Unmatched(SwitchExpressionArmSyntax arm) =>
        arm.WhenClause is null
            ? [new(arm.Pattern, false, ((SwitchExpressionSyntax)arm.Parent!).GoverningExpression)]
            : [];

    private static IEnumerable<Guard> Around(SyntaxNode child, SyntaxNode parent) =>
        parent switch
        {
            IfStatementSyntax choice when child == choice.Statement => [new(choice.Condition, true)],
            IfStatementSyntax choice when child == choice.Else =>
            [
                new(choice.Condition, false) { Skipped = choice.Statement.Span },
            ],
            WhileStatementSyntax loop when child == loop.Statement => [new(loop.Condition, true)],
            ConditionalExpressionSyntax choice when child == choice.WhenTrue => [new(choice.Condition, true)],
            ConditionalExpressionSyntax choice when child == choice.WhenFalse =>
            [
                new(choice.Condition, false) { Skipped = choice.WhenTrue.Span },
            ],
            CatchClauseSyntax clause when child == clause.Block => [new(clause, true)],
            SwitchExpressionSyntax choice when child is SwitchExpressionArmSyntax arm => Case(
                arm.Pattern,
                arm.WhenClause,
                choice.GoverningExpression
            ),
            SwitchStatementSyntax choice when child is SwitchSectionSyntax section => InSection(section, choice),
            _ => [],
        };

    private static IEnumerable<Guard> InSection(SwitchSectionSyntax section, SwitchStatementSyntax choice) =>
        section.Labels switch
        {
            [DefaultSwitchLabelSyntax] => NoneMatched(choice),
            [var only] => Case(only, choice.Expression),
            // Several labels prove nothing, but still choose.
            _ => [new(section, true, choice.Expression)],
        };

    private static IEnumerable<Guard> NoneMatched(SwitchStatementSyntax choice) =>
        choice
            .Sections.SelectMany(other => other.Labels)
            .Select(label => Case(label, choice.Expression).ToList())
            .Where(tests => tests.Count == 1)
            .Select(tests => tests[0] with { Holds = false });

    private static IEnumerable<Guard> Case(SwitchLabelSyntax label, ExpressionSyntax switched) =>
        label switch
        {
            CasePatternSwitchLabelSyntax pattern => Case(pattern.Pattern, pattern.WhenClause, switched),
            CaseSwitchLabelSyntax constant => [new(constant.Value, true, switched)],
            _ => [],
        };

    private static IEnumerable<Guard> Case(PatternSyntax pattern, WhenClauseSyntax? when, ExpressionSyntax switched) =>
        when is null ? [new(pattern, true, switched)] : [new(when.Condition, true), new(pattern, true, switched)];

    // What holds behind a statement that left early on the other path.
    private IEnumerable<Guard> After(StatementSyntax? statement) =>
        statement switch
        {
            null => [],
            IfStatementSyntax choice
                when StatementEnds.AlwaysLeaves(choice.Statement, call => ThrowingCalls.AlwaysThrows(call, code)) =>
            [
                .. After(choice.Else?.Statement),
                new(choice.Condition, false) { Skipped = choice.Statement.Span },
            ],
            IfStatementSyntax { Else: { } other } choice
                when StatementEnds.AlwaysLeaves(other.Statement, call => ThrowingCalls.AlwaysThrows(call, code)) =>
            [
                new(choice.Condition, true) { Skipped = other.Span },
            ],
            _ when StatementEnds.JumpsOf<BreakStatementSyntax>(statement).ToList() is [var first, .. var more] =>
                more.Count == 0 && StatementEnds.HasNoCondition(statement) && !Flow.Before(first).Any()
                    ? Inside(statement, first)
                    : [],
            WhileStatementSyntax loop => [new(loop.Condition, false) { Skipped = loop.Statement.Span }],
            DoStatementSyntax loop => [new(loop.Condition, false)],
            SwitchStatementSyntax choice => NoneMatched(choice)
                .Select(guard => guard with { Skipped = choice.Sections.Span }),
            _ => Flow.Within(statement).Reverse().SelectMany(After),
        };
}

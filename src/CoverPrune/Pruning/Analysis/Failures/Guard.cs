using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Pruning.Analysis.Failures;

/// <summary>
/// A test whose result is known on every path to some code: a condition, a catch clause, or a pattern or constant
/// that the value <c>Switched</c> was matched against.
/// </summary>
/// <example>
/// <code>
/// if (price.IsSuccess)
///     return Total(price);
/// if (retries > 0)
///     return price;
/// </code>
/// At the last <c>return</c>, <c>retries > 0</c> holds. <c>price.IsSuccess</c> does not, since its body always leaves.
/// Those are its two guards, in that order.
/// </example>
internal sealed record Guard(SyntaxNode Test, bool Holds, ExpressionSyntax? Switched = null)
{
    /// <summary>Code between the test and the guarded code that is on the other path.</summary>
    public TextSpan Skipped { get; init; }

    /// <summary>The guards of a node within its function, the nearest first.</summary>
    public static List<Guard> Before(SyntaxNode node, BoundFile code)
    {
        var entry = LastEntryBefore(node);
        return [.. Inside(null, node, code).Where(guard => (guard.Switched ?? guard.Test).SpanStart >= entry)];
    }

    /// <summary>Whether the guard picks some errors out by looking into the failure, beyond the tests that prove it.</summary>
    public bool ChoosesByKindOf(Failure failure, IEnumerable<SyntaxNode> proofs)
    {
        if (
            !Holds
            || Skipped.Length > 0
            || Test is CatchClauseSyntax or DiscardPatternSyntax
            || (Switched is not null && proofs.Any(proof => Test.Span.Contains(proof.Span)))
        )
            return false;
        return (Switched ?? Test)
            .DescendantNodesAndSelf()
            .OfType<IdentifierNameSyntax>()
            .Any(name =>
                failure.IsNamedBy(name.Identifier.ValueText)
                && !Flow.IsNullTest(name.Parent)
                && !proofs.Any(proof => proof.Span.Contains(name.Span))
            );
    }

    private static IEnumerable<Guard> Inside(SyntaxNode? outer, SyntaxNode node, BoundFile code) =>
        node.AncestorsAndSelf()
            .TakeWhile(child => child != outer && child.Parent is not null && !Flow.IsFunction(child))
            .SelectMany(child =>
                (child is StatementSyntax statement ? Flow.Before(statement) : [])
                    .SelectMany(earlier => After(earlier, code))
                    .Concat(Around(child, child.Parent!))
            );

    // A goto gets past the guards before its label. One to a case may lead to any section of its switch.
    private static int LastEntryBefore(SyntaxNode node) =>
        Flow.OwnNodes(node.FirstAncestorOrSelf<SyntaxNode>(Flow.IsFunction) ?? node.SyntaxTree.GetRoot())
            .Select(other =>
                other switch
                {
                    LabeledStatementSyntax label when Labels.IsAWayIn(label) => label.SpanStart,
                    GotoStatementSyntax jump when !jump.IsKind(SyntaxKind.GotoStatement) =>
                        jump.FirstAncestorOrSelf<SwitchStatementSyntax>()
                            ?.Sections.FirstOrDefault(section => section.Contains(node))
                            ?.Labels.Span.End
                            ?? 0,
                    _ => 0,
                }
            )
            .Where(start => start <= node.SpanStart)
            .Max();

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
            SwitchExpressionSyntax choice when child is SwitchExpressionArmSyntax arm =>
            [
                .. Case(arm.Pattern, arm.WhenClause, choice.GoverningExpression),
                .. choice
                    .Arms.TakeWhile(other => other != arm)
                    .Where(other => other.WhenClause is null)
                    .Select(other => new Guard(other.Pattern, false, choice.GoverningExpression)),
            ],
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
    private static IEnumerable<Guard> After(StatementSyntax? statement, BoundFile code) =>
        statement switch
        {
            null => [],
            IfStatementSyntax choice
                when StatementEnds.AlwaysLeaves(choice.Statement, call => ThrowingCalls.AlwaysThrows(call, code)) =>
            [
                .. After(choice.Else?.Statement, code),
                new(choice.Condition, false) { Skipped = choice.Statement.Span },
            ],
            IfStatementSyntax { Else: { } other } choice
                when StatementEnds.AlwaysLeaves(other.Statement, call => ThrowingCalls.AlwaysThrows(call, code)) =>
            [
                new(choice.Condition, true) { Skipped = other.Span },
            ],
            _ when StatementEnds.JumpsOf<BreakStatementSyntax>(statement).ToList() is [var first, .. var more] =>
                more.Count == 0 && StatementEnds.HasNoCondition(statement) && !Flow.Before(first).Any()
                    ? Inside(statement, first, code)
                    : [],
            WhileStatementSyntax loop => [new(loop.Condition, false) { Skipped = loop.Statement.Span }],
            DoStatementSyntax loop => [new(loop.Condition, false)],
            SwitchStatementSyntax choice => NoneMatched(choice)
                .Select(guard => guard with { Skipped = choice.Sections.Span }),
            _ => Flow.Within(statement).Reverse().SelectMany(inner => After(inner, code)),
        };
}

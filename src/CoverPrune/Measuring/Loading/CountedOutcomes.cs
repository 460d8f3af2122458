using CoverPrune.Code.Decisions;
using CoverPrune.Code.Sources;
using CoverPrune.Code.Syntax;
using CoverPrune.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Measuring.Loading;

/// <summary>
/// Judges outcomes that cannot be followed in the IL. One goes only where line hits show that it was missed: pruned
/// code never ran, so no outcome into it was taken; or the code behind a guard ran, so the ordinary ones were.
/// </summary>
/// <example>
/// <code><![CDATA[
/// 5  if (count < 0)                        ran, 1 of 2 outcomes
/// 6      throw new ArgumentException();    never ran, and is pruned
/// ]]></code>
/// The report does not say which outcome of line 5 was missed. But line 6 never ran, so the one that leads there was,
/// and it goes. With the <c>throw</c> on line 5 too, it goes only if the statement behind the <c>if</c> ran.
/// </example>
internal sealed class CountedOutcomes(IVerdicts build, FileCoverage coverage)
{
    private readonly ParsedSource source = build.Source;

    public LineOutcomes Judge(int number, LineOutcomes set)
    {
        var verdicts = new Queue<Verdict>(source.Line(number) is { } line ? Missed(number, line, set.Tally) : []);
        return set.WithVerdicts(part =>
            [.. Enumerable.Range(0, Math.Min(part.Missed, verdicts.Count)).Select(_ => verdicts.Dequeue())]
        );
    }

    /// <summary>Null unless a marker lets the missed outcomes of a header go, and this line can have no others.</summary>
    public LineOutcomes? Waive(int number, LineOutcomes set) =>
        source.Line(number) is { } line
        && Tokens
            .In(source.Root, line.Span)
            .Select(token => Deciders.Of(token.Parent))
            .OfType<SyntaxNode>()
            .Distinct()
            .ToList()
            is var owners
        && owners.Select(build.OnHeader).OfType<Verdict>().FirstOrDefault() is { } verdict
        && owners.TrueForAll(owner => build.OnHeader(owner) == verdict || DecidesNothing(owner))
        && !MayHoldASwitch(line)
            ? set.WithVerdicts(part => Enumerable.Repeat(verdict, part.Missed))
            : null;

    private static bool DecidesNothing(SyntaxNode owner) =>
        owner is BlockSyntax or ElseClauseSyntax
        || (owner is StatementSyntax && !Flow.IsDecision(owner) && !owner.DescendantNodes().Any(Branches));

    private IEnumerable<Verdict> Missed(int number, TextLine line, Tally tally)
    {
        if (build.OnLine(number) is { } whole)
            return MayHoldASwitch(line) || (coverage.Lines[number].Hits == 0 && tally.Covered > 0)
                ? []
                : Enumerable.Repeat(whole, (int)tally.Missed);
        var decisions = source
            .Root.DescendantNodes(line.Span)
            .Where(node => node is StatementSyntax and not BlockSyntax or ArrowExpressionClauseSyntax)
            .Where(node => line.Span.Contains(node.SpanStart) && build.OnCode(node.Span) is null)
            .Where(node =>
                node is ThrowStatementSyntax { Expression: null }
                || Flow.IsDecision(node)
                || node.DescendantNodes().Any(Branches)
            )
            .ToList();
        return decisions switch
        {
            [var again]
                when RethrowsAfterAnAwait(again)
                    && build.OnEntering(CompilersCode.RethrowOfAnObject, number) is { } verdict
                    && !MayHoldASwitch(line) => Enumerable.Repeat(verdict, (int)tally.Missed),
            [IfStatementSyntax choice] => OfIf(choice, line, tally),
            [SwitchStatementSyntax choice] when !choice.DescendantNodes().OfType<WhenClauseSyntax>().Any() => choice
                .Sections.Select(NeverEntered)
                .OfType<Verdict>(),
            [WhileStatementSyntax or ForStatementSyntax or CommonForEachStatementSyntax] => new[]
            {
                decisions[0].ChildNodes().Last(),
                decisions[0].DescendantNodes().Any(node => node is BreakStatementSyntax or GotoStatementSyntax)
                    ? null
                    : Flow.After((StatementSyntax)decisions[0]).FirstOrDefault(),
            }
                .Select(NeverEntered)
                .OfType<Verdict>(),
            [var other] when !Flow.IsDecision(other) => OfExpression(other, tally),
            _ => [],
        };
    }

    /// <summary>
    /// After an await in its catch or finally, the compiler tests whether the object to throw again is an exception. No
    /// test can take the other outcome, and some tools book it on the <c>throw;</c>.
    /// </summary>
    private static bool RethrowsAfterAnAwait(SyntaxNode statement) =>
        statement is ThrowStatementSyntax { Expression: null }
        && statement.FirstAncestorOrSelf<CatchClauseSyntax>() is { Parent: TryStatementSyntax whole } clause
        && Flow.OwnNodes(clause)
            .Concat(whole.Finally?.DescendantNodes() ?? [])
            .Any(node => node is AwaitExpressionSyntax);

    // In Release a switch's outcomes are booked on the statement before it, or on its first case.
    private bool MayHoldASwitch(TextLine line)
    {
        var token = source.Root.FindToken(line.Start);
        if (token.Parent!.FirstAncestorOrSelf<StatementSyntax>() is not { } statement)
            return false;
        var next = statement.GetLastToken().GetNextToken();
        while (next.IsKind(SyntaxKind.CloseBraceToken) && next.Parent is StatementSyntax)
            next = next.GetNextToken();
        return token
            .Parent.AncestorsAndSelf()
            .OfType<SwitchStatementSyntax>()
            .Where(choice => choice.Sections.FirstOrDefault()?.Contains(token.Parent) == true)
            .Concat(Labels.Behind(next.Parent) is SwitchStatementSyntax following ? [following] : [])
            .Any(choice => build.OnCode(choice.Span) is null);
    }

    private IEnumerable<Verdict> OfIf(IfStatementSyntax choice, TextLine line, Tally tally)
    {
        var (intoTrue, intoFalse, tests) = Edges(choice.Condition);
        var next = Flow.After(choice).FirstOrDefault();
        var counted = tally.Total == 2 * tests && !choice.Condition.DescendantNodesAndSelf().Any(HidesABranch);
        if (line.Span.Contains(choice.Statement.Span) && Closed(choice.Statement) is { } sameLine)
        {
            var onlyThoseLeft =
                tally.Covered == 0
                || (
                    choice.Else is null
                    && intoTrue == tests
                    && tally.Covered == tests
                    && StatementEnds.AlwaysLeaves(choice.Statement)
                    && Ran(next)
                );
            return counted && onlyThoseLeft ? Enumerable.Repeat(sameLine, intoTrue) : [];
        }
        // With other outcomes than the condition shows, only the last step into a body is sure, and coverlet leaves
        // even that out of some patterns.
        return choice.Condition.DescendantNodes().Any(node => node is BinaryPatternSyntax or RelationalPatternSyntax)
            ? []
            :
            [
                .. Into(choice.Statement, intoTrue),
                .. Into(choice.Else?.Statement ?? (MayWorkAndGoOn(choice.Statement) ? null : next), intoFalse),
            ];

        IEnumerable<Verdict> Into(StatementSyntax? target, int edges) =>
            NeverEntered(target) is { } verdict ? Enumerable.Repeat(verdict, counted ? edges : 1) : [];
    }

    // The outcome that skips such a body is behaviour, wherever it leads.
    private static bool MayWorkAndGoOn(StatementSyntax body) =>
        !StatementEnds.AlwaysLeaves(body) && Flow.OwnNodes(body).Any(Flow.IsWork);

    private IEnumerable<Verdict> OfExpression(SyntaxNode statement, Tally tally)
    {
        var branching = statement.DescendantNodes().Where(Branches).ToList();
        if (
            branching is [SwitchExpressionSyntax choice, ..]
            && !branching
                .Skip(1)
                .Any(node => node is WhenClauseSyntax or SwitchExpressionSyntax or AnonymousFunctionExpressionSyntax)
        )
            return choice.Arms.Select(NeverEntered).OfType<Verdict>();
        ExpressionSyntax[] arms = branching switch
        {
            [BinaryExpressionSyntax { OperatorToken.Text: "??" } fallback] => [fallback.Right],
            [ConditionalExpressionSyntax either] => [either.WhenTrue, either.WhenFalse],
            _ => [],
        };
        var onlyThatLeft =
            tally.Covered == 0
            || (
                statement is ExpressionStatementSyntax or LocalDeclarationStatementSyntax
                && Ran(Flow.After((StatementSyntax)statement).FirstOrDefault())
            );
        return tally.Total == 2 && onlyThatLeft
            ? arms.Where(arm => tally.Covered == 0 || arm is ThrowExpressionSyntax).Select(Closed).OfType<Verdict>()
            : [];
    }

    private static bool Branches(SyntaxNode node) =>
        HidesABranch(node) || node.Kind() is SyntaxKind.LogicalAndExpression or SyntaxKind.LogicalOrExpression;

    private static bool HidesABranch(SyntaxNode node) =>
        node
            is ConditionalExpressionSyntax
                or ConditionalAccessExpressionSyntax
                or SwitchExpressionSyntax
                or WhenClauseSyntax
                or AnonymousFunctionExpressionSyntax
                or QueryExpressionSyntax
                or BinaryPatternSyntax
                or RecursivePatternSyntax
                or ListPatternSyntax
        || node.Kind() is SyntaxKind.CoalesceExpression or SyntaxKind.CoalesceAssignmentExpression
        || (
            node.Kind() is SyntaxKind.LogicalAndExpression or SyntaxKind.LogicalOrExpression
            && node.Parent is ArgumentSyntax
        );

    /// <summary>How many outcomes of a condition's tests lead straight to its true and its false side.</summary>
    private static (int True, int False, int Tests) Edges(SyntaxNode condition)
    {
        switch (Flow.Bare(condition))
        {
            case PrefixUnaryExpressionSyntax not when not.IsKind(SyntaxKind.LogicalNotExpression):
                var inner = Edges(not.Operand);
                return (inner.False, inner.True, inner.Tests);
            case BinaryExpressionSyntax { OperatorToken.Text: "&&" or "||" } both:
                var (left, right) = (Edges(both.Left), Edges(both.Right));
                return both.IsKind(SyntaxKind.LogicalOrExpression)
                    ? (left.True + right.True, right.False, left.Tests + right.Tests)
                    : (right.True, left.False + right.False, left.Tests + right.Tests);
            default:
                return (1, 1, 1);
        }
    }

    private Verdict? Closed(SyntaxNode code) => build.OnEntering(code.Span);

    /// <summary>The verdict on a closed region that starts with this code, if its first reported line never ran.</summary>
    private Verdict? NeverEntered(SyntaxNode? code)
    {
        if (code is null || Closed(code) is not { } verdict)
            return null;
        var first = source.LineOf(code.SpanStart);
        var own = Enumerable
            .Range(first, Math.Max(0, source.LineOf(code.Span.End) - first + 1))
            .FirstOrDefault(number => coverage.Lines.ContainsKey(number) && build.OnLine(number) is not null, -1);
        return own >= 0 && coverage.Lines[own].Hits == 0 ? verdict : null;
    }

    private bool Ran(StatementSyntax? next) =>
        next is not (null or LabeledStatementSyntax)
        && source.LineOf(next.SpanStart) is var number
        && source.LineOf(next.GetFirstToken().GetPreviousToken().SpanStart) < number
        && coverage.Lines.GetValueOrDefault(number) is { Hits: > 0 };
}

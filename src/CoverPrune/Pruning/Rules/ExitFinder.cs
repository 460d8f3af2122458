using CoverPrune.Code.Syntax;
using CoverPrune.Model;
using CoverPrune.Pruning.Analysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Pruning.Rules;

/// <summary>Shows each exit to the rules, and turns those that they take into regions.</summary>
internal sealed class ExitFinder(BoundFile code, FileRegions regions)
{
    /// <param name="wanted">In order of position.</param>
    public void Find(IReadOnlyList<TextSpan> wanted)
    {
        var next = 0;
        foreach (
            var member in code.Source.Root.DescendantNodes(Flow.HoldsMembers).Where(node => !Flow.HoldsMembers(node))
        )
        {
            while (next < wanted.Count && wanted[next].End < member.SpanStart)
                next++;
            if (next == wanted.Count || wanted[next].Start > member.Span.End)
                continue;
            if (code.SeesAllOf(member is GlobalStatementSyntax ? code.Source.Root : member))
                FindIn(member);
            else
                regions.Kept.Add(
                    (member.Span, "its member has an #if, and without the binaries the build's defines are unknown")
                );
        }
    }

    private void FindIn(SyntaxNode member)
    {
        if (ExceptionMakers.MayBe(member))
            Judge(new Exit(ExitKind.Maker, member));
        var choices = new Stack<IfStatementSyntax>();
        foreach (var node in member.DescendantNodes())
        {
            if (node is IfStatementSyntax choice)
            {
                choices.Push(choice);
            }
            else if (node is ThrowStatementSyntax or ThrowExpressionSyntax)
            {
                Judge(new Exit(ExitKind.Throw, node));
            }
            else if (
                node is InvocationExpressionSyntax call
                && StandsForAThrow(call)
                && ThrowingCalls.AlwaysThrows(call, code)
            )
            {
                Judge(new Exit(ExitKind.Call, call));
                AddDeadTail(call);
            }
            else if (node is InvocationExpressionSyntax other && ThrowRule.AssertionOf(other, code) is { } assertion)
            {
                regions.Assertions.Add(assertion);
            }
            else if (node is InvocationExpressionSyntax last && EndsACatch(last))
            {
                Judge(new Exit(ExitKind.Completion, last));
            }
            else if (Flow.Returned(node) is { } value)
            {
                foreach (var arm in Flow.Arms(value))
                    Judge(new Exit(ExitKind.Return, arm));
            }
        }
        // From the last, since a choice may lead to another.
        foreach (var choice in choices)
            AddChoiceOfExits(choice);
    }

    private static bool EndsACatch(InvocationExpressionSyntax call) =>
        call.Parent is ExpressionStatementSyntax { Parent.Parent: CatchClauseSyntax } statement
        && Flow.NameOf(call) is "SetException" or "TrySetException"
        && !Flow.After(statement).Any();

    // A decision without side effects, all of whose ways are error exits, only chooses the error.
    private void AddChoiceOfExits(IfStatementSyntax choice)
    {
        if (
            ExitAt(choice.Statement) is not { } verdict
            || (choice.Else?.Statement ?? Flow.After(choice).FirstOrDefault()) is not { } other
            || ExitAt(other) is null
            || !SideEffects.None(code.OperationOf(choice.Condition), code)
        )
            return;
        var run = ExitRun.EndingIn(choice);
        if (run.FirstWork(code) is not null)
            return;
        var end = regions.ClosedCovering(other.Span)!.Span.End;
        var span =
            choice.Parent is BlockSyntax block
            && block.Statements[0].SpanStart == run.Start
            && end >= block.Statements[^1].Span.End
            && Flow.IsBranchBody(block)
                ? block.Span
                : TextSpan.FromBounds(run.Start, end);
        regions.Prunable.Add(
            new Region(span, verdict with { Reason = "only chooses between error exits" }, Closed: true)
        );
    }

    private Verdict? ExitAt(StatementSyntax start) =>
        regions.ClosedCovering(start.Span) is { Verdict.Rule: not NoCoverRule.Name } region ? region.Verdict : null;

    // The places where a throw statement or expression could stand.
    private static bool StandsForAThrow(InvocationExpressionSyntax call) =>
        call.Parent switch
        {
            ExpressionStatementSyntax or SwitchExpressionArmSyntax => true,
            ConditionalExpressionSyntax choice => choice.Condition != call,
            BinaryExpressionSyntax { OperatorToken.Text: "??" } fallback => fallback.Right == call,
            var parent => Flow.Returned(parent!) == call,
        };

    private void Judge(Exit exit)
    {
        foreach (var rule in AllRules.Automatic.Reverse())
        {
            if (rule.Judge(exit, code) is not { } reason)
                continue;
            Add(exit, rule.Name, reason);
            return;
        }
    }

    private void Add(Exit exit, string rule, Reason reason)
    {
        var line = code.Source.LineOf(exit.Node.SpanStart);
        var statement = exit.Node as StatementSyntax ?? exit.Node.Parent as StatementSyntax;
        var run =
            statement is ThrowStatementSyntax or ReturnStatementSyntax or ExpressionStatementSyntax
            && (exit.Node == statement || exit.Node is not ThrowExpressionSyntax)
                ? ExitRun.EndingIn(statement)
                : null;
        var span = run?.Span(code) ?? Headers.Around(exit.Node, _ => false);
        var kept =
            !reason.Prunes ? reason.Text
            : !code.Settings.Allows(rule) ? $"the rule '{rule}' is disabled"
            : (
                (exit.Kind == ExitKind.Maker ? null : SideEffects.FirstWrite(exit.Node))
                ?? (exit.Throws ? ThrownExpressions.FirstWork(exit.Node, code) : null)
                ?? run?.FirstWork(code)
            )
                is { } work
                ? $"the exit on line {line} comes with real work on line {code.Source.LineOf(work.SpanStart)}: {Flow.Excerpt(work)}"
            : null;
        if (kept is null)
            regions.Prunable.Add(new Region(span, new Verdict(rule, reason.Text, line), Closed: true));
        else
            regions.Kept.Add((span, kept));
    }

    // No test can reach what follows such a call, whatever becomes of the call itself.
    private void AddDeadTail(InvocationExpressionSyntax call)
    {
        if (
            call.Parent is not ExpressionStatementSyntax statement
            || !code.Settings.Allows(ThrowRule.Name)
            || ExitRun.DeadTail(statement) is not { } tail
        )
            return;
        var verdict = new Verdict(
            ThrowRule.Name,
            $"follows {Flow.NameOf(call)}(), which always throws",
            code.Source.LineOf(call.SpanStart)
        );
        regions.Prunable.Add(new Region(tail, verdict, Closed: false));
    }
}

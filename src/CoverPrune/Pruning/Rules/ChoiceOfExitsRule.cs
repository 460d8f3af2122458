using CoverPrune.Code.Syntax;
using CoverPrune.Model;
using CoverPrune.Pruning.Analysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Pruning.Rules;

/// <summary>
/// An <c>if</c> without side effects, both of whose ways are error exits, only chooses the error. It goes by the rule of
/// its first exit.
/// </summary>
internal sealed class ChoiceOfExitsRule : IRule
{
    public string Name => ThrowRule.RuleName;

    // From the last, since a choice may lead to another.
    public void Look(SyntaxNode node, Findings findings)
    {
        if (node is IfStatementSyntax choice)
            PutOff(choice, findings);
    }

    private static void PutOff(IfStatementSyntax choice, Findings findings) =>
        findings.Afterwards(() => Add(choice, findings.Code, findings.Regions));

    private static void Add(IfStatementSyntax choice, BoundFile code, FileRegions regions)
    {
        if (
            ExitAt(choice.Statement) is not { } first
            || (choice.Else?.Statement ?? Flow.After(choice).FirstOrDefault()) is not { } other
            || ExitAt(other) is not { } second
            || !SideEffects.None(code.ConvertedValueOf(choice.Condition), code)
        )
            return;
        var run = ExitRun.EndingIn(choice, code);
        if (run.FirstWork(code) is not null)
            return;
        var end = second.Span.End;
        var span =
            choice.Parent is BlockSyntax block
            && block.Statements[0].SpanStart == run.Start
            && end >= block.Statements[^1].Span.End
            && Flow.IsBranchBody(block)
                ? block.Span
                : TextSpan.FromBounds(run.Start, end);
        regions.Prunable.Add(
            first with
            {
                Span = span,
                Verdict = first.Verdict with { Reason = "only chooses between error exits" },
            }
        );

        Region? ExitAt(StatementSyntax start) =>
            regions.ClosedCovering(start.Span) is { Verdict.Rule: not Marker.Rule } region ? region : null;
    }
}

using CoverPrune.Code.Syntax;
using CoverPrune.Model;
using CoverPrune.Pruning;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Gating.Gaps;

/// <summary>Finds the missed outcomes, on lines that ran, because of which some code cannot have run.</summary>
internal sealed class GapCauses(PrunedFile file, SourceOutline outline)
{
    private readonly MissedOutcomes missed = new(
        file.Lines.Where(line => line.Hits > 0 && line.Branches.Missed > 0).SelectMany(file.MissedOn),
        outline
    );

    private readonly Dictionary<SyntaxNode, bool> gotos = [];

    public List<OutcomeName> Of(SyntaxNode? code)
    {
        foreach (var node in !missed.IsEmpty ? code?.AncestorsAndSelf() ?? [] : [])
        {
            if (Before(node) is [_, ..] causes)
                return causes;
            // A local function may be called from anywhere.
            if (node is LocalFunctionStatementSyntax)
                break;
        }
        return [];
    }

    private List<OutcomeName> Before(SyntaxNode node) =>
        node switch
        {
            // A goto may lead there too.
            SwitchSectionSyntax section => missed
                .Never(Flow.HeadOf(section), OutcomeName.Matched)
                .FindAll(_ => !HasAGoto(section.Parent!)),
            SwitchExpressionArmSyntax arm => missed.Never(Flow.HeadOf(arm), OutcomeName.Matched),
            ElseClauseSyntax { Parent: IfStatementSyntax test } => missed.Never(test.Condition, false),
            StatementSyntax { Parent: IfStatementSyntax test } => missed.Never(test.Condition, true),
            StatementSyntax { Parent: WhileStatementSyntax loop } => missed.Never(loop.Condition, true),
            StatementSyntax { Parent: ForStatementSyntax { Condition: { } condition } } => missed.Never(
                condition,
                true
            ),
            StatementSyntax { Parent: CommonForEachStatementSyntax loop } => missed.Never(
                loop.Expression.Span,
                OutcomeName.Entered
            ),
            LabeledStatementSyntax label when Labels.IsAWayIn(label) => [],
            StatementSyntax statement
            and not LocalFunctionStatementSyntax
                when Flow.Before(statement).FirstOrDefault() is IfStatementSyntax { Else: null } test
                    && StatementEnds.AlwaysLeaves(test.Statement) => missed.Never(test.Condition, false),
            _ => [],
        };

    private bool HasAGoto(SyntaxNode choice) =>
        gotos.TryGetValue(choice, out var has)
            ? has
            : gotos[choice] = choice.DescendantNodes().OfType<GotoStatementSyntax>().Any();
}

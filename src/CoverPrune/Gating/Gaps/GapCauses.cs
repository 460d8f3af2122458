using CoverPrune.Code.Syntax;
using CoverPrune.Model;
using CoverPrune.Pruning;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Gating.Gaps;

/// <summary>Finds the missed outcomes, on lines that ran, because of which some code cannot have run.</summary>
internal sealed class GapCauses(PrunedFile file, SourceOutline outline)
{
    private readonly ILookup<TextSpan?, OutcomeName> missed = file
        .Lines.Where(line => line.Hits > 0 && line.Branches.Missed > 0)
        .SelectMany(file.MissedOn)
        .OfType<OutcomeName>()
        .ToLookup(outline.SpanOf);

    private readonly Dictionary<SyntaxNode, bool> gotos = [];

    public List<OutcomeName> Of(SyntaxNode? code)
    {
        foreach (var node in missed.Count > 0 ? code?.AncestorsAndSelf() ?? [] : [])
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
            SwitchSectionSyntax section => Never(Flow.HeadOf(section), OutcomeName.Matched)
                .FindAll(_ => !HasAGoto(section.Parent!)),
            SwitchExpressionArmSyntax arm => Never(Flow.HeadOf(arm), OutcomeName.Matched),
            ElseClauseSyntax { Parent: IfStatementSyntax test } => Never(test.Condition, false),
            StatementSyntax { Parent: IfStatementSyntax test } => Never(test.Condition, true),
            StatementSyntax { Parent: WhileStatementSyntax loop } => Never(loop.Condition, true),
            StatementSyntax { Parent: ForStatementSyntax { Condition: { } condition } } => Never(condition, true),
            StatementSyntax { Parent: CommonForEachStatementSyntax loop } => Never(
                loop.Expression.Span,
                OutcomeName.Entered
            ),
            LabeledStatementSyntax label when Labels.IsAWayIn(label) => [],
            StatementSyntax statement
            and not LocalFunctionStatementSyntax
                when Flow.Before(statement).FirstOrDefault() is IfStatementSyntax { Else: null } test
                    && StatementEnds.AlwaysLeaves(test.Statement) => Never(test.Condition, false),
            _ => [],
        };

    private bool HasAGoto(SyntaxNode choice) =>
        gotos.TryGetValue(choice, out var has)
            ? has
            : gotos[choice] = choice.DescendantNodes().OfType<GotoStatementSyntax>().Any();

    private List<OutcomeName> Never(TextSpan span, string way) => [.. missed[span].Where(name => name.Never == way)];

    /// <summary>Empty unless the condition never had this value.</summary>
    private List<OutcomeName> Never(SyntaxNode condition, bool value)
    {
        var node = Flow.Bare(condition);
        if (missed.Contains(node.Span))
            return Never(node.Span, value ? OutcomeName.True : OutcomeName.False);
        if (node is PrefixUnaryExpressionSyntax { OperatorToken.Text: "!" } negation)
            return Never(negation.Operand, !value);
        if (node is not BinaryExpressionSyntax { OperatorToken.Text: "&&" or "||" } both)
            return [];
        var (left, right) = (Never(both.Left, value), Never(both.Right, value));
        // Either each side must have that value, or one is enough.
        return both.IsKind(SyntaxKind.LogicalAndExpression) == value ? (left.Count > 0 ? left : right)
            : left.Count > 0 && right.Count > 0 ? [.. left, .. right]
            : [];
    }
}

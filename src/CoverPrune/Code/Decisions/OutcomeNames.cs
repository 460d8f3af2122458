using CoverPrune.Code.Il;
using CoverPrune.Code.Syntax;
using CoverPrune.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using static CoverPrune.Model.OutcomeName;

namespace CoverPrune.Code.Decisions;

/// <summary>Says which way of the source an outcome is. A wrong name is worse than none, so any doubt gives null.</summary>
internal sealed class OutcomeNames(MethodCode method, MethodOutcomes outcomes)
{
    private readonly TrueOrFalse directions = new(method, outcomes);
    private readonly Dictionary<SyntaxNode, Dictionary<Outcome, OutcomeName?>> switches = [];

    public OutcomeName? Of(Outcome outcome) =>
        outcome switch
        {
            { Node: SwitchStatementSyntax choice } => OfSwitch(outcome, choice.Expression, choice.Sections),
            { Node: SwitchExpressionSyntax choice, Kind: OutcomeKind.Arm } => OfSwitch(
                outcome,
                choice.GoverningExpression,
                choice.Arms
            ),
            { Operand.Kind: OperandKind.Null } => Either(outcome, TrueOrFalse.IsSet(outcome.Edges[0]), NotNull, Null),
            { Operand.Kind: OperandKind.Loop } => Either(outcome, directions.ValueOf(outcome), Entered, Finished),
            _ => Either(outcome, directions.ValueOf(outcome), True, False),
        };

    public OutcomeName? Of(EnteredCode entry)
    {
        var first = method.SpanOf(entry.Points[0]);
        var node = first is null ? null : method.Source!.Root.FindNode(first.Value, getInnermostNodeForTie: true);
        // The point of a lambda's body may span another lambda.
        var owner = entry.IsHandler
            ? node?.FirstAncestorOrSelf<CatchClauseSyntax>()
            : node
                ?.Ancestors()
                .FirstOrDefault(around =>
                    Flow.IsFunction(around) || around is QueryClauseSyntax or SelectOrGroupClauseSyntax
                );
        return owner switch
        {
            CatchClauseSyntax handler => Name(
                TextSpan.FromBounds(handler.SpanStart, (handler.Declaration?.Span ?? handler.CatchKeyword.Span).End),
                Entered
            ),
            LocalFunctionStatementSyntax local => Name(
                TextSpan.FromBounds(local.Identifier.SpanStart, local.ParameterList.Span.End),
                Entered
            ),
            AnonymousFunctionExpressionSyntax => Name(owner.Span, Entered),
            QueryClauseSyntax or SelectOrGroupClauseSyntax => Name(first!.Value, Entered),
            _ => null,
        };
    }

    private static bool TakesAll(SyntaxNode arm) =>
        arm
            is SwitchExpressionArmSyntax
            {
                WhenClause: null,
                Pattern: DiscardPatternSyntax
                    or VarPatternSyntax { Designation: not ParenthesizedVariableDesignationSyntax }
            }
        || (arm is SwitchSectionSyntax section && Flow.IsDefault(section));

    private OutcomeName? Either(Outcome outcome, bool? value, string yes, string no) =>
        value is null ? null : Name(WholeOf(outcome.Node!), value.Value ? yes : no);

    // In a?.B?.C, the syntax has only .B on the left of the second ?.
    private static TextSpan WholeOf(SyntaxNode operand) =>
        TextSpan.FromBounds(
            operand
                .AncestorsAndSelf()
                .First(node =>
                    node.GetFirstToken().Parent is not (MemberBindingExpressionSyntax or BracketedArgumentListSyntax)
                )
                .SpanStart,
            operand.Span.End
        );

    // All of a switch's are named together, since a way that leads to no arm's code is told by what is left.
    private OutcomeName? OfSwitch(Outcome outcome, SyntaxNode value, IReadOnlyList<SyntaxNode> arms)
    {
        var choice = outcome.Node!;
        if (switches.TryGetValue(choice, out var known))
            return known[outcome];
        var ways = outcomes
            .ByNode[choice]
            .Where(way => way.Kind == OutcomeKind.Arm)
            .ToLookup(way => directions.StopOf(way) is { } stop ? Flow.ArmAround(stop, choice) : null);
        var rest = (arms.Where(arm => !ways.Contains(arm)).ToList(), arms.Any(TakesAll)) switch
        {
            ([], false) => Name(value.Span, Unmatched),
            ([var left], true) when !ways.Any(way => way.Count() > 1) => Name(Flow.HeadOf(left), Matched),
            _ => null,
        };
        switches[choice] = ways.SelectMany(
                same => same,
                (same, way) =>
                    (
                        way,
                        same.Count() > 1 ? null
                        : same.Key is { } arm ? Name(Flow.HeadOf(arm), Matched)
                        : rest
                    )
            )
            .ToDictionary();
        return switches[choice][outcome];
    }

    private OutcomeName? Name(TextSpan span, string never)
    {
        if (method.Razor?.IsOfThePage(span.Start) == false)
            return null;
        var text = method.Source!.File.Text;
        var place = method.Razor?.PlaceOf(span) ?? text.Lines.GetLinePositionSpan(span);
        var (start, end) = (place.Start, place.End);
        return new OutcomeName(
            text.ToString(span).ReplaceLineEndings("\n"),
            never,
            new(start.Line + 1, start.Character + 1),
            new(end.Line + 1, end.Character + 1)
        );
    }
}

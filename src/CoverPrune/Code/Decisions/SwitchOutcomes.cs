using CoverPrune.Code.Il;
using CoverPrune.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Mono.Cecil.Cil;
using SequencePoint = System.Reflection.Metadata.SequencePoint;

namespace CoverPrune.Code.Decisions;

/// <summary>The arms of a method's switches, and the jumps that search for them.</summary>
internal sealed class SwitchOutcomes
{
    private readonly MethodCode method;
    private readonly JumpGraph graph;
    private readonly MethodPlaces places;

    /// <param name="method">The method.</param>
    /// <param name="graph">Its jumps.</param>
    /// <param name="places">Where its code stands in the source.</param>
    /// <param name="free">The jumps that are not the compiler's. Those that a switch accounts for are taken out.</param>
    public SwitchOutcomes(MethodCode method, JumpGraph graph, MethodPlaces places, List<Instruction> free)
    {
        (this.method, this.graph, this.places) = (method, graph, places);
        if (method.Source?.HasSwitches != true)
            return;
        var switches = method
            .Steps.SelectMany(
                point => places.NodeOf(point) is { } node ? Operands.SwitchesAround(node) : [],
                (point, choice) => (point, choice)
            )
            .GroupBy(item => item.choice, item => item.point)
            .OrderBy(choice => choice.Key.Span.Length);
        foreach (var choice in switches)
        {
            var search = new SwitchSearch(new SwitchLayout(choice.Key, choice, method, graph), method, graph, free);
            foreach (var (jump, clause) in search.Unplaced)
                All.AddRange(
                    graph
                        .WaysOf(jump)
                        .Select(way =>
                            places.Outcome(method.StepAfter(jump)!.Value.StartLine, places.Of(clause.SpanStart), way)
                        )
                );
            if (search.Ways().ToList() is [_, _, ..] ways)
                AddArms(choice, ways, countsPassing: search.Unplaced.Count > 0);
            Searches.UnionWith(search.Search);
            free.RemoveAll(jump => Searches.Contains(jump) || search.Unplaced.ContainsKey(jump));
        }
    }

    public List<Outcome> All { get; } = [];

    public HashSet<Instruction> Searches { get; } = [];

    private void AddArms(IGrouping<SyntaxNode, SequencePoint> choice, List<List<Edge>> ways, bool countsPassing)
    {
        var (keyword, header) = choice.Key is SwitchStatementSyntax statement
            ? (
                statement.SwitchKeyword,
                TextSpan.FromBounds(statement.SpanStart, statement.OpenBraceToken.GetPreviousToken().Span.End)
            )
            : (
                ((SwitchExpressionSyntax)choice.Key).SwitchKeyword,
                places.Around(choice.Key.Span).FirstOrDefault(choice.Key.Span)
            );
        // The optimizer drops the sequence point of a switch on a variable, and with it the line.
        var hasALine = places.Around(keyword.Span).Any();
        var lines = choice.ToDictionary(point => point.Offset, point => point.StartLine);
        foreach (var way in ways)
        {
            var line = hasALine
                ? method.Source!.LineOf(keyword.SpanStart)
                : lines.GetValueOrDefault(graph.Routes[way[0]].Stop?.Offset ?? -1, choice.First().StartLine);
            All.Add(
                places.Outcome(line, places.Of(keyword.Span), way) with
                {
                    Kind = OutcomeKind.Arm,
                    CountsPassing = countsPassing,
                    Node = choice.Key,
                    Within = header,
                }
            );
        }
    }
}

using CoverPrune.Code.Il;
using CoverPrune.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;
using SequencePoint = System.Reflection.Metadata.SequencePoint;

namespace CoverPrune.Code.Decisions;

/// <summary>
/// Finds the outcomes that a method has in one source file. The source says what is decided, and the IL where. Without
/// the source, each open jump is a decision unless it is known as the compiler's.
/// </summary>
/// <example>
/// <code><![CDATA[
/// if (a > 0 && b > 0)     01  ldarg a; ldc 0
///     Work();             03  ble 0b
/// Rest();                 05  ldarg b; ldc 0; cgt
///                         09  br 0c
///                         0b  ldc 0
///                         0c  stloc t; ldloc t
///                         0e  brfalse 16
///                         10  call Work
///                         16  call Rest
/// ]]></code>
/// <see cref="JumpGraph"/> finds the open jumps, 03 and 0e. <see cref="CompilerJumps"/> and <see cref="SwitchSearch"/>
/// claim neither. <see cref="StatementReader"/> proves that they test <c>a > 0</c> and <c>b > 0</c>.
/// The result is four outcomes on the line of the <c>if</c>, with one edge each.
/// </example>
internal sealed class MethodOutcomes
{
    private readonly MethodCode method;
    private readonly CompilerJumps compiler;
    private readonly List<Outcome> outcomes = [];
    private readonly List<Instruction> free;
    private readonly HashSet<Instruction> searches = [];
    private readonly List<Bypass> bypasses = [];
    private readonly Func<SemanticModel> bind;

    /// <param name="method">The method.</param>
    /// <param name="bind">Gives the model of its source, for the statements that syntax alone leaves in doubt.</param>
    public MethodOutcomes(MethodCode method, Func<SemanticModel> bind)
    {
        (this.method, this.bind, compiler) = (method, bind, new CompilerJumps(method));
        Graph = new JumpGraph(method, compiler.IsDetour);
        free = [.. Graph.Open.Where(jump => !compiler.IsCertain(jump))];
        if (free.Count == 0)
            return;
        AddSwitches();
        foreach (
            var statement in free.Where(jump => method.PointOf(jump).Document == method.Document).GroupBy(StatementOf)
        )
        {
            if (statement.Key is { } span)
                AddOperands(span, [.. statement]);
            else
                AddJumps([.. statement.Where(jump => !compiler.IsOfOtherLanguages(jump) && !compiler.IsCleanUp(jump))]);
        }
    }

    public JumpGraph Graph { get; }

    public IReadOnlyList<Outcome> All => outcomes;

    /// <summary>The edges that go through a later jump without leaving it anything to decide.</summary>
    public IEnumerable<Bypass> Bypasses =>
        Graph
            .Routes.SelectMany(route => route.Value.Settled, (route, edge) => new Bypass(route.Key, edge.Jump))
            .Concat(bypasses);

    /// <summary>The outcomes of each operand or switch.</summary>
    public ILookup<SyntaxNode?, Outcome> ByNode => field ??= outcomes.ToLookup(outcome => outcome.Node);

    /// <summary>The outcomes that have an edge of each jump.</summary>
    public ILookup<Instruction, Outcome> ByJump =>
        field ??= outcomes
            .SelectMany(outcome => outcome.Edges, (outcome, edge) => (outcome, edge.Jump))
            .ToLookup(item => item.Jump, item => item.outcome);

    private SyntaxNode Root => method.Source!.Root;

    /// <summary>A sequence point's place, as a decision's is written.</summary>
    public static string Place(SequencePoint point) => $"{point.StartLine}:{point.StartColumn}";

    // Null unless the text there is code: a build's defines may be unknown, and a weaver may have moved things.
    private SyntaxNode? NodeOf(SequencePoint point) =>
        method.SpanOf(point) is { } span && Root.FindToken(span.Start).SpanStart == span.Start
            ? Root.FindNode(span, getInnermostNodeForTie: true)
            : null;

    private void AddSwitches()
    {
        if (method.Source?.HasSwitches != true)
            return;
        var switches = method
            .Steps.SelectMany(
                point => NodeOf(point) is { } node ? Operands.SwitchesAround(node) : [],
                (point, choice) => (point, choice)
            )
            .GroupBy(item => item.choice, item => item.point)
            .OrderBy(choice => choice.Key.Span.Length);
        foreach (var choice in switches)
        {
            var search = new SwitchSearch(choice.Key, choice, method, Graph, free);
            var ways = search.Ways(free).ToList();
            searches.UnionWith(search.Search);
            free.RemoveAll(jump => searches.Contains(jump) || search.Unplaced.ContainsKey(jump));
            foreach (var (jump, clause) in search.Unplaced)
                outcomes.AddRange(
                    WaysOf(jump)
                        .Select(way => Of(method.VisibleAfter(jump)!.Value.StartLine, Place(clause.SpanStart), way))
                );
            var (keyword, header) = choice.Key is SwitchStatementSyntax statement
                ? (
                    statement.SwitchKeyword,
                    TextSpan.FromBounds(statement.SpanStart, statement.OpenBraceToken.GetPreviousToken().Span.End)
                )
                : (
                    ((SwitchExpressionSyntax)choice.Key).SwitchKeyword,
                    Around(choice.Key.Span).FirstOrDefault(choice.Key.Span)
                );
            var hasALine = Around(keyword.Span).Any();
            var lines = choice.ToDictionary(point => point.Offset, point => point.StartLine);
            foreach (var way in ways.Count > 1 ? ways : [])
                outcomes.Add(
                    Of(
                        // The optimizer drops the sequence point of a switch on a variable, and with it the line.
                        hasALine
                            ? method.Source.LineOf(keyword.SpanStart)
                            : lines.GetValueOrDefault(
                                Graph.Routes[way[0]].Stop?.Offset ?? -1,
                                choice.First().StartLine
                            ),
                        Place(keyword.Span),
                        way
                    ) with
                    {
                        Kind = OutcomeKind.Arm,
                        Node = choice.Key,
                        Within = header,
                    }
                );
        }
    }

    /// <summary>The spans of the method's sequence points around this one, the innermost first.</summary>
    private IEnumerable<TextSpan> Around(TextSpan span) =>
        Spans.Where(other => other.Contains(span)).OrderBy(other => other.Length);

    private List<TextSpan> Spans =>
        field ??= [.. method.Steps.Select(point => method.SpanOf(point)).OfType<TextSpan>()];

    // A statement goes on behind the arms of a switch expression in it, so it is taken together with them.
    private TextSpan? StatementOf(Instruction jump) =>
        NodeOf(method.PointOf(jump)) is not { } node ? null
        : Operands.SwitchesAround(node).TakeWhile(choice => choice is SwitchExpressionSyntax).LastOrDefault()
            is { } outer
            ? Around(outer.Span).LastOrDefault(outer.Span)
        : method.SpanOf(method.PointOf(jump));

    private void AddOperands(TextSpan statement, List<Instruction> jumps)
    {
        var inArms = jumps.Exists(jump => method.SpanOf(method.PointOf(jump)) != statement);
        var findings = new StatementReader(method, Graph, compiler, statement, bind).Read(jumps, searches);
        foreach (var pair in findings.OfType<Pair>().OrderBy(pair => pair.Jumps[^1].Offset))
        {
            var (operand, ways) = (pair.Operand, pair.Ways);
            if (!pair.IsWhole)
            {
                AddUnnamed(method.PointOf(pair.Jumps[^1]), ways);
                continue;
            }
            var point = inArms ? Around(operand.Node.Span).FirstOrDefault(statement) : statement;
            outcomes.AddRange(
                ways.Select(way =>
                    Of(method.Source!.LineOf(point.Start), Place(operand.Node.Span), way) with
                    {
                        Node = operand.Node,
                        Within = point,
                        Operand = operand,
                    }
                )
            );
        }
        foreach (
            var jump in findings
                .OfType<Doubt>()
                .SelectMany(doubt => doubt.Jumps)
                .Distinct()
                .OrderBy(jump => jump.Offset)
        )
            AddUnnamed(method.PointOf(jump), WaysOf(jump));
        bypasses.AddRange(findings.OfType<Bypass>());
    }

    private void AddJumps(List<Instruction> jumps)
    {
        foreach (var stretch in jumps.GroupBy(method.PointOf))
        {
            var point = stretch.Key;
            var ways = method.From(point, throughHidden: true).Exists(SearchesForAnArm)
                ? SwitchSearch.Exits(stretch.ToHashSet(), Graph).Select(way => way.ToList())
                : stretch.SelectMany(WaysOf);
            AddUnnamed(point, ways);
        }
    }

    private void AddUnnamed(SequencePoint point, IEnumerable<List<Edge>> ways) =>
        outcomes.AddRange(
            ways.Select(way => Of(point.StartLine, Place(point), way) with { Within = method.SpanOf(point) })
        );

    private bool SearchesForAnArm(Instruction instruction) =>
        instruction.Operand is Instruction[]
            ? free.Contains(instruction)
            : instruction.Operand is MethodReference { Name: "ComputeStringHash" };

    private IEnumerable<List<Edge>> WaysOf(Instruction jump) =>
        ControlFlow
            .EdgesOf(jump)
            .GroupBy(edge => jump.Operand is Instruction[] ? Graph.Routes[edge].Landing?.Offset : edge.Path)
            .Select(way => way.ToList());

    private Outcome Of(int line, string place, List<Edge> edges)
    {
        var (jump, path) = edges[0];
        var target = edges[0].Target ?? jump;
        // The optimizer turns jumps round, so an outcome must not be taken for the Debug one that looks like it.
        place += method.IsOptimized ? " optimized" : "";
        return new Outcome(line, place, new Jump(jump.Offset, target.Offset, path), edges);
    }

    private string Place(TextSpan span) => $"{Place(span.Start)}-{Place(span.End)}";

    private string Place(int position) =>
        $"{method.Source!.LineOf(position)}:{method.Source.File.Text.Lines.GetLinePosition(position).Character + 1}";
}

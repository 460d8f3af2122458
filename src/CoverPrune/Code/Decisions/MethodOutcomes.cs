using CoverPrune.Code.Il;
using Microsoft.CodeAnalysis;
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
    private readonly MethodPlaces places;
    private readonly List<Bypass> bypasses = [];
    private readonly Func<SemanticModel> bind;

    /// <param name="method">The method.</param>
    /// <param name="bind">Gives the model of its source, for the statements that syntax alone leaves in doubt.</param>
    public MethodOutcomes(MethodCode method, Func<SemanticModel> bind)
    {
        (this.method, this.bind, compiler) = (method, bind, new CompilerJumps(method));
        places = new MethodPlaces(method);
        Graph = new JumpGraph(method, compiler.IsDetour);
        free = [.. Graph.Open.Where(jump => !compiler.IsCertain(jump))];
        if (free.Count == 0)
            return;
        var switches = new SwitchOutcomes(method, Graph, places, free);
        outcomes.AddRange(switches.All);
        foreach (
            var statement in free.Where(jump => method.PointOf(jump).Document == method.Document)
                .GroupBy(jump => places.StatementOf(method.PointOf(jump)))
        )
        {
            if (statement.Key is { } span)
                AddOperands(span, [.. statement], switches.Searches);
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
            .Concat(bypasses)
            .Concat(UnprovedBypasses());

    /// <summary>The outcomes of each operand or switch.</summary>
    public ILookup<SyntaxNode?, Outcome> ByNode => field ??= outcomes.ToLookup(outcome => outcome.Node);

    /// <summary>The outcomes that have an edge of each jump.</summary>
    public ILookup<Instruction, Outcome> ByJump =>
        field ??= outcomes
            .SelectMany(outcome => outcome.Edges, (outcome, edge) => (outcome, edge.Jump))
            .ToLookup(item => item.Jump, item => item.outcome);

    private void AddOperands(TextSpan statement, List<Instruction> jumps, HashSet<Instruction> searches)
    {
        var inArms = jumps.Exists(jump => method.SpanOf(method.PointOf(jump)) != statement);
        var findings = new StatementReader(method, Graph, new JumpShapes(method, compiler), statement, bind).Read(
            jumps,
            searches
        );
        foreach (var pair in findings.OfType<Pair>().OrderBy(pair => pair.Jumps[^1].Offset))
        {
            var (operand, ways) = (pair.Operand, pair.Ways);
            if (!pair.IsWhole)
            {
                AddUnnamed(method.PointOf(pair.Jumps[^1]), ways);
                continue;
            }
            var point = inArms ? places.Around(operand.Node.Span).FirstOrDefault(statement) : statement;
            outcomes.AddRange(
                ways.Select(way =>
                    places.Outcome(method.Source!.LineOf(point.Start), places.Of(operand.Node.Span), way) with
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
            AddUnnamed(method.PointOf(jump), Graph.WaysOf(jump));
        bypasses.AddRange(findings.OfType<Bypass>());
    }

    // Even without a proof, the way that skips the right side of a dynamic && must not count for that side's jump.
    private IEnumerable<Bypass> UnprovedBypasses()
    {
        var jumps = outcomes
            .Where(outcome => outcome.Node is null)
            .Select(outcome => outcome.Edges[0].Jump)
            .ToHashSet();
        return jumps
            .Select(jump => ControlFlow.EdgesOf(jump).MaxBy(edge => Graph.Routes[edge].RankAsEntry))
            .Where(edge =>
                Graph.Routes[edge].Next is { } next
                && jumps.Contains(next)
                && JumpShapes.AsksForTruth(next)
                && JumpShapes.AsksForTruth(edge.Jump)
            )
            .Select(edge => new Bypass(edge, Graph.Routes[edge].Next!));
    }

    private void AddJumps(List<Instruction> jumps)
    {
        foreach (var stretch in jumps.GroupBy(method.PointOf))
        {
            var point = stretch.Key;
            var ways = method.From(point, throughHidden: true).Exists(SearchesForAnArm)
                ? SwitchSearch
                    .Exits(stretch.ToHashSet(), [], edge => Graph.Routes[edge].Stop)
                    .Select(way => way.ToList())
                : stretch.SelectMany(Graph.WaysOf);
            AddUnnamed(point, ways);
        }
    }

    private void AddUnnamed(SequencePoint point, IEnumerable<List<Edge>> ways) =>
        outcomes.AddRange(
            ways.Select(way =>
                places.Outcome(point.StartLine, MethodPlaces.Of(point), way) with
                {
                    Within = method.SpanOf(point),
                }
            )
        );

    private bool SearchesForAnArm(Instruction instruction) =>
        instruction.Operand is Instruction[]
            ? free.Contains(instruction)
            : instruction.Operand is MethodReference { Name: "ComputeStringHash" };
}

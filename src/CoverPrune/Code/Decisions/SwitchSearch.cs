using CoverPrune.Code.Il;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Code.Decisions;

/// <summary>The jumps with which one switch searches for its arm. They are no outcomes; the arms that they reach are.</summary>
/// <example>
/// <code>
/// switch (kind)                       05  ldloc kind; ldc 1; sub; ldc 2
/// {                                   09  ble.un 14
///     case 1: case 2: case 3:         0d  ldloc kind; ldc 100
///         Work(); break;              10  beq 1c
///     case 100:                       12  br 24
///         Rest(); break;              14  call Work
/// }                                   1c  call Rest
///                                     24  ret
/// </code>
/// The search is the jumps at 09 and 10, which lie right before the first arm. Of their four edges, one only leads from
/// 09 to 10. The others are the three outcomes: to 14, to 1c, and to 24 when nothing matches.
/// </example>
internal sealed class SwitchSearch
{
    private readonly SwitchLayout layout;
    private readonly MethodCode method;
    private readonly JumpGraph graph;

    // The search and the when clauses, which are part of the way into an arm.
    private readonly HashSet<Instruction> jumps = [];

    // Edges within the switched value that settle the search, as that of a false a does in (a && b) switch.
    private readonly List<Edge> feeding = [];

    /// <param name="layout">The switch.</param>
    /// <param name="method">Its method.</param>
    /// <param name="graph">That method's jumps.</param>
    /// <param name="free">The jumps that neither the compiler nor a switch within this one accounts for, in order.</param>
    public SwitchSearch(SwitchLayout layout, MethodCode method, JumpGraph graph, List<Instruction> free)
    {
        (this.layout, this.method, this.graph) = (layout, method, graph);
        if (layout.Points.Count == 0)
            return;
        var earlier = method.Steps.TakeWhile(point => point.Offset < layout.Points[0].Offset).ToList();
        // The value may be a switch itself, whose arms have points.
        var outside = earlier.LastOrDefault(point =>
            !(method.SpanOf(point) is { } span && Choice.Span.Contains(span) && span.Start > Choice.SpanStart)
        );
        var stretch = layout.BeforeTheArms(free, outside.Offset);
        feeding = [.. stretch.SelectMany(ControlFlow.EdgesOf).Where(edge => SettlesTheSearch(edge, stretch[^1]))];
        var start = Math.Max(earlier.LastOrDefault().Offset, feeding is [.., var last] ? last.Jump.Offset + 1 : 0);
        Search = FindSearch(
            stretch.FindAll(jump => jump.Offset >= start && (Choice is SwitchExpressionSyntax || method.IsHidden(jump)))
        );
        jumps = [.. Search, .. layout.OfGuards(free)];
        FindUnplaced(free);
    }

    public IReadOnlyList<Instruction> Search { get; } = [];

    /// <summary>
    /// The jumps before an arm whose <c>when</c> clause has no sequence point, as one on a dynamic value has not.
    /// Nothing tells which of them are that clause's.
    /// </summary>
    public Dictionary<Instruction, WhenClauseSyntax> Unplaced { get; } = [];

    private SyntaxNode Choice => layout.Choice;

    /// <summary>The edges that leave these jumps, by where they lead.</summary>
    public static IEnumerable<IGrouping<Instruction?, Edge>> Exits(
        IReadOnlySet<Instruction> jumps,
        IEnumerable<Edge> more,
        Func<Edge, Instruction?> stopOf
    ) =>
        jumps
            .OrderBy(jump => jump.Offset)
            .SelectMany(ControlFlow.EdgesOf)
            .Concat(more)
            .GroupBy(stopOf)
            .Where(way => way.Key is null || !jumps.Contains(way.Key));

    /// <summary>The edges into each arm, and those on which nothing matched.</summary>
    public IEnumerable<List<Edge>> Ways()
    {
        // The optimizer leaves nothing of "case 1: break;", which then leads where no match does.
        var mayShareAWay = layout.HasAnArmWithoutCode;
        // A clause may have done its work before one of its points, and then that point decides nothing.
        return Exits(jumps, feeding, edge =>
                graph.Routes[edge] is var route && layout.IsInAGuard(route.Stop) ? route.Next : route.Stop
            )
            .Where(way => !layout.IsInAGuard(way.Key))
            .SelectMany(way => mayShareAWay && !layout.IsAPoint(way.Key) ? PartMatches([.. way]) : [way.ToList()]);
    }

    // Within a jump table such a case looks like a value without one, so only the table's ends count for it.
    private static IEnumerable<List<Edge>> PartMatches(List<Edge> edges)
    {
        var matched = edges.FindAll(IsMatch);
        var unmatched = edges.FindAll(edge => !IsMatch(edge) && edge is not { Jump.Operand: Instruction[], Path: > 0 });
        return matched.Count > 0 && unmatched.Count > 0 ? [matched, unmatched] : [edges];
    }

    private static bool IsMatch(Edge edge) =>
        edge.Jump.OpCode.Code switch
        {
            Op.Beq or Op.Beq_S => edge.Path == 1,
            Op.Bne_Un or Op.Bne_Un_S => edge.Path == 0,
            Op.Switch => edge.Path == 1 || edge.Path == ((Instruction[])edge.Jump.Operand).Length,
            _ => edge.Jump.Previous
                is { OpCode.Code: Op.Isinst }
                    or { Operand: MethodReference { Name: "op_Equality" } }
                && KnownValues.JumpsIfSet(edge.Jump) == (edge.Path == 1),
        };

    private void FindUnplaced(List<Instruction> free)
    {
        var clauses = layout.GuardsWithoutAPoint();
        var pending = new Stack<Instruction>(clauses.Count > 0 ? jumps : []);
        foreach (var jump in Search)
            Place(jump);
        while (pending.TryPop(out var jump))
        {
            foreach (
                var next in ControlFlow
                    .EdgesOf(jump)
                    .Select(edge => graph.Routes[edge].Stop)
                    .OfType<Instruction>()
                    .Where(free.Contains)
            )
            {
                if (Place(next) && jumps.Add(next))
                    pending.Push(next);
            }
        }

        bool Place(Instruction jump) =>
            clauses.TryGetValue(method.StepAfter(jump)?.Offset ?? -1, out var clause) && Unplaced.TryAdd(jump, clause);
    }

    // Where the optimizer has dropped the point of a statement, the code before it is another statement's.
    private bool SettlesTheSearch(Edge edge, Instruction last) =>
        graph.Routes[edge] is { Stop: { } stop } route
        && route.Settled.Any(settled =>
            settled.Jump.Offset < layout.Points[0].Offset && !graph.IsOnAConstant(settled.Jump)
        )
        && stop.Offset > last.Offset
        && (
            layout.Holds(stop)
            || (
                Choice is SwitchExpressionSyntax
                    ? route.Landing!.Offset > last.Offset && layout.Holds(route.Landing)
                    : method.SpanOf(method.PointOf(edge.Jump))?.Start == Choice.SpanStart
            )
        );

    // The search lies right before the first arm, and behind whatever else its stretch of IL holds.
    private List<Instruction> FindSearch(List<Instruction> stretch)
    {
        if (stretch is not [.., var last] || !ChoosesAnArm(last))
            return [];
        // How far into the switch the jumps up to each one reach.
        var reach = new int[stretch.Count];
        for (var index = 0; index < stretch.Count; index++)
            reach[index] = Math.Max(index > 0 ? reach[index - 1] : 0, ReachOf(stretch[index]));
        var start = stretch.Count - 1;
        while (start > 0 && (reach[start - 1] > stretch[start].Offset || Continues(stretch[start - 1], stretch[start])))
            start--;
        return stretch[start..];
    }

    // Patterns that match any value need no search, and then the last jump before the arms is something else's.
    private bool ChoosesAnArm(Instruction jump)
    {
        var routes = ControlFlow.EdgesOf(jump).Select(edge => graph.Routes[edge]).ToList();
        return routes.DistinctBy(route => route.Stop).Count() > 1
            && (
                Choice is SwitchStatementSyntax
                || routes.TrueForAll(route => route.Landing?.Offset > jump.Offset && layout.Holds(route.Landing))
            );
    }

    /// <summary>Whether the search of a statement goes on from one jump to the next.</summary>
    private bool Continues(Instruction previous, Instruction start)
    {
        if (Choice is SwitchExpressionSyntax)
            return false;
        // A statement's search starts at a hidden point. It has more of them only behind the values that it reads.
        var between = method
            .Points.Where(point => point.Offset > previous.Offset && point.Offset <= start.Offset)
            .ToList();
        return between.Count == 0
            || (
                layout.Leaves(previous, start.Offset)
                && between.TrueForAll(point =>
                    method.At(point.Offset).Previous.OpCode.FlowControl is FlowControl.Next or FlowControl.Call
                )
            );
    }

    private int ReachOf(Instruction jump) =>
        ControlFlow
            .EdgesOf(jump)
            .SelectMany(edge => new[] { graph.Routes[edge].Landing, graph.Routes[edge].Stop })
            .Max(landing => landing is not null && layout.Holds(landing) ? landing.Offset : 0);
}

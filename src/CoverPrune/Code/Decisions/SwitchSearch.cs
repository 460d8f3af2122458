using CoverPrune.Code.Il;
using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Op = Mono.Cecil.Cil.Code;
using SequencePoint = System.Reflection.Metadata.SequencePoint;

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
    private readonly MethodCode method;
    private readonly JumpGraph graph;
    private readonly IReadOnlyList<SyntaxNode> arms;
    private readonly List<SequencePoint> own;
    private readonly HashSet<int> guards;
    private readonly HashSet<int?> ownOffsets;
    private readonly ILookup<SyntaxNode?, SequencePoint> pointsOfArms;

    // Edges within the switched value that settle the search, as that of a false a does in (a && b) switch.
    private readonly List<Edge> feeding = [];

    /// <param name="choice">A switch statement or expression.</param>
    /// <param name="points">The method's sequence points within it.</param>
    /// <param name="method">Its method.</param>
    /// <param name="graph">That method's jumps.</param>
    /// <param name="free">The jumps that neither the compiler nor a switch within this one accounts for, in order.</param>
    public SwitchSearch(
        SyntaxNode choice,
        IEnumerable<SequencePoint> points,
        MethodCode method,
        JumpGraph graph,
        List<Instruction> free
    )
    {
        (this.method, this.graph, Choice) = (method, graph, choice);
        arms = [.. choice.ChildNodes().Where(node => node is SwitchSectionSyntax or SwitchExpressionArmSyntax)];
        own = [.. points.Where(point => arms.Count > 0 && SpanOf(point).Start >= arms[0].SpanStart)];
        ownOffsets = [.. own.Select(point => (int?)point.Offset)];
        pointsOfArms = own.ToLookup(ArmOf);
        guards = [.. own.Where(point => IsGuard(SpanOf(point))).Select(point => point.Offset)];
        if (own.Count == 0)
            return;
        var unguarded = arms.Where(pointsOfArms.Contains)
            .Select(arm => (pointsOfArms[arm].First().Offset, Clause: GuardWithoutAPoint(arm)))
            .Where(arm => arm.Clause is not null)
            .ToDictionary();
        foreach (var jump in unguarded.Count > 0 ? free.Where(method.IsHidden) : [])
        {
            if (unguarded.TryGetValue(method.VisibleAfter(jump)?.Offset ?? -1, out var clause))
                Unplaced[jump] = clause!;
        }
        var stretch = StretchBeforeTheArms(free);
        feeding = [.. stretch.SelectMany(ControlFlow.EdgesOf).Where(edge => SettlesTheSearch(edge, stretch[^1]))];
        var start = feeding is [.., var last] ? last.Jump.Offset : -1;
        Search = FindSearch(
            stretch.FindAll(jump => jump.Offset > start && (Choice is SwitchExpressionSyntax || method.IsHidden(jump)))
        );
    }

    public SyntaxNode Choice { get; }

    public IReadOnlyList<Instruction> Search { get; } = [];

    /// <summary>
    /// The jumps before an arm whose <c>when</c> clause has no sequence point, as one on a dynamic value has not.
    /// Nothing tells which of them are that clause's.
    /// </summary>
    public Dictionary<Instruction, WhenClauseSyntax> Unplaced { get; } = [];

    /// <summary>The edges into each arm, and those on which nothing matched. A <c>when</c> clause is part of the way.</summary>
    public IEnumerable<List<Edge>> Ways(IEnumerable<Instruction> free)
    {
        var clauses =
            guards.Count == 0
                ? []
                : free.Where(jump => guards.Contains(method.PointOf(jump).Offset))
                    .GroupBy(jump => ArmOf(method.PointOf(jump)));
        HashSet<Instruction> jumps =
        [
            .. Search,
            .. Unplaced.Keys,
            .. clauses.SelectMany(clause => WithoutStartOf(clause.Key, [.. clause])),
        ];
        var ways = Exits(jumps, graph, feeding).Where(way => !guards.Contains(way.Key?.Offset ?? -1)).ToList();
        // The optimizer leaves nothing of "case 1: break;", which then leads where no match does.
        var hasArmWithoutCode = !arms.All(pointsOfArms.Contains);
        return ways.SelectMany(way =>
            hasArmWithoutCode && !ownOffsets.Contains(way.Key?.Offset)
                ? PartMatches([.. way])
                :
                [
                    [.. way],
                ]
        );
    }

    /// <summary>The edges that leave these jumps, by where they lead.</summary>
    public static IEnumerable<IGrouping<Instruction?, Edge>> Exits(
        IReadOnlySet<Instruction> jumps,
        JumpGraph graph,
        IEnumerable<Edge>? more = null
    ) =>
        jumps
            .OrderBy(jump => jump.Offset)
            .SelectMany(ControlFlow.EdgesOf)
            .Concat(more ?? [])
            .GroupBy(edge => graph.Routes[edge].Stop)
            .Where(way => way.Key is null || !jumps.Contains(way.Key));

    private TextSpan SpanOf(SequencePoint point) => method.SpanOf(point)!.Value;

    private static IEnumerable<WhenClauseSyntax> GuardsOf(SyntaxNode arm) =>
        (
            arm is SwitchSectionSyntax section
                ? section.Labels.SelectMany(label => label.ChildNodes())
                : arm.ChildNodes()
        ).OfType<WhenClauseSyntax>();

    private WhenClauseSyntax? GuardWithoutAPoint(SyntaxNode arm) =>
        GuardsOf(arm).FirstOrDefault(clause => !pointsOfArms[arm].Any(point => clause.Span.Contains(SpanOf(point))));

    private bool IsGuard(TextSpan span) =>
        Flow.ArmAround(span, Choice) is { } arm && GuardsOf(arm).Any(clause => clause.Span.Contains(span));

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

    private List<Instruction> StretchBeforeTheArms(List<Instruction> free)
    {
        var first = own[0].Offset;
        var before = method.Steps.LastOrDefault(point => point.Offset < first);
        return WithoutStartOf(arms[0], free.FindAll(jump => jump.Offset < first && jump.Offset >= before.Offset));
    }

    // Where the optimizer has dropped the point of a statement, the code before it is another statement's.
    private bool SettlesTheSearch(Edge edge, Instruction last) =>
        graph.Routes[edge] is { Stop: { } stop } route
        && route.Settled.Any(settled => settled.Jump.Offset < own[0].Offset && !graph.IsOnAConstant(settled.Jump))
        && (
            (stop.Offset > last.Offset && stop.Offset <= own[^1].Offset)
            || (
                Choice is SwitchExpressionSyntax
                    ? ThrowsForNoMatch(route.Landing!)
                    : stop.Offset > own[0].Offset && method.SpanOf(method.PointOf(edge.Jump))?.Start == Choice.SpanStart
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
                || routes.TrueForAll(route => route.Landing?.Offset > jump.Offset && IsInside(route.Landing))
            );
    }

    private SyntaxNode? ArmOf(SequencePoint point) => Flow.ArmAround(SpanOf(point), Choice);

    // An expression's arm that needs statements has them before its sequence point. Their jumps stay within the arm.
    private List<Instruction> WithoutStartOf(SyntaxNode? arm, List<Instruction> jumps)
    {
        if (Choice is SwitchStatementSyntax)
            return jumps;
        var end = pointsOfArms[arm].Select(point => point.Offset).DefaultIfEmpty(own[0].Offset).Max();
        return jumps[..(jumps.FindLastIndex(jump => Leaves(jump, end)) + 1)];
    }

    /// <summary>Whether a jump can go back to before its point, or past this offset.</summary>
    private bool Leaves(Instruction jump, int offset) =>
        ControlFlow
            .EdgesOf(jump)
            .Any(edge =>
                graph.Routes[edge].Stop?.Offset is var stop && (stop > offset || stop < method.PointOf(jump).Offset)
            );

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
                Leaves(previous, start.Offset)
                && between.TrueForAll(point =>
                    method.At(point.Offset).Previous.OpCode.FlowControl is FlowControl.Next or FlowControl.Call
                )
            );
    }

    private int ReachOf(Instruction jump) =>
        ControlFlow
            .EdgesOf(jump)
            .SelectMany(edge => new[] { graph.Routes[edge].Landing, graph.Routes[edge].Stop })
            .Max(landing => landing is not null && IsInside(landing) ? landing.Offset : 0);

    private bool IsInside(Instruction landing) =>
        landing.Offset <= own[^1].Offset || (Choice is SwitchExpressionSyntax && ThrowsForNoMatch(landing));

    private bool ThrowsForNoMatch(Instruction landing)
    {
        // That of a switch around this one lies behind another of its own points.
        if (method.SpanOf(method.PointOf(landing)) is not { } before || !Choice.Span.Contains(before))
            return false;
        for (var at = landing; at is not null && !method.StartsVisibly(at) && !ControlFlow.IsJump(at); at = at.Next)
        {
            if (
                at.Operand is MethodReference called
                && (IsNoMatch(called) || called.DeclaringType.Name == "SwitchExpressionException")
            )
                return true;
        }
        return false;
    }

    /// <summary>What the arm that the compiler adds to a switch expression calls.</summary>
    public static bool IsNoMatch(MethodReference called) =>
        called
            is {
                DeclaringType.Name: "<PrivateImplementationDetails>",
                Name: "ThrowSwitchExpressionException"
                    or "ThrowSwitchExpressionExceptionParameterless"
                    or "ThrowInvalidOperationException"
            };
}

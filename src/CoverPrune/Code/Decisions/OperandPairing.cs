using CoverPrune.Code.Il;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Mono.Cecil.Cil;

namespace CoverPrune.Code.Decisions;

/// <summary>
/// Pairs the operands of one statement with its jumps. It follows every reading that the statement's steps allow and
/// that the IL does not refute, and keeps what they all agree on. No reading is preferred to another.
/// </summary>
/// <example>
/// <code>
/// if (due > now || due is null)     01  copy due; copy.HasValue
///     Work();                       0a  brtrue 0f
///                                   0c  ldc 0; br 1c
///                                   0f  copy.GetValueOrDefault(); ldarg now; call op_GreaterThan
///                                   1c  brtrue 2a
///                                   1e  due.HasValue; ldc 0; ceq
///                                   2d  brfalse 35
/// </code>
/// The types allow up to one jump for the lifted <c>></c>, and then one for each operand. Only one reading takes all
/// three jumps: 0a is the compiler's, 1c tests the left operand, and 2d the right one. The edge from 0a to 0c ends up
/// where the false edge of 1c does, and so belongs to that outcome.
/// </example>
internal sealed class OperandPairing(
    MethodCode method,
    JumpShapes shapes,
    StatementJumps jumps,
    IReadOnlyDictionary<string, int> mentions
)
{
    // The search gives up, and so proves nothing, rather than take longer than in proportion to the code.
    private const int EffortPerJump = 2_000;

    // What the compiler itself reads while it matches a pattern or compares tuples.
    private static readonly string[] OfPatterns =
    [
        "Length",
        "Count",
        "Item",
        "Chars",
        "Slice",
        "Substring",
        "HasValue",
        "Value",
        "GetValueOrDefault",
        "Deconstruct",
        "Equals",
        "SequenceEqual",
        "Invoke",
    ];

    private long effort = (long)EffortPerJump * (jumps.All.Count + mentions.Values.Sum());

    // The compiler has dropped or renamed a name that the IL has less often than the source.
    private HashSet<string> Anchors =>
        field ??= [
            .. jumps
                .Names.SelectMany(names => names)
                .CountBy(name => name)
                .Where(name => name.Value >= mentions.GetValueOrDefault(name.Key, int.MaxValue))
                .Select(name => name.Key),
        ];

    /// <summary>Null if no reading takes all of the jumps.</summary>
    public Reading? Of(List<Step> steps) =>
        Follow(steps, [Reading.Empty]).Find(reading => reading.Position == jumps.All.Count) is { } whole && effort > 0
            ? whole
            : null;

    private List<Reading> Follow(List<Step> steps, List<Reading> readings)
    {
        foreach (var step in steps)
        {
            effort -= step is not (Mention or Added) || readings.Count > 1 ? readings.Count : 0;
            var next = new Dictionary<int, Reading>();
            foreach (var reading in effort > 0 ? readings.SelectMany(before => Follow(step, before)) : [])
                next[reading.Position] = next.TryGetValue(reading.Position, out var other)
                    ? other.Agreed(reading)
                    : reading;
            readings = [.. next.Values];
        }
        return readings;
    }

    private IEnumerable<Reading> Follow(Step step, Reading before) =>
        step switch
        {
            Mention mention => !Anchors.Contains(mention.Name) || jumps.Names[before.Position].Contains(mention.Name)
                ? [before]
                : [],
            Added added => Enumerable
                .Range(before.Position, Math.Min(added.Max, jumps.All.Count - before.Position))
                .TakeWhile(index => shapes.Has(jumps.All[index], added.Shape))
                .Select(index => Past(index, before, added.Shape))
                .Prepend(before),
            Test test => Follow(test.Within, [before]).SelectMany(reading => Tested(test, before.Position, reading)),
            Sides sides => Follow(sides.Left, [before])
                .SelectMany(left =>
                    Follow(sides.Right, [left])
                        .Select(both => Entered(sides, before.Position, left.Position, both))
                        .OfType<Reading>()
                ),
            Either either => [.. Follow(either.One, [before]), .. Follow(either.Other, [before])],
            _ => InEachOrder((Arms)step, before),
        };

    // Hidden code may be the user's own. Its jumps stay outcomes, unless their shape is one of the compiler's.
    private Reading Past(int last, Reading before, JumpShape shape)
    {
        var reading = before with { Position = last + 1 };
        return
            shape == JumpShape.Hidden
            && jumps.All[before.Position..(last + 1)].FindAll(shapes.MayBeOfThePage) is [_, ..] own
            ? reading.With(new Doubt(own))
            : reading;
    }

    private IEnumerable<Reading> InEachOrder(Arms arms, Reading before)
    {
        var isTrueFirst =
            arms.WhenTrue.Count == 0 || arms.WhenFalse.Count == 0
                ? true
                : ArmOrder.IsTrueFirst(
                    arms.Choice,
                    method,
                    before.Position == 0
                        ? []
                        : jumps.EdgesOf(before.Position - 1, before.Position).Select(jumps.RouteOf)
                );
        return
        [
            .. isTrueFirst != false ? Follow(arms.WhenFalse, Follow(arms.WhenTrue, [before])) : [],
            .. isTrueFirst != true ? Follow(arms.WhenTrue, Follow(arms.WhenFalse, [before])) : [],
        ];
    }

    // No jump of the left side leads into the right one both ways, unless one of them only passes through.
    private Reading? Entered(Sides sides, int start, int middle, Reading both)
    {
        effort -= both.Position - middle;
        var entries = Enumerable
            .Range(middle, both.Position - middle)
            .SelectMany(index => jumps.Arriving[index])
            .Where(arrival => arrival.From >= start && arrival.From < middle)
            .Select(arrival => arrival.Edge)
            .OrderByDescending(edge => edge.Jump.Offset)
            .ThenBy(edge => jumps.RouteOf(edge).RankAsEntry)
            .ToList();
        if (sides.PassesThrough)
            return entries
                .Where(edge => !jumps.Joins(edge, entries[0]))
                .Aggregate(both, (reading, edge) =>
                    reading.With(new Bypass(edge, jumps.All[jumps.NextOf(edge)!.Value]))
                );
        return entries.GroupBy(edge => edge.Jump, LandingOf).Any(landings => landings.Distinct().Count() > 1)
            ? null
            : both;
    }

    /// <param name="test">The operand.</param>
    /// <param name="start">The index of the first jump within it.</param>
    /// <param name="before">A reading up to its own jumps.</param>
    private IEnumerable<Reading> Tested(Test test, int start, Reading before)
    {
        var first = before.Position;
        if (test.MayVanish)
            yield return before;
        // An operand within it that has that jump tells the same already.
        else if (test.MayBeSettledWithin && first > start && Paired(test, start, first - 1, before) is { } settled)
            yield return IsTaken(first - 1, before) ? before : settled;
        for (var end = first + 1; end <= Math.Min(first + test.Max, jumps.All.Count) && effort > 0; end++)
        {
            if (end == first + 1 ? !shapes.Has(jumps.All[first], test.Shape) : !Continues(test, first, end - 1))
                break;
            var reading = before with { Position = end };
            if ((test.Operand is null ? reading : Paired(test, start, first, reading)) is { } paired)
                yield return paired;
        }
    }

    /// <summary>Whether the last operand of a reading has this jump.</summary>
    private bool IsTaken(int index, Reading reading) =>
        !reading.Findings.IsEmpty && reading.Findings.Peek().Jumps.Contains(jumps.All[index]);

    /// <summary>Whether this jump can be one more of an operand whose own jumps start at <paramref name="first"/>.</summary>
    private bool Continues(Test test, int first, int index)
    {
        var arrivals = jumps.Arriving[index].ToList();
        return arrivals.Count > 0
            && arrivals.TrueForAll(arrival => arrival.From >= first)
            && !(
                test.IsPattern
                && arrivals.Exists(arrival => HasLeftThePattern(arrival.Edge, index))
                && !shapes.Has(jumps.All[index], JumpShape.Marker)
            )
            && (
                mentions.Count == 0
                || jumps
                    .Names[index]
                    .TrueForAll(name => !Anchors.Contains(name) || OfPatterns.Contains(name) || Names(test.Node, name))
            );
    }

    // The value of a pattern has been handed on where a constant settles a jump, or where all ways of a jump meet again.
    private bool HasLeftThePattern(Edge edge, int next) =>
        jumps.RouteOf(edge).Settled.Any(settled => !TestTheSame(settled.Jump, edge.Jump))
        || ControlFlow.EdgesOf(edge.Jump).All(other => jumps.NextOf(other) == next);

    // A pattern may test its value for null twice.
    private static bool TestTheSame(Instruction one, Instruction other) =>
        KnownValues.Loaded(one.Previous) is { } slot && slot == KnownValues.Loaded(other.Previous);

    private static bool Names(SyntaxNode node, string name) =>
        node.DescendantTokens().Any(token => token.IsKind(SyntaxKind.IdentifierToken) && token.ValueText == name);

    /// <summary>Null unless the operand's own jumps, from <paramref name="first"/> on, lead out to just two places.</summary>
    private Reading? Paired(Test test, int start, int first, Reading reading)
    {
        var end = reading.Position;
        var exits = jumps
            .EdgesOf(first, end)
            .Where(edge => !IsWithin(edge, first, end, test))
            .OrderByDescending(edge => edge.Jump.Offset)
            .ToList();
        effort -= end - start;
        // The two ways of a single jump are told apart even if they do the same.
        var isOneJump = end == first + 1 && exits.Count == 2;
        var ways = exits.GroupBy(edge => isOneJump ? edge.Path : LandingOf(edge)).Select(way => way.ToList()).ToList();
        if (ways.Count != 2)
            return null;
        // What lies within the operand may go straight to its true or false side, as a null before ?. does.
        // The way of a pattern may first give its variables their values, and only then come to the same place.
        var within = jumps
            .EdgesOf(start, first)
            .Concat(jumps.All[start..(first + 1)].SelectMany(JumpShapes.TestOfTheTypeBefore));
        foreach (var edge in within)
            (
                OnlyOne(ways, way => jumps.Joins(edge, way))
                ?? (jumps.Joins(edge, ways[0][0]) ? null : OnlyOne(ways, way => jumps.Joins(way, edge)))
            )?.Add(edge);
        var use = test.Operand!.Use;
        var isWhole = use.IsJoined
            ? ways.TrueForAll(way => TrueOrFalse.JoinedValue(way[0], method) is not null)
            : use.Decider is not null || test.Operand.Kind == OperandKind.Null;
        return reading.With(new Pair(test.Operand, jumps.All[first..end], ways) { IsWhole = isWhole });
    }

    private static List<Edge>? OnlyOne(List<List<Edge>> ways, Func<Edge, bool> fits) =>
        ways.FindAll(way => fits(way[0])) is [var only] ? only : null;

    // Only the loops over an array of several dimensions lead back to one another.
    private bool IsWithin(Edge edge, int first, int end, Test test) =>
        jumps.NextOf(edge) is { } next
        && next >= first
        && next < end
        && (
            jumps.All[next].Offset > edge.Jump.Offset
            || (test.Operand!.Kind == OperandKind.Loop && jumps.All[next] != edge.Jump)
        );

    private int? LandingOf(Edge edge) => jumps.RouteOf(edge).Landing?.Offset;
}

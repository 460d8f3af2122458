using CoverPrune.Code.Il;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Code.Decisions;

/// <summary>
/// An operand and the jump that settles its value, which for a pattern is the last of several. <c>Operand</c> is null if
/// nothing in the source explains the jump.
/// </summary>
internal sealed record Pair(Instruction Jump, Operand? Operand);

/// <summary>
/// Pairs the operands of one statement with its jumps. Both come in the same order, but the compiler adds jumps and
/// saves some, so this looks for the pairing with the fewest oddities. A jump that fits nothing stays a decision.
/// </summary>
/// <example>
/// <code>
/// if (size > 5 || name == null)     01  size.GetValueOrDefault(); ldc 5; cgt; size.HasValue; and
///     Work();                       17  brtrue 1f
///                                   19  ldarg name; ldnull; ceq
///                                   20  stloc t; ldloc t
///                                   22  brfalse 2a
/// </code>
/// The IL before 17 names <c>size</c>, and that before 22 names <c>name</c>. The jump at 17 looks like one that the
/// compiler adds for a lifted operator, which costs a little. Leaving <c>size > 5</c> without a jump would cost more,
/// so the operands get 17 and 22. The search fills a table with a row for each operand and a column for each jump, as
/// for the edit distance of two words.
/// </example>
internal sealed class OperandPairing(
    MethodCode method,
    JumpGraph graph,
    CompilerJumps compiler,
    IReadOnlyList<Instruction> jumps
)
{
    private const int MaxPairs = 1_000_000;

    // What each oddity costs.
    private const int Stranger = 1;
    private const int Doubtful = 1;
    private const int Passed = 2;
    private const int Nameless = 3;
    private const int Vanished = 3;
    private const int Lifting = 7;
    private const int Lost = 8;
    private const int Unexplained = 10;
    private const int Misplaced = 30;

    private readonly bool[] likelyCompilers = [.. jumps.Select(compiler.IsLikely)];
    private readonly Dictionary<Instruction, int> indexes = jumps
        .Index()
        .ToDictionary(jump => jump.Item, jump => jump.Index);
    private readonly List<string>?[] names = new List<string>?[jumps.Count];

    // Each jump meets each operand, so what it is by itself is found out once.
    private readonly bool[] cleanUps = [.. jumps.Select(compiler.IsCleanUp)];
    private readonly bool[] liftings = [.. jumps.Select(compiler.IsOfLifting)];
    private readonly TextSpan?[] spans =
    [
        .. jumps.Select(jump => method.IsHidden(jump) ? null : method.SpanOf(method.PointOf(jump))),
    ];
    private readonly HashSet<Instruction?>[] landings =
    [
        .. jumps.Select(jump => ControlFlow.EdgesOf(jump).Select(edge => graph.Routes[edge].Landing).ToHashSet()),
    ];

    /// <param name="orders">The operands, in each order that they may have been laid out in.</param>
    public List<Pair> Of(IEnumerable<List<Operand>> orders) =>
        [.. Steps(orders.Select(Cheapest).MinBy(last => last.Cost)!).Reverse()];

    private static IEnumerable<Pair> Steps(Step? step)
    {
        for (; step is not null; step = step.Before)
        {
            if (step.Pair is { } match)
                yield return match;
        }
    }

    private Step Cheapest(List<Operand> operands)
    {
        var start = new Step(0, null, null);
        // A statement that tests nothing has no outcomes, whatever jumps the compiler made for it.
        if (operands.Count == 0)
            return start;
        if ((long)operands.Count * jumps.Count > MaxPairs)
            return jumps.Aggregate(start, (step, jump) => new Step(0, step, new Pair(jump, null)));
        // The cheapest way to account for the operands so far with each number of jumps.
        var row = new Step[jumps.Count + 1];
        row[0] = start;
        for (var index = 0; index < jumps.Count; index++)
            row[index + 1] = Pass(row[index], index);
        var tested = operands.SelectMany(operand => operand.Names).ToHashSet();
        foreach (var operand in operands)
            row = With(operand, row, tested);
        return row[^1];
    }

    private Step[] With(Operand operand, Step[] before, HashSet<string> tested)
    {
        var row = new Step[before.Length];
        var decides = operand.Kind != OperandKind.CompoundValue;
        var arms = operand.Node.AncestorsAndSelf().OfType<SwitchExpressionArmSyntax>().ToList();
        var absence =
            !decides ? 0
            : operand.MayVanish ? Vanished
            : Lost;
        row[0] = new Step(before[0].Cost + absence, before[0], null);
        for (var last = 0; last < jumps.Count; last++)
        {
            var best = Cheaper(
                Pass(row[last], last),
                new Step(before[last + 1].Cost + absence, before[last + 1], null)
            );
            var (cost, named) = (decides ? Misfit(operand, arms, last) : 0, 0);
            for (var first = last; ; first--)
            {
                cost += IsElsewhere(operand, arms, first) ? Misplaced : 0;
                cost += NamesAt(first).Exists(name => tested.Contains(name) && !operand.Names.Contains(name))
                    ? Stranger
                    : 0;
                named += NamesAt(first).Count(operand.Names.Contains);
                var unnamed =
                    !decides ? 0
                    : named == 0 ? Nameless
                    : named == 1 && operand.Names.Count > 1 ? Doubtful
                    : 0;
                best = Cheaper(
                    best,
                    new Step(
                        before[first].Cost
                            + cost
                            + unnamed
                            + (first < last && !NamesAt(first).Exists(operand.Names.Contains) ? Doubtful : 0),
                        before[first],
                        decides ? new Pair(jumps[last], operand) : null
                    )
                );
                if (first == 0 || !operand.TakesSeveralJumps || (decides && !LeadsTo(first - 1, last)))
                    break;
            }
            row[last + 1] = best;
        }
        return row;
    }

    private static Step Cheaper(Step first, Step second) => second.Cost < first.Cost ? second : first;

    private Step Pass(Step before, int index) =>
        !likelyCompilers[index] ? new Step(before.Cost + Unexplained, before, new Pair(jumps[index], null))
        : TestsHasValue(index) ? before with { Cost = before.Cost + Passed }
        : before;

    private int Misfit(Operand operand, List<SwitchExpressionArmSyntax> arms, int index) =>
        (
            !likelyCompilers[index] ? 0
            : liftings[index] ? Lifting
            : !TestsHasValue(index) ? Doubtful
            : operand.Kind == OperandKind.Compound ? 0
            : Doubtful + Passed
        )
        + (
            operand.Kind == OperandKind.Null
            && (KnownValues.JumpsIfSet(jumps[index]) is null || jumps[index].Previous.OpCode.Code == Op.And)
                ? Lost
                : 0
        )
        + (operand.Called is { } called && !NamesAt(index).Contains(called) ? Nameless : 0)
        + (landings[index].Count > 2 ? Lost : 0)
        + (IsOutsideItsArm(arms, index) ? Nameless : 0)
        + (cleanUps[index] ? Stranger : 0);

    // As a pattern does, so only a pattern gains by taking such a jump. A lifted operator goes on to make a null.
    private bool TestsHasValue(int index) =>
        !liftings[index]
        && jumps[index]
            is { Previous.Operand: MethodReference { Name: "get_HasValue" }, Next.Next.OpCode.Code: not Op.Initobj };

    // The arms of a switch expression have sequence points of their own. In Release, one may run on into the start of the next arm.
    private bool IsElsewhere(Operand operand, List<SwitchExpressionArmSyntax> arms, int index) =>
        operand.Kind != OperandKind.Loop
        && spans[index] is { } span
        && !span.Contains(operand.Node.Span)
        && !arms.Exists(arm => arm.Parent!.Span.Contains(span) && span.End <= arm.Expression.SpanStart);

    private bool IsOutsideItsArm(List<SwitchExpressionArmSyntax> arms, int index) =>
        arms is [var arm, ..] && spans[index]?.Contains(arm.Span) == true;

    // Each way of a pattern's earlier jump goes on to a later one, or to where its last jump goes.
    private bool LeadsTo(int earlier, int last)
    {
        var ends = landings[last];
        return ControlFlow
            .EdgesOf(jumps[earlier])
            .Select(edge => graph.Routes[edge])
            .All(route =>
                ends.Contains(route.Landing)
                || (
                    route.Next is { } next
                    && indexes.GetValueOrDefault(next) is var index
                    && index > earlier
                    && index <= last
                )
            );
    }

    /// <summary>The members, variables and literals that the IL names between this jump and the one before.</summary>
    private List<string> NamesAt(int index)
    {
        if (names[index] is { } known)
            return known;
        var found = names[index] = [];
        var start = index > 0 ? jumps[index - 1].Offset + 1 : method.Booked(jumps[0]).Offset;
        for (var at = jumps[index].Previous; at is not null && at.Offset >= start; at = at.Previous)
        {
            if (NameIn(at) is { } name)
                found.Add(name);
        }
        return found;
    }

    private string? NameIn(Instruction instruction) =>
        instruction.Operand switch
        {
            MemberReference { Name: ['g', 'e', 't', '_', .. var property] } => property,
            MemberReference { Name: ['<', ..] hoisted } => hoisted.Split('<', '>')[1] is [_, ..] name ? name : null,
            MemberReference member => member.Name.Split('`')[0],
            string or int or sbyte => $"{instruction.Operand}",
            ParameterReference parameter => parameter.Name,
            VariableReference local => method.NameOf($"V_{local.Index}"),
            _ when instruction.OpCode.Code is >= Op.Ldarg_0 and <= Op.Ldarg_3 and var code => method
                .Body.Method.Parameters.ElementAtOrDefault(code - Op.Ldarg_0 - (method.Body.Method.HasThis ? 1 : 0))
                ?.Name,
            _ => method.NameOf(KnownValues.Loaded(instruction)),
        };

    private sealed record Step(int Cost, Step? Before, Pair? Pair);
}

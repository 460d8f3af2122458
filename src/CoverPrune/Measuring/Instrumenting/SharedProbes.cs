using CoverPrune.Code.Il;
using Mono.Cecil.Cil;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>
/// Finds the probes that can be left out, because a later one is reached exactly when they are: nothing between the two
/// can throw, wait or decide, and no other way leads to the later.
/// </summary>
/// <example>
/// <code><![CDATA[
/// if (count < 0)                        07  brfalse 14
/// {                                     09  nop
///     count++;                          0a  ldarg count; ldc 1; add; starg count
///     throw new ArgumentException();    0e  newobj ArgumentException; throw
/// }                                     14  call Work
/// Work();
/// ]]></code>
/// The edge from 07 to 09, the brace and the increment need no probes, since that at 0e stands for all three.
/// </example>
internal sealed class SharedProbes
{
    private readonly HashSet<Instruction> joins;

    // For an instruction that control is sure to pass: the slot of the last point that it is then sure to reach.
    private readonly Dictionary<Instruction, int> later = [];
    private readonly IReadOnlyDictionary<int, int> points;

    /// <param name="body">Without probes.</param>
    /// <param name="points">The slots of sequence points, by their offsets.</param>
    public SharedProbes(MethodBody body, IReadOnlyDictionary<int, int> points)
    {
        (joins, this.points) = (Joins(body), points);
        foreach (var instruction in SafeInstructions.In(body, joins).Reverse())
        {
            if (
                ControlFlow.OnlySuccessor(instruction)! is var next
                && next.Offset > instruction.Offset
                && From(next) is { } slot
            )
                later[instruction] = slot;
        }
    }

    /// <summary>The slot that stands for the point at this instruction, such as a brace. Null if it needs its own.</summary>
    public int? Behind(Instruction point) => later.TryGetValue(point, out var slot) ? slot : null;

    public int? Behind(Edge edge) => edge.Target is { } target ? From(target) : null;

    // A handler counts as one, since finally blocks run between it and its filter.
    private static HashSet<Instruction> Joins(MethodBody body) =>
        [
            .. body
                .Instructions.SelectMany(ControlFlow.Successors)
                .Append(body.Instructions[0])
                .CountBy(instruction => instruction)
                .Where(arrivals => arrivals.Value > 1)
                .Select(arrivals => arrivals.Key),
            .. body.ExceptionHandlers.SelectMany(handler => new[] { handler.HandlerStart, handler.FilterStart }),
        ];

    private int? From(Instruction next) =>
        joins.Contains(next) ? null : Behind(next) ?? (points.TryGetValue(next.Offset, out var slot) ? slot : null);
}

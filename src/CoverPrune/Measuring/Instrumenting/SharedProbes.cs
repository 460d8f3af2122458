using CoverPrune.Code.Il;
using Mono.Cecil.Cil;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>
/// Finds the probes that can be left out, because a later one is reached exactly when they are: nothing runs between
/// the two, and no other way leads to the later.
/// </summary>
/// <param name="body">Without probes.</param>
/// <param name="points">The slots of sequence points, by their offsets.</param>
/// <example>
/// <code><![CDATA[
/// if (count < 0)                        07  brfalse 10
/// {                                     09  nop
///     throw new ArgumentException();    0a  newobj ArgumentException; throw
/// }                                     10  call Work
/// Work();
/// ]]></code>
/// The edge from 07 to 09 and the brace at 09 need no probes, since that of the statement at 0a stands for both.
/// </example>
internal sealed class SharedProbes(MethodBody body, IReadOnlyDictionary<int, int> points)
{
    private readonly HashSet<Instruction> joins = Joins(body);

    /// <summary>The slot that stands for the point at this instruction, such as a brace. Null if it needs its own.</summary>
    public int? Behind(Instruction point) => point.OpCode.Code == Op.Nop ? From(point.Next) : null;

    public int? Behind(Edge edge) => From(edge.Target);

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

    private int? From(Instruction? next)
    {
        int? last = null;
        for (; next is not null && !joins.Contains(next); next = next.OpCode.Code == Op.Nop ? next.Next : null)
            last = points.TryGetValue(next.Offset, out var slot) ? slot : last;
        return last;
    }
}

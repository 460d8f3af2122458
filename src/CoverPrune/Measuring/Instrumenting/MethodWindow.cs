using Mono.Cecil;
using Mono.Cecil.Cil;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>
/// Shows coverlet only the part of a method that it is at. For each instruction it searches the method's sequence
/// points, and for each probe its instructions and scopes, which takes minutes in a long method. It walks a copy of the
/// list and looks around by the links between instructions, which stay, so it chooses as it would in the whole.
/// </summary>
internal sealed class MethodWindow
{
    private readonly MethodDefinition method;
    private readonly SequencePoint[] points;
    private readonly ILookup<int, SequencePoint> byOffset;
    private readonly bool mayLeap;

    /// <param name="method">It is never saved, and so may be spoilt.</param>
    /// <param name="mayLeap">Coverlet passes over unreachable code unannounced, and then needs a point from anywhere.</param>
    public MethodWindow(MethodDefinition method, bool mayLeap)
    {
        (this.method, this.mayLeap) = (method, mayLeap);
        points = [.. method.DebugInformation.SequencePoints];
        byOffset = points.ToLookup(point => point.Offset);
        method.DebugInformation.Scope = null;
    }

    /// <summary>For when coverlet has looked up the instruction's point, and has yet to probe it.</summary>
    public void MoveTo(Instruction instruction)
    {
        method.Body.Instructions.Clear();
        method.Body.Instructions.Add(instruction);
        if (mayLeap)
            return;
        var shown = method.DebugInformation.SequencePoints;
        shown.Clear();
        // It looks two instructions ahead, and may come back later for the method's first and last line.
        foreach (
            var point in instruction.Next is { } next
                ? byOffset[next.Offset].Concat(byOffset[next.Next?.Offset ?? -1])
                : points
        )
            shown.Add(point);
    }
}

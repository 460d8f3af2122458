using Mono.Cecil.Cil;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>
/// Finds room, out of the way, for the part of a probe that runs only once. Without optimization the JIT keeps the order
/// of the IL, and a jump over that part at every statement would cost more than the rest of the probe.
/// </summary>
internal sealed class ColdCode
{
    private readonly Dictionary<Instruction, List<Instruction>> rooms = [];
    private readonly Dictionary<Instruction, List<Instruction>> ends = [];

    /// <param name="body">Without probes.</param>
    /// <param name="isWanted">False for optimized code, where a jump back would pass for a loop.</param>
    public ColdCode(MethodBody body, bool isWanted)
    {
        // No jump may cross the border of an exception region, so each stretch between two borders has its own room.
        HashSet<Instruction?> borders =
        [
            .. body.ExceptionHandlers.SelectMany(handler =>
                new[]
                {
                    handler.TryStart,
                    handler.TryEnd,
                    handler.FilterStart,
                    handler.HandlerStart,
                    handler.HandlerEnd,
                }
            ),
        ];
        List<Instruction>? room = null;
        foreach (var instruction in isWanted ? body.Instructions.Reverse() : [])
        {
            if (room is null && NeverGoesOn(instruction))
                ends[instruction] = room = [];
            if (room is not null)
                rooms[instruction] = room;
            if (borders.Contains(instruction))
                room = null;
        }
    }

    /// <summary>Takes the cold code of the probes at this instruction. Null if there is no room behind it.</summary>
    public List<Instruction>? RoomFor(Instruction instruction) => rooms.GetValueOrDefault(instruction);

    /// <summary>What is to follow this instruction.</summary>
    public IEnumerable<Instruction> Behind(Instruction instruction) => ends.GetValueOrDefault(instruction) ?? [];

    // Nothing may follow the end of a filter.
    private static bool NeverGoesOn(Instruction instruction) =>
        instruction.OpCode.FlowControl is FlowControl.Branch or FlowControl.Return or FlowControl.Throw
        && instruction.OpCode.Code != Op.Endfilter;
}

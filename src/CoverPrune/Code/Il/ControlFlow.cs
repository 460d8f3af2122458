using Mono.Cecil.Cil;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Code.Il;

/// <summary>One way out of a jump. Path 0 is the next instruction, or a filter's refusal; the targets follow.</summary>
internal readonly record struct Edge(Instruction Jump, int Path)
{
    /// <summary>Null if a filter refuses. Its handler is the next instruction.</summary>
    public Instruction? Target =>
        this switch
        {
            { Jump.OpCode.Code: Op.Endfilter } => Path == 0 ? null : Jump.Next,
            { Path: 0 } => Jump.Next,
            { Jump.Operand: Instruction[] table } => table[Path - 1],
            _ => (Instruction)Jump.Operand,
        };
}

/// <summary>Where control can go from one instruction. Every walk over IL takes its steps from here.</summary>
internal static class ControlFlow
{
    /// <summary>An instruction that can go more than one way. The end of a <c>catch</c> filter is one.</summary>
    public static bool IsJump(Instruction instruction) =>
        instruction.OpCode.FlowControl == FlowControl.Cond_Branch || instruction.OpCode.Code == Op.Endfilter;

    /// <summary>A return, a throw, or the end of a <c>finally</c>.</summary>
    public static bool IsEnd(Instruction instruction) =>
        instruction.OpCode.FlowControl is FlowControl.Return or FlowControl.Throw && !IsJump(instruction);

    /// <summary>In coverlet's order of paths.</summary>
    public static IEnumerable<Edge> EdgesOf(Instruction jump) =>
        Enumerable.Range(0, LastPathOf(jump) + 1).Select(path => new Edge(jump, path));

    public static int LastPathOf(Instruction jump) => jump.Operand is Instruction[] table ? table.Length : 1;

    /// <summary>The instructions that may run next, unless an exception is thrown.</summary>
    public static IEnumerable<Instruction> Successors(Instruction instruction) =>
        IsJump(instruction) ? EdgesOf(instruction).Select(edge => edge.Target).OfType<Instruction>()
        : OnlySuccessor(instruction) is { } next ? [next]
        : [];

    /// <summary>Of an instruction that is no jump. Null at an end.</summary>
    public static Instruction? OnlySuccessor(Instruction instruction) =>
        IsEnd(instruction) ? null
        : instruction.OpCode.FlowControl == FlowControl.Branch ? (Instruction)instruction.Operand
        : instruction.Next;

    /// <summary>Where a chain of <c>br</c> instructions leads.</summary>
    public static Instruction PastBranches(Instruction instruction)
    {
        for (
            var seen = new HashSet<Instruction>();
            instruction.OpCode.Code is Op.Br or Op.Br_S && seen.Add(instruction);

        )
            instruction = (Instruction)instruction.Operand;
        return instruction;
    }
}

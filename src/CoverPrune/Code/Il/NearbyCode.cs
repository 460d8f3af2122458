using Mono.Cecil;
using Mono.Cecil.Cil;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Code.Il;

/// <summary>Looks at the few instructions before and behind a jump.</summary>
internal static class NearbyCode
{
    /// <summary>The instruction whose value a jump tests, back over the constants that this is compared with.</summary>
    public static Instruction Tested(Instruction jump)
    {
        var tested = jump.Previous;
        while (tested.Previous is not null && (tested.OpCode.Code is Op.Dup or Op.Sub or Op.Ceq || IsConstant(tested)))
            tested = tested.Previous;
        return tested;
    }

    public static bool IsConstant(Instruction instruction) =>
        instruction.OpCode.Code is >= Op.Ldc_I4_M1 and <= Op.Ldc_I4;

    public static bool IsCallOf(Instruction instruction, string name) =>
        (instruction.OpCode.Code == Op.Constrained ? instruction.Next : instruction).Operand is MethodReference called
        && called.Name == name;

    /// <summary>The nearest first.</summary>
    public static IEnumerable<Instruction> Preceding(Instruction instruction, int count)
    {
        for (var before = instruction.Previous; before is not null && count-- > 0; before = before.Previous)
            yield return before;
    }

    /// <summary>Up to the next visible sequence point.</summary>
    public static IEnumerable<Instruction> Following(this MethodCode method, Instruction instruction, int count)
    {
        for (
            var next = instruction.Next;
            next is not null && count-- > 0 && !method.StartsVisibly(next);
            next = next.Next
        )
            yield return next;
    }

    /// <summary>The name of the first method that is called soon behind a jump.</summary>
    public static string? NextCall(this MethodCode method, Instruction jump) =>
        method.Following(jump, 10).Select(next => next.Operand).OfType<MethodReference>().FirstOrDefault()?.Name;
}

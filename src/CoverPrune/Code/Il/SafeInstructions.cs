using Mono.Cecil.Cil;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Code.Il;

/// <summary>The instructions that always go on to one other: they call nothing, cannot throw, and decide nothing.</summary>
internal static class SafeInstructions
{
    /// <param name="body">A method's.</param>
    /// <param name="joins">The instructions that more than one way leads to, where the stack may hold anything.</param>
    /// <returns>In their order.</returns>
    public static IEnumerable<Instruction> In(MethodBody body, IReadOnlySet<Instruction> joins)
    {
        // For the values on top of the stack, whether each is "this", whose fields can always be reached.
        var stack = new Stack<bool>();
        foreach (var instruction in body.Instructions)
        {
            if (joins.Contains(instruction))
                stack.Clear();
            var code = instruction.OpCode.Code;
            var isSafe = code switch
            {
                Op.Ldfld or Op.Ldflda => stack.FirstOrDefault(),
                Op.Stfld => stack.ElementAtOrDefault(1),
                _ => IsPlain(code),
            };
            if (isSafe)
                yield return instruction;
            if (!isSafe || instruction.OpCode.FlowControl == FlowControl.Branch)
            {
                stack.Clear();
                continue;
            }
            for (var count = Pops(instruction.OpCode); count > 0; count--)
                stack.TryPop(out _);
            if (code == Op.Dup)
                stack.Push(false);
            if (instruction.OpCode.StackBehaviourPush != StackBehaviour.Push0)
                stack.Push(code == Op.Ldarg_0 && body.Method.HasThis);
        }
    }

    // Division can throw, a static field can start its type's initializer, and leave can run a finally block.
    private static bool IsPlain(Op code) =>
        code
            is Op.Nop
                or (>= Op.Ldarg_0 and <= Op.Pop)
                or Op.Br
                or Op.Br_S
                or Op.Add
                or Op.Sub
                or Op.Mul
                or (>= Op.And and <= Op.Conv_U8)
                or Op.Conv_U2
                or Op.Conv_U1
                or Op.Conv_I
                or Op.Conv_U
                or Op.Ldstr
                or (>= Op.Ceq and <= Op.Clt_Un)
                or (>= Op.Ldarg and <= Op.Stloc);

    private static int Pops(OpCode code) =>
        code.StackBehaviourPop switch
        {
            StackBehaviour.Pop0 => 0,
            StackBehaviour.Pop1_pop1 or StackBehaviour.Popref_pop1 => 2,
            _ => 1,
        };
}

using System.Collections.Immutable;
using Mono.Cecil.Cil;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Pruning;

/// <summary>
/// The constants on the stack and in locals along one path. Debug code passes each condition through a local, so
/// where an outcome leads shows only by following them. Null stands for any other value.
/// </summary>
internal sealed record KnownValues(ImmutableStack<int?> Stack, ImmutableDictionary<int, int?> Locals)
{
    public static readonly KnownValues None = new([], ImmutableDictionary<int, int?>.Empty);

    public int? Top => Stack.IsEmpty ? null : Stack.Peek();

    public static int? StoredLocal(Instruction instruction) =>
        instruction.OpCode.Code switch
        {
            >= Op.Stloc_0 and <= Op.Stloc_3 and var code => code - Op.Stloc_0,
            Op.Stloc or Op.Stloc_S => ((VariableReference)instruction.Operand).Index,
            _ => null,
        };

    public static int? LoadedLocal(Instruction instruction) =>
        instruction.OpCode.Code switch
        {
            >= Op.Ldloc_0 and <= Op.Ldloc_3 and var code => code - Op.Ldloc_0,
            Op.Ldloc or Op.Ldloc_S => ((VariableReference)instruction.Operand).Index,
            _ => null,
        };

    public KnownValues After(Instruction instruction)
    {
        if (StoredLocal(instruction) is { } stored)
            return new(Popped, Locals.SetItem(stored, Top));
        if (LoadedLocal(instruction) is { } loaded)
            return Push(Locals.GetValueOrDefault(loaded));
        return instruction.OpCode.Code switch
        {
            Op.Nop or Op.Br or Op.Br_S => this,
            Op.Ldnull => Push(0),
            >= Op.Ldc_I4_M1 and <= Op.Ldc_I4_8 and var code => Push(code - Op.Ldc_I4_0),
            Op.Dup => Push(Top),
            Op.Pop or Op.Brtrue or Op.Brtrue_S or Op.Brfalse or Op.Brfalse_S => this with { Stack = Popped },
            Op.Ceq or Op.Cgt_Un when Top is { } right && (this with { Stack = Popped }) is { Top: { } left } rest => (
                rest with
                {
                    Stack = rest.Popped,
                }
            ).Push((instruction.OpCode.Code == Op.Ceq ? left == right : (uint)left > (uint)right) ? 1 : 0),
            // Through its address a local may be given any value.
            _ => instruction.Operand is VariableReference ? None : this with { Stack = [] },
        };
    }

    private ImmutableStack<int?> Popped => Stack.IsEmpty ? Stack : Stack.Pop();

    private KnownValues Push(int? value) => this with { Stack = Stack.Push(value) };
}

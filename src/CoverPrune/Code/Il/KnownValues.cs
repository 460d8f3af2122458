using System.Collections.Immutable;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Code.Il;

/// <summary>
/// The constants on the stack and in locals along one path. Debug code passes each condition through a local, so
/// where an outcome leads shows only by following them. Null stands for any other value.
/// </summary>
/// <example>
/// <code><![CDATA[
/// if (a > 0 && b > 0)     0b  ldc 0         the stack holds 0
///                         0c  stloc t       t holds 0
///                         0d  ldloc t       the stack holds 0
///                         0e  brfalse 16    so this must jump
/// ]]></code>
/// A path that arrives at 0c with the result of a comparison knows nothing, and may go either way at 0e.
/// </example>
internal sealed record KnownValues(ImmutableStack<int?> Stack, ImmutableDictionary<string, int?> Locals)
{
    public static readonly KnownValues None = new([], ImmutableDictionary<string, int?>.Empty);

    // Some value other than zero or null.
    private const int Set = int.MinValue;

    public int? Top => Stack.IsEmpty ? null : Stack.Peek();

    /// <summary>The local that is stored to. An async method in Debug keeps its temporaries in fields.</summary>
    public static string? Stored(Instruction instruction) =>
        instruction.OpCode.Code switch
        {
            >= Op.Stloc_0 and <= Op.Stloc_3 and var code => $"V_{code - Op.Stloc_0}",
            Op.Stloc or Op.Stloc_S or Op.Stfld => Slot(instruction),
            _ => null,
        };

    public static string? Loaded(Instruction instruction) =>
        instruction.OpCode.Code switch
        {
            >= Op.Ldloc_0 and <= Op.Ldloc_3 and var code => $"V_{code - Op.Ldloc_0}",
            Op.Ldloc or Op.Ldloc_S or Op.Ldfld => Slot(instruction),
            _ => null,
        };

    /// <summary>What taking a path of a branch tells about the local that it tested.</summary>
    public static KnownValues Taking(Instruction branch, int path)
    {
        var tested = Loaded(branch.Previous)
            ?? (branch.Previous.Previous?.OpCode.Code == Op.Dup ? Stored(branch.Previous) : null);
        return tested is not null && JumpsIfSet(branch) is { } ifSet
            ? None with
            {
                Locals = None.Locals.Add(tested, ifSet == (path == 1) ? Set : 0),
            }
            : None;
    }

    /// <summary>Null unless the branch tests one value against zero or null.</summary>
    public static bool? JumpsIfSet(Instruction branch) =>
        branch.OpCode.Code switch
        {
            Op.Brtrue or Op.Brtrue_S or Op.Endfilter => true,
            Op.Brfalse or Op.Brfalse_S => false,
            _ => null,
        };

    /// <summary>The way that a jump must go with these values. Null if they leave it open.</summary>
    public Edge? EdgeOf(Instruction jump) =>
        JumpsIfSet(jump) is { } ifSet && Top is { } known ? new Edge(jump, ifSet == (known != 0) ? 1 : 0) : null;

    public KnownValues After(Instruction instruction)
    {
        if (Stored(instruction) is { } stored)
            return new([], Locals.SetItem(stored, Top));
        if (Loaded(instruction) is { } loaded)
            return (instruction.OpCode.Code == Op.Ldfld ? this with { Stack = Popped } : this).Push(
                Locals.GetValueOrDefault(loaded)
            );
        return instruction.OpCode.Code switch
        {
            Op.Nop or Op.Br or Op.Br_S => this,
            Op.Ldnull => Push(0),
            >= Op.Ldc_I4_M1 and <= Op.Ldc_I4_8 and var code => Push(code - Op.Ldc_I4_0),
            Op.Dup => Push(Top),
            Op.Ceq or Op.Cgt_Un when Top is 0 && (this with { Stack = Popped }) is { Top: { } left } rest => (
                rest with
                {
                    Stack = rest.Popped,
                }
            ).Push((instruction.OpCode.Code == Op.Ceq ? left == 0 : left != 0) ? 1 : 0),
            // Through its address a local may be given any value.
            _ => Slot(instruction) is null ? this with { Stack = [] } : None,
        };
    }

    private static string? Slot(Instruction instruction) =>
        instruction.Operand switch
        {
            VariableReference local => $"V_{local.Index}",
            FieldReference { Name: ['<', '>', 's' or '7', ..] } temporary => temporary.Name,
            _ => null,
        };

    private ImmutableStack<int?> Popped => Stack.IsEmpty ? Stack : Stack.Pop();

    private KnownValues Push(int? value) => this with { Stack = Stack.Push(value) };
}

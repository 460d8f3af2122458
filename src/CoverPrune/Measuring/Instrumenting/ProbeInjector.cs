using CoverPrune.Code.Binaries;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>The <see cref="ProbeRuntime"/> within one assembly, and the probes that use it.</summary>
internal class ProbeInjector
{
    private readonly FieldDefinition? increment;

    public ProbeInjector(ModuleDefinition module, bool countsHits)
    {
        (Module, Code) = (module, new ModuleCode(module));
        Hits = Code.AddField(Binary.HitsField);
        increment = countsHits ? Code.AddField("<CoverPrune>increment") : null;
    }

    /// <summary>The bytes that each probe has in the file.</summary>
    public int SlotSize => increment is null ? 1 : sizeof(long);

    protected ModuleDefinition Module { get; }

    protected ModuleCode Code { get; }

    protected FieldDefinition Hits { get; }

    /// <summary>Comes before the probes of each method.</summary>
    public virtual void Begin(MethodDefinition method, int firstSlot) { }

    /// <summary>
    /// Notes that control came by. It writes only once, since threads that keep writing to one cache line slow each
    /// other down severalfold.
    /// </summary>
    public Instruction[] Mark(int slot)
    {
        var end = Instruction.Create(OpCodes.Nop);
        return
        [
            .. Address(slot),
            Instruction.Create(OpCodes.Ldind_U1),
            Instruction.Create(OpCodes.Brtrue_S, end),
            .. Address(slot),
            Instruction.Create(OpCodes.Ldc_I4_1),
            Instruction.Create(OpCodes.Stind_I1),
            end,
        ];
    }

    /// <summary>Notes how often, if hits are counted.</summary>
    public Instruction[] Count(int slot)
    {
        if (increment is null)
            return Mark(slot);
        var number = Module.TypeSystem.Int64;
        var signature = new CallSite(number) { Parameters = { new ParameterDefinition(new ByReferenceType(number)) } };
        return
        [
            .. Address(slot),
            Instruction.Create(OpCodes.Ldsfld, increment),
            Instruction.Create(OpCodes.Calli, signature),
            Instruction.Create(OpCodes.Pop),
        ];
    }

    /// <summary>Has the module's initializer open the file.</summary>
    public virtual void Finish(int slots)
    {
        var copies = Code.Copy(typeof(ProbeRuntime));
        Code.Initialize([
            Instruction.Create(OpCodes.Ldstr, ModuleCode.Placeholder),
            Instruction.Create(OpCodes.Ldc_I4, slots * SlotSize),
            Instruction.Create(OpCodes.Call, copies[nameof(ProbeRuntime.Open)]),
            Instruction.Create(OpCodes.Stsfld, Hits),
            .. increment is null
                ? Array.Empty<Instruction>()
                :
                [
                    Instruction.Create(OpCodes.Call, copies[nameof(ProbeRuntime.Increment)]),
                    Instruction.Create(OpCodes.Stsfld, increment),
                ],
        ]);
    }

    protected virtual Instruction[] Address(int slot) =>
        [
            Instruction.Create(OpCodes.Ldsfld, Hits),
            Instruction.Create(OpCodes.Ldc_I4, slot * SlotSize),
            Instruction.Create(OpCodes.Add),
        ];
}

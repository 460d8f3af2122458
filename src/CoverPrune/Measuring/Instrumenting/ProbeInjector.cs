using System.Diagnostics;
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
        IsOptimized = module.Assembly?.CustomAttributes.Any(TurnsOffOptimization) != true;
        Hits = Code.AddField(Binary.HitsField);
        increment = countsHits ? Code.AddField("<CoverPrune>increment") : null;
    }

    /// <summary>The bytes that each probe has in the file.</summary>
    public int SlotSize => increment is null ? 1 : sizeof(long);

    /// <summary>False for a Debug build, whose IL the JIT translates as it stands.</summary>
    public bool IsOptimized { get; }

    protected ModuleDefinition Module { get; }

    protected ModuleCode Code { get; }

    protected FieldDefinition Hits { get; }

    /// <summary>Comes before the probes of each method.</summary>
    public virtual void Begin(MethodDefinition method, int firstSlot) { }

    /// <summary>
    /// Notes that control came by, and goes on. It writes only once, since threads that keep writing to one cache line
    /// slow each other down severalfold.
    /// </summary>
    /// <param name="slot">Where.</param>
    /// <param name="next">The instruction that follows it.</param>
    /// <param name="cold">If given, takes the part that writes.</param>
    public Instruction[] Mark(int slot, Instruction next, List<Instruction>? cold)
    {
        Instruction[] read = [.. Address(slot), Instruction.Create(OpCodes.Ldind_U1)];
        Instruction[] write =
        [
            .. Address(slot),
            Instruction.Create(OpCodes.Ldc_I4_1),
            Instruction.Create(OpCodes.Stind_I1),
        ];
        if (cold is null)
            return [.. read, Instruction.Create(OpCodes.Brtrue, next), .. write];
        cold.AddRange([.. write, Instruction.Create(OpCodes.Br, next)]);
        return [.. read, Instruction.Create(OpCodes.Brfalse, write[0])];
    }

    /// <summary>Notes how often, if hits are counted.</summary>
    public Instruction[] Count(int slot, Instruction next, List<Instruction>? cold)
    {
        if (increment is null)
            return Mark(slot, next, cold);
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

    /// <summary>Without optimization, the JIT folds a constant into an address only if it is as wide as a pointer.</summary>
    protected Instruction[] Plus(int offset) =>
        offset == 0 ? []
        : IsOptimized ? [Instruction.Create(OpCodes.Ldc_I4, offset), Instruction.Create(OpCodes.Add)]
        :
        [
            Instruction.Create(OpCodes.Ldc_I8, (long)offset),
            Instruction.Create(OpCodes.Conv_I),
            Instruction.Create(OpCodes.Add),
        ];

    protected virtual Instruction[] Address(int slot) =>
        [Instruction.Create(OpCodes.Ldsfld, Hits), .. Plus(slot * SlotSize)];

    // The attribute's value is two bytes of prolog, and then the modes.
    private static bool TurnsOffOptimization(CustomAttribute attribute) =>
        attribute.AttributeType.Name == nameof(DebuggableAttribute)
        && attribute.GetBlob() is [_, _, _, var modes, ..]
        && ((DebuggableAttribute.DebuggingModes)(modes << 8)).HasFlag(
            DebuggableAttribute.DebuggingModes.DisableOptimizations
        );
}

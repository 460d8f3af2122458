using System.Text;
using CoverPrune.Code.Binaries;
using CoverPrune.Platform;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>
/// The <see cref="ProbeRuntime"/> within one assembly, and the probes that use it. All of it goes into the
/// <c>&lt;Module&gt;</c> type, which reflection does not list.
/// </summary>
internal sealed class ProbeInjector
{
    // Each run writes the path of its own file over this, so a process needs nothing from its environment.
    private static readonly string Placeholder = "CoverPrune: the file of hits".PadRight(1024);

    private readonly ModuleDefinition module;
    private readonly FieldDefinition hits;
    private readonly FieldDefinition? increment;

    public ProbeInjector(ModuleDefinition module, bool countsHits)
    {
        this.module = module;
        hits = AddField(Binary.HitsField);
        increment = countsHits ? AddField("<CoverPrune>increment") : null;
    }

    /// <summary>The bytes that each probe has in the file.</summary>
    public int SlotSize => increment is null ? 1 : sizeof(long);

    private TypeDefinition Home => module.Types[0];

    /// <summary>An instrumented assembly that records to this file.</summary>
    public static byte[] RecordingTo(string path, byte[] image)
    {
        if (path.Length > Placeholder.Length)
            throw new InputException($"The path of the temporary folder is too long: {path}");
        byte[] copy = [.. image];
        var place = image.AsSpan().IndexOf(Encoding.Unicode.GetBytes(Placeholder));
        Encoding.Unicode.GetBytes(path.PadRight(Placeholder.Length), copy.AsSpan(place));
        return copy;
    }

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
        var number = module.TypeSystem.Int64;
        var signature = new CallSite(number) { Parameters = { new ParameterDefinition(new ByReferenceType(number)) } };
        return
        [
            .. Address(slot),
            Instruction.Create(OpCodes.Ldsfld, increment),
            Instruction.Create(OpCodes.Calli, signature),
            Instruction.Create(OpCodes.Pop),
        ];
    }

    /// <summary>Has the module's initializer open the file, ahead of any initializer of its own.</summary>
    public void Finish(int slots)
    {
        // Every probe names this type, and architecture tests allow a layer its own namespace and System. The runtime
        // knows the type by its row, whatever it is called.
        Home.Namespace = nameof(System);
        var copies = CopyRecorder();
        Instruction[] setUp =
        [
            Instruction.Create(OpCodes.Ldstr, Placeholder),
            Instruction.Create(OpCodes.Ldc_I4, slots * SlotSize),
            Instruction.Create(OpCodes.Call, copies[nameof(ProbeRuntime.Open)]),
            Instruction.Create(OpCodes.Stsfld, hits),
            .. increment is null
                ? Array.Empty<Instruction>()
                :
                [
                    Instruction.Create(OpCodes.Call, copies[nameof(ProbeRuntime.Increment)]),
                    Instruction.Create(OpCodes.Stsfld, increment),
                ],
        ];
        var initializer = Home.Methods.FirstOrDefault(method => method.Name == ".cctor");
        if (initializer is null)
        {
            initializer = AddMethod(".cctor", module.TypeSystem.Void);
            initializer.Attributes |= MethodAttributes.SpecialName | MethodAttributes.RTSpecialName;
            initializer.Body.Instructions.Add(Instruction.Create(OpCodes.Ret));
        }
        foreach (var (index, instruction) in setUp.Index())
            initializer.Body.Instructions.Insert(index, instruction);
    }

    private Instruction[] Address(int slot) =>
        [
            Instruction.Create(OpCodes.Ldsfld, hits),
            Instruction.Create(OpCodes.Ldc_I4, slot * SlotSize),
            Instruction.Create(OpCodes.Add),
        ];

    // Read-only, so that optimized code has the address as a constant.
    private FieldDefinition AddField(string name)
    {
        var field = new FieldDefinition(
            name,
            FieldAttributes.Assembly | FieldAttributes.Static | FieldAttributes.InitOnly,
            module.TypeSystem.IntPtr
        );
        Home.Fields.Add(field);
        return field;
    }

    private MethodDefinition AddMethod(string name, TypeReference result)
    {
        var method = new MethodDefinition(
            name,
            MethodAttributes.Private | MethodAttributes.Static | MethodAttributes.HideBySig,
            result
        );
        Home.Methods.Add(method);
        return method;
    }

    private Dictionary<string, MethodDefinition> CopyRecorder()
    {
        using var tool = ModuleDefinition.ReadModule(typeof(ProbeRuntime).Assembly.Location);
        // Importing then finds each type's assembly among the references that the module has already.
        var core = (AssemblyNameReference)module.TypeSystem.CoreLibrary;
        foreach (var reference in tool.AssemblyReferences)
            (reference.Name, reference.Version, reference.Culture, reference.PublicKeyToken, reference.IsRetargetable) =
                (core.Name, core.Version, core.Culture, core.PublicKeyToken, core.IsRetargetable);
        var originals = tool.GetType(typeof(ProbeRuntime).FullName).Methods;
        var copies = originals.ToDictionary(
            method => method.Name,
            method => AddMethod($"<CoverPrune>{method.Name}", module.ImportReference(method.ReturnType))
        );
        foreach (var original in originals)
            Copy(original, copies[original.Name], copies);
        return copies;
    }

    private void Copy(MethodDefinition original, MethodDefinition copy, Dictionary<string, MethodDefinition> copies)
    {
        copy.Body.InitLocals = true;
        foreach (var parameter in original.Parameters)
            copy.Parameters.Add(new ParameterDefinition(module.ImportReference(parameter.ParameterType)));
        foreach (var local in original.Body.Variables)
            copy.Body.Variables.Add(new VariableDefinition(module.ImportReference(local.VariableType)));
        foreach (var instruction in original.Body.Instructions)
        {
            instruction.Operand = instruction.Operand switch
            {
                MethodDefinition own => copies[own.Name],
                MethodReference method => module.ImportReference(method),
                FieldReference field => module.ImportReference(field),
                TypeReference type => module.ImportReference(type),
                var other => other,
            };
            copy.Body.Instructions.Add(instruction);
        }
        foreach (var handler in original.Body.ExceptionHandlers)
        {
            handler.CatchType = handler.CatchType is { } caught ? module.ImportReference(caught) : null;
            copy.Body.ExceptionHandlers.Add(handler);
        }
    }
}

using System.Globalization;
using CoverPrune.Recorder;
using Mono.Cecil;
using Mono.Cecil.Cil;
using static Mono.Cecil.Cil.Instruction;

namespace CoverPrune.Measuring.Instrumenting.Tracking;

/// <summary>
/// Probes that record for each test. A method asks <see cref="Scopes"/> for the address of its probes when it starts, so a
/// probe is still one store.
/// </summary>
/// <example>
/// <code>
/// opened = Open(method, kind, this);     only in a test assembly, as is the try
/// probes = Enter(method, size);
/// try { ...; probes[2] = 1; ...; result = the task that it returns; }
/// finally { Close(opened, result); }
/// </code>
/// </example>
internal sealed class TrackingInjector : ProbeInjector
{
    private const MethodImplAttributes RuntimeAsync = (MethodImplAttributes)0x2000;

    private readonly Dictionary<MethodDefinition, VariableDefinition> addresses = [];
    private readonly FieldDefinition first;
    private readonly FieldDefinition enter;
    private readonly FieldDefinition open;
    private readonly FieldDefinition close;
    private (VariableDefinition Address, int FirstSlot) probes;

    public TrackingInjector(ModuleDefinition module)
        : base(module, countsHits: false)
    {
        first = Code.AddField("<CoverPrune>first", Types.Int32);
        (enter, open, close) = (
            Code.AddField("<CoverPrune>enter"),
            Code.AddField("<CoverPrune>open"),
            Code.AddField("<CoverPrune>close")
        );
    }

    private TypeSystem Types => Module.TypeSystem;

    /// <summary>An instrumented assembly that records into this folder.</summary>
    public static byte[] RecordingTo(string folder, int allMethods, int firstMethod, byte[] image) =>
        ModuleCode.With(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{folder}\n{typeof(Scopes).Assembly.Location}\n{allMethods}\n{firstMethod}"
            ),
            image
        );

    public override void Begin(MethodDefinition method, int firstSlot) =>
        probes = (addresses[method] = Local(method.Body, Types.IntPtr), firstSlot);

    /// <summary>Comes after the method's probes, if it has any.</summary>
    /// <param name="method">Any method with code.</param>
    /// <param name="number">Its place in the assembly's outline.</param>
    /// <param name="size">How many slots it has.</param>
    /// <param name="kind">The scope that it opens, if any.</param>
    public void Track(MethodDefinition method, int number, int size, ScopeKind? kind)
    {
        var body = method.Body;
        Instruction[] start =
        [
            .. Numbers(number, size),
            .. Call(enter, Types.IntPtr, Types.Int32, Types.Int32),
            addresses.TryGetValue(method, out var address) ? Create(OpCodes.Stloc, address) : Create(OpCodes.Pop),
        ];
        List<Instruction> code = kind is { } opened
            ? InAScope(method, number, opened, start)
            : [.. start, .. body.Instructions];
        body.Instructions.Clear();
        code.ForEach(body.Instructions.Add);
    }

    public override void Finish(int slots)
    {
        var copies = Code.Copy(typeof(TrackingRuntime));
        var memory = Code.AddMethod("<CoverPrune>EnterNothing", Types.IntPtr);
        memory.Parameters.Add(new ParameterDefinition(Types.Int32));
        memory.Parameters.Add(new ParameterDefinition(Types.Int32));
        memory.Body.Instructions.Add(Create(OpCodes.Ldsfld, Hits));
        memory.Body.Instructions.Add(Create(OpCodes.Ret));
        Code.Initialize([
            Create(OpCodes.Ldc_I4, slots),
            Create(OpCodes.Call, copies[nameof(TrackingRuntime.Memory)]),
            Create(OpCodes.Stsfld, Hits),
            Create(OpCodes.Ldstr, ModuleCode.Placeholder),
            Create(OpCodes.Call, copies[nameof(TrackingRuntime.FirstMethod)]),
            Create(OpCodes.Stsfld, first),
            .. Connect(enter, nameof(Scopes.Enter), memory),
            .. Connect(open, nameof(Scopes.Open), copies[nameof(TrackingRuntime.OpenNothing)]),
            .. Connect(close, nameof(Scopes.Close), copies[nameof(TrackingRuntime.CloseNothing)]),
        ]);

        Instruction[] Connect(FieldDefinition field, string name, MethodDefinition standIn) =>
            [
                Create(OpCodes.Ldstr, ModuleCode.Placeholder),
                Create(OpCodes.Ldstr, name),
                Create(OpCodes.Ldftn, standIn),
                Create(OpCodes.Call, copies[nameof(TrackingRuntime.Connect)]),
                Create(OpCodes.Stsfld, field),
            ];
    }

    protected override Instruction[] Address(int slot) =>
        [Create(OpCodes.Ldloc, probes.Address), .. Plus(slot - probes.FirstSlot)];

    private static VariableDefinition Local(MethodBody body, TypeReference type)
    {
        body.Variables.Add(new VariableDefinition(type));
        return body.Variables[^1];
    }

    private static Instruction[] Call(FieldDefinition address, TypeReference result, params TypeReference[] parameters)
    {
        var signature = new CallSite(result);
        foreach (var parameter in parameters)
            signature.Parameters.Add(new ParameterDefinition(parameter));
        return [Create(OpCodes.Ldsfld, address), Create(OpCodes.Calli, signature)];
    }

    // Under the runtime async of .NET 11, the code returns what its task is to hold.
    private static TypeReference? ReturnedBy(MethodDefinition method) =>
        method.ImplAttributes.HasFlag(RuntimeAsync) ? (method.ReturnType as GenericInstanceType)?.GenericArguments[0]
        : method.ReturnType.GetElementType().MetadataType == MetadataType.Void && !method.ReturnType.IsPointer ? null
        : method.ReturnType;

    private static Instruction[] ResultOf(MethodDefinition method, VariableDefinition? value) =>
        value
            is {
                VariableType:
                { Namespace: "System.Threading.Tasks", Name: "Task" or "Task`1" or "ValueTask" or "ValueTask`1" } type
            }
            ? [Create(OpCodes.Ldloc, value), Create(OpCodes.Box, type)]
            :
            [
                Create(
                    OpCodes.Ldstr,
                    method.CustomAttributes.Any(attribute =>
                        attribute.AttributeType.Name == "AsyncStateMachineAttribute"
                    )
                        ? LogFormat.Endless
                        : ""
                ),
            ];

    private Instruction[] Numbers(int method, int second) =>
        [
            Create(OpCodes.Ldsfld, first),
            Create(OpCodes.Ldc_I4, method),
            Create(OpCodes.Add),
            Create(OpCodes.Ldc_I4, second),
        ];

    private List<Instruction> InAScope(MethodDefinition method, int number, ScopeKind kind, Instruction[] start)
    {
        var body = method.Body;
        var (opened, result) = (Local(body, Types.Object), Local(body, Types.Object));
        var value = ReturnedBy(method) is { } type ? Local(body, type) : null;
        Instruction[] end = value is null ? [Create(OpCodes.Ret)] : [Create(OpCodes.Ldloc, value), Create(OpCodes.Ret)];
        Instruction[] returning =
        [
            .. ResultOf(method, value),
            Create(OpCodes.Stloc, result),
            Create(OpCodes.Leave, end[0]),
        ];
        Instruction[] closing =
        [
            Create(OpCodes.Ldloc, opened),
            Create(OpCodes.Ldloc, result),
            .. Call(close, Types.Void, Types.Object, Types.Object),
            Create(OpCodes.Endfinally),
        ];
        List<Instruction> code =
        [
            .. Numbers(number, (int)kind),
            Create(kind != ScopeKind.Support && method.HasThis ? OpCodes.Ldarg_0 : OpCodes.Ldnull),
            .. Call(open, Types.Object, Types.Int32, Types.Int32, Types.Object),
            Create(OpCodes.Stloc, opened),
            .. start,
        ];
        foreach (var instruction in body.Instructions)
        {
            ProbeWriter.Lengthen(instruction);
            code.Add(instruction);
            if (instruction.OpCode != OpCodes.Ret)
                continue;
            (instruction.OpCode, instruction.Operand) = (value is null ? OpCodes.Nop : OpCodes.Stloc, value);
            code.Add(Create(OpCodes.Br, returning[0]));
        }
        foreach (var handler in body.ExceptionHandlers)
            handler.HandlerEnd ??= returning[0];
        body.InitLocals = true;
        body.ExceptionHandlers.Add(
            new ExceptionHandler(ExceptionHandlerType.Finally)
            {
                TryStart = start[0],
                TryEnd = closing[0],
                HandlerStart = closing[0],
                HandlerEnd = end[0],
            }
        );
        return [.. code, .. returning, .. closing, .. end];
    }
}

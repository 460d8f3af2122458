using CoverPrune.Code.Binaries;
using CoverPrune.Code.Il;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Measuring.Instrumenting.Tracking;

/// <summary>
/// Reads from a method's IL what it calls, and whether it may leave a result behind for later callers. It goes by names
/// and has no data flow, so it finds too much rather than too little. That only runs more tests.
/// </summary>
internal sealed class MethodFacts
{
    /// <summary>The key of any call of a delegate.</summary>
    public static readonly int DelegateCall = Number("Invoke");

    private static readonly string[] Writing =
    [
        "set_",
        "Add",
        "TryAdd",
        "GetOr",
        "Insert",
        "Enqueue",
        "Push",
        "Set",
        "TrySet",
        "Register",
        "TryUpdate",
        "Append",
        "Union",
        "Load",
        "Put",
    ];
    private static readonly string[] Caching =
    [
        "GetOrAdd",
        "GetOrCreate",
        "AddOrUpdate",
        "EnsureInitialized",
        "CompareExchange",
    ];
    private static readonly string[] Everyday =
    [
        "ToString",
        "Equals",
        "GetHashCode",
        "CompareTo",
        "Compare",
        "GetEnumerator",
        "MoveNext",
        "get_Current",
        "Dispose",
        "TryFormat",
    ];
    private static readonly string[] AfterTests = ["Dispose", "Cleanup", "TearDown", "After"];

    private readonly MethodDefinition method;
    private readonly List<MethodReference> calls;
    private readonly List<Access> accesses;

    public MethodFacts(MethodDefinition method)
    {
        this.method = method;
        calls = [.. method.Body.Instructions.Select(instruction => instruction.Operand).OfType<MethodReference>()];
        accesses =
        [
            .. method
                .Body.Instructions.Select(AccessBy)
                .OfType<Access>()
                .Where(access => !MethodIds.IsMade(access.Owner)),
        ];
    }

    public int[] Keys =>
        [
            KeyOf(method),
            .. MethodIds.IsMade(method.DeclaringType) && method.IsVirtual ? [Number(method.DeclaringType.FullName)]
            : method.IsVirtual ? [VirtualKeyOf(method)]
            : MethodIds.IsMade(method.DeclaringType) || method.Name.StartsWith('<') ? [DelegateCall]
            : Array.Empty<int>(),
        ];

    /// <summary>To touch a state machine is to call it.</summary>
    public int[] Calls =>
        [
            .. calls
                .SelectMany(call =>
                    call.Name == "Invoke" ? [KeyOf(call), VirtualKeyOf(call), DelegateCall]
                    : call.HasThis ? [KeyOf(call), VirtualKeyOf(call)]
                    : new[] { KeyOf(call) }
                )
                .Concat(
                    method
                        .Body.Instructions.Select(instruction =>
                            (instruction.Operand as MemberReference)?.DeclaringType?.GetElementType()
                        )
                        .Where(type => type is not null && type != method.DeclaringType && MethodIds.IsMade(type))
                        .Select(type => Number(type!.FullName))
                )
                .Distinct(),
        ];

    public int[] Uses => Numbers(Statics.Select(access => access.Owner).Append(MethodIds.HomeOf(method.DeclaringType)));

    public int[] Fills =>
        Numbers([
            .. Statics.Where(access => access.IsWrite || IsChanged(access.Type)).Select(access => access.Owner),
            .. method is { IsConstructor: true, IsStatic: true }
                ? [method.DeclaringType]
                : Array.Empty<TypeReference>(),
        ]);

    public Traits Traits =>
        If(method.IsStatic, Traits.Static)
        | If(method.IsConstructor, Traits.Constructor)
        | If(!MethodIds.HomeOf(method.DeclaringType).IsValueType && Remembers, Traits.Remembers)
        | If(method.Body.Instructions.Any(ControlFlow.IsJump), Traits.Decides)
        | If(
            Marks
                .Append(method.Name)
                .Any(name => AfterTests.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase))),
            Traits.TearsDown
        )
        | If(!Marks.Any(), Traits.Plain)
        | If(method is { IsStatic: true, HasParameters: true } && Starts(method.Name, Writing), Traits.IsFed)
        | If(Everyday.Contains(method.Name.Split('.')[^1]), Traits.Everyday);

    private IEnumerable<string> Marks =>
        method
            .CustomAttributes.Where(attribute =>
                !attribute.AttributeType.Namespace.StartsWith(nameof(System), StringComparison.Ordinal)
            )
            .Select(attribute => attribute.AttributeType.Name);

    private IEnumerable<Access> Statics => accesses.Where(access => access.IsStatic);

    private bool Remembers =>
        calls.Exists(call =>
            Starts(call.Name, Caching) || call.DeclaringType.Name.Contains("Lazy", StringComparison.Ordinal)
        )
        || (
            calls.Exists(call => call.Name is "TryGetValue" or "ContainsKey")
            && calls.Exists(call => call.Name is "Add" or "TryAdd" or "set_Item")
            && accesses.Exists(access =>
                calls.Exists(call =>
                    call.Name is "TryGetValue" or "ContainsKey"
                    && (
                        call.DeclaringType.Name == access.Type.Name || call.DeclaringType.Name == "I" + access.Type.Name
                    )
                )
            )
        )
        || (
            !method.IsConstructor
            && accesses
                .Where(access => access is { IsStatic: false, IsWrite: false } && IsTested(access.Instruction))
                .Select(access => access.Name)
                .Intersect(accesses.Where(access => access.IsWrite).Select(access => access.Name))
                .Any()
        );

    /// <summary>A hash that is the same in every process.</summary>
    public static int Number(string name) =>
        unchecked((int)name.Aggregate(2166136261u, (hash, letter) => (hash ^ letter) * 16777619u));

    private static int KeyOf(MethodReference call) =>
        Number($"{call.DeclaringType.GetElementType().FullName}::{call.Name}/{call.Parameters.Count}");

    private static int VirtualKeyOf(MethodReference call) =>
        Number($"{call.Name.Split('.')[^1]}/{call.Parameters.Count}");

    private static int[] Numbers(IEnumerable<TypeReference> types) =>
        [
            .. types
                .Select(type => type.GetElementType())
                .Where(type =>
                    !MethodIds.IsMade(type) && !type.FullName.StartsWith("System.", StringComparison.Ordinal)
                )
                .Select(type => Number(type.FullName))
                .Distinct(),
        ];

    private static bool Starts(string name, string[] starts) =>
        starts.Any(start => name.StartsWith(start, StringComparison.Ordinal));

    private static Traits If(bool holds, Traits traits) => holds ? traits : Traits.None;

    // A property stands for the field behind it.
    private static Access? AccessBy(Instruction instruction) =>
        instruction.Operand switch
        {
            FieldReference field when instruction.OpCode.Code != Op.Ldtoken => new Access(
                instruction,
                field.DeclaringType,
                field.Name,
                field.FieldType,
                IsStatic: instruction.OpCode.Code is Op.Ldsfld or Op.Ldsflda or Op.Stsfld,
                IsWrite: instruction.OpCode.Code is Op.Stfld or Op.Stsfld
                    || (instruction.OpCode.Code == Op.Ldsflda && field is not FieldDefinition { IsInitOnly: true })
            ),
            MethodReference { Name: ['g' or 's', 'e', 't', '_', ..] } call => new Access(
                instruction,
                call.DeclaringType,
                call.Name[4..],
                call.ReturnType,
                !call.HasThis,
                IsWrite: call.Name[0] == 's'
            ),
            _ => null,
        };

    // Against null, zero or false, as Debug and Release code do it, and as nullable values are.
    private static bool IsTested(Instruction load)
    {
        var next = load.Next;
        while (
            next
                is {
                        OpCode.Code: Op.Dup
                            or Op.Ldnull
                            or Op.Ldc_I4_0
                            or Op.Ceq
                            or Op.Cgt_Un
                            or Op.Box
                            or Op.Ldloc_S
                            or Op.Ldloca_S
                            or Op.Stloc_S
                            or (>= Op.Ldloc_0 and <= Op.Stloc_3)
                    }
                    or {
                        Operand: MethodReference
                        {
                            Name: "get_HasValue"
                                or "get_Count"
                                or "GetValueOrDefault"
                                or "IsNullOrEmpty"
                                or "op_Equality"
                                or "op_Inequality"
                        }
                    }
        )
            next = next.Next;
        return next is { OpCode.Code: Op.Brtrue or Op.Brtrue_S or Op.Brfalse or Op.Brfalse_S };
    }

    /// <summary>Whether the method may change an object of this type, directly or through an interface or an extension.</summary>
    private bool IsChanged(TypeReference type) =>
        type.IsArray
            ? method.Body.Instructions.Any(instruction =>
                instruction.OpCode.Code is (>= Op.Stelem_I and <= Op.Stelem_Ref) or Op.Stelem_Any
            )
            : !type.IsValueType
                && type.MetadataType != MetadataType.String
                && calls.Exists(call =>
                    (
                        call.DeclaringType.Name == type.Name
                        || call.DeclaringType.Name is ['I', >= 'A' and <= 'Z', ..]
                        || call.DeclaringType.Name.EndsWith("Extensions", StringComparison.Ordinal)
                    )
                    && (
                        Starts(call.Name, Writing) || call.DeclaringType.Name.Contains("Lazy", StringComparison.Ordinal)
                    )
                );

    private sealed record Access(
        Instruction Instruction,
        TypeReference Owner,
        string Name,
        TypeReference Type,
        bool IsStatic,
        bool IsWrite
    );
}

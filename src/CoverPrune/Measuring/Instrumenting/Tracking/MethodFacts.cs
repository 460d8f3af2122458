using CoverPrune.Code.Binaries;
using CoverPrune.Code.Il;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Measuring.Instrumenting.Tracking;

/// <summary>
/// Reads from a method's IL whether it may leave a result behind for later callers. It goes by names and has no data flow,
/// so it finds too much rather than too little. That only runs more tests.
/// </summary>
internal sealed class MethodFacts
{
    private const int LongestCondition = 24;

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
    private readonly TypeDefinition home;
    private readonly List<MethodReference> calls;
    private readonly List<Access> accesses;

    public MethodFacts(MethodDefinition method)
    {
        (this.method, home) = (method, MethodIds.HomeOf(method.DeclaringType));
        calls = [.. Code.Select(instruction => instruction.Operand).OfType<MethodReference>()];
        accesses = [.. Code.Select(AccessBy).OfType<Access>().Where(access => !MethodIds.IsMade(access.Owner))];
    }

    public int[] Uses => Numbers(Statics.Select(access => access.Owner).Append(home));

    public int[] Fills =>
        Numbers([
            .. Statics.Where(access => access.IsWrite || IsChanged(access.Type)).Select(access => access.Owner),
            .. method is { IsConstructor: true, IsStatic: true }
                ? [method.DeclaringType]
                : Array.Empty<TypeReference>(),
        ]);

    /// <summary>The instructions that may run only at the first call on an object, since the object then has their result.</summary>
    public List<Instruction> RunOnce =>
        field ??=
            home.IsValueType ? []
            : UsesACache ? [.. Code]
            : method.IsConstructor ? []
            :
            [
                .. accesses
                    .Where(access => access is { IsStatic: false, IsWrite: false } && IsOwn(access.Owner))
                    .SelectMany(GuardedBy)
                    .Distinct(),
            ];

    public Traits Traits =>
        If(method.IsStatic, Traits.Static)
        | If(method.IsConstructor, Traits.Constructor)
        | If(MethodIds.IsPart(method), Traits.Part)
        | If(RunOnce.Count > 0, Traits.Remembers)
        | If(Code.Any(ControlFlow.IsJump), Traits.Decides)
        | If(
            Marks
                .Append(method.Name)
                .Any(name => AfterTests.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase))),
            Traits.TearsDown
        )
        | If(!Marks.Any(), Traits.Plain)
        | If(method is { IsStatic: true, HasParameters: true } && Starts(method.Name, Writing), Traits.IsFed)
        | If(Everyday.Contains(method.Name.Split('.')[^1]), Traits.Everyday);

    private IList<Instruction> Code => method.Body.Instructions;

    private IEnumerable<string> Marks =>
        method
            .CustomAttributes.Where(attribute =>
                !attribute.AttributeType.Namespace.StartsWith(nameof(System), StringComparison.Ordinal)
            )
            .Select(attribute => attribute.AttributeType.Name);

    private IEnumerable<Access> Statics => accesses.Where(access => access.IsStatic);

    private bool UsesACache =>
        calls.Exists(call =>
            Starts(call.Name, Caching) || call.DeclaringType.Name.Contains("Lazy", StringComparison.Ordinal)
        )
        || (
            calls.Exists(call => call.Name is "Add" or "TryAdd" or "set_Item" or "Set")
            && calls.Exists(call =>
                call.Name is "TryGetValue" or "ContainsKey"
                && accesses.Exists(access =>
                    call.DeclaringType.Name.EndsWith(access.Type.Name, StringComparison.Ordinal)
                    || call.DeclaringType.Name == "CacheExtensions"
                )
            )
        );

    private static int[] Numbers(IEnumerable<TypeReference> types) =>
        [
            .. types
                .Select(type => type.GetElementType())
                .Where(type =>
                    !MethodIds.IsMade(type) && !type.FullName.StartsWith("System.", StringComparison.Ordinal)
                )
                .Select(type => CallKeys.Number(type.FullName))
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

    /// <summary>The jump that tests what is loaded against null, zero or false, as Debug and Release code do it. Null if there is none.</summary>
    private static Instruction? TestOf(Instruction load)
    {
        var next = load.Next;
        while (
            next
                is {
                        OpCode.Code: Op.Dup
                            or Op.Ldnull
                            or Op.Ldc_I4_0
                            or Op.Ceq
                            or Op.Cgt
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
                                or "Any"
                                or "GetValueOrDefault"
                                or "IsNullOrEmpty"
                                or "op_Equality"
                                or "op_Inequality"
                        }
                    }
        )
            next = next.Next;
        return next is { OpCode.FlowControl: FlowControl.Cond_Branch, Operand: Instruction } ? next : null;
    }

    // That of a base class in another assembly is not seen as such.
    private bool IsOwn(TypeReference owner)
    {
        for (TypeReference? type = home; type is not null; type = (type as TypeDefinition)?.BaseType?.GetElementType())
        {
            if (type.FullName == owner.GetElementType().FullName)
                return true;
        }
        return false;
    }

    /// <summary>What lies behind a test of this field, if the field is set or filled there and that test can skip it.</summary>
    private IEnumerable<Instruction> GuardedBy(Access load)
    {
        var isCounted =
            load.Instruction.Next.Operand is MethodReference { Name: "get_Count" or "Any" } && IsChanged(load.Type);
        if (
            TestOf(load.Instruction) is not { } test
            || accesses.Find(other =>
                other.Name == load.Name
                && other.Instruction.Offset > test.Offset
                && (
                    isCounted
                    || (other.IsWrite && other.Instruction.Previous.OpCode.Code is not (Op.Ldnull or Op.Ldc_I4_0))
                )
            )
                is not { } store
        )
            return [];
        // The condition may go on, as in "kept is null || isStale". Or its other side returns at once, and all the rest is skipped.
        var skip = From(test)
            .TakeWhile(
                (instruction, index) => index < LongestCondition && instruction.Offset < store.Instruction.Offset
            )
            .Select(instruction =>
                instruction.OpCode.FlowControl is FlowControl.Cond_Branch or FlowControl.Branch
                    ? instruction.Operand as Instruction
                    : null
            )
            .FirstOrDefault(target => target?.Offset > store.Instruction.Offset);
        return skip is not null ? From(test).TakeWhile(instruction => instruction != skip)
            : From(test)
                .TakeWhile(instruction => instruction != test.Operand)
                .Any(instruction => instruction.OpCode.Code is Op.Ret or Op.Leave or Op.Leave_S)
                ? From(test)
            : [];
    }

    private static IEnumerable<Instruction> From(Instruction? first)
    {
        for (var next = first; next is not null; next = next.Next)
            yield return next;
    }

    /// <summary>Whether the method may change an object of this type, directly or through an interface or an extension.</summary>
    private bool IsChanged(TypeReference type) =>
        type.IsArray
            ? Code.Any(instruction => instruction.OpCode.Code is (>= Op.Stelem_I and <= Op.Stelem_Ref) or Op.Stelem_Any)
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

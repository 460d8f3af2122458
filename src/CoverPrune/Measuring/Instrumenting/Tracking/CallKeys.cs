using CoverPrune.Code.Binaries;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace CoverPrune.Measuring.Instrumenting.Tracking;

/// <summary>
/// Names calls and methods by numbers, so that a call may lead to a method if the two have one in common. It needs no other
/// assembly, and so finds too much rather than too little.
/// </summary>
internal sealed class CallKeys(IEnumerable<MethodDefinition> methods)
{
    /// <summary>The key of any call of a delegate.</summary>
    public static readonly int DelegateCall = Number("Invoke");

    private readonly HashSet<int> pointedAt =
    [
        .. methods
            .SelectMany(method => method.Body.Instructions)
            .Where(instruction => instruction.OpCode == OpCodes.Ldftn)
            .Select(instruction => KeyOf((MethodReference)instruction.Operand)),
    ];

    /// <summary>A hash that is the same in every process.</summary>
    public static int Number(string name) =>
        unchecked((int)name.Aggregate(2166136261u, (hash, letter) => (hash ^ letter) * 16777619u));

    /// <summary>To touch a state machine is to call it.</summary>
    public static int[] Of(IEnumerable<Instruction> code, TypeDefinition own) =>
        [
            .. code.Select(instruction => instruction.Operand)
                .OfType<MemberReference>()
                .SelectMany<MemberReference, int>(member =>
                    [
                        .. member is MethodReference call
                            ? call is { HasThis: true, Name: not ".ctor" }
                                ? [KeyOf(call), KeyOf(null, call), call.Name == "Invoke" ? DelegateCall : KeyOf(call)]
                                : new[] { KeyOf(call) }
                            : [],
                        .. member.DeclaringType?.GetElementType() is { } type && type != own && MethodIds.IsMade(type)
                            ? [Number(type.FullName)]
                            : Array.Empty<int>(),
                    ]
                )
                .Distinct(),
        ];

    /// <summary>The first is its own.</summary>
    public int[] Of(MethodDefinition method) =>
        [
            .. Enumerable.Distinct<int>([
                KeyOf(method),
                .. !method.IsVirtual ? []
                : MethodIds.IsMade(method.DeclaringType) ? [Number(method.DeclaringType.FullName)]
                : Ancestors(method.DeclaringType).Select(type => KeyOf(type, method)),
                .. pointedAt.Contains(KeyOf(method)) ? [DelegateCall] : Array.Empty<int>(),
            ]),
        ];

    private static int KeyOf(MethodReference call) =>
        Number($"{call.DeclaringType.GetElementType().FullName}::{call.Name}/{call.Parameters.Count}");

    // An explicit implementation has its interface in its name.
    private static int KeyOf(TypeReference? type, MethodReference call) =>
        Number($"{type?.FullName}::{call.Name.Split('.')[^1]}/{call.Parameters.Count}");

    /// <summary>Null stands for those of a type in another assembly, and so for any.</summary>
    private static IEnumerable<TypeReference?> Ancestors(TypeDefinition type) =>
        type
            .Interfaces.Select(contract => contract.InterfaceType)
            .Append(type.BaseType)
            .OfType<TypeReference>()
            .Select(above => above.GetElementType())
            .SelectMany(above =>
                above is TypeDefinition known
                    ? Ancestors(known).Append(known)
                    : [above.FullName is "System.Object" ? above : null]
            );
}

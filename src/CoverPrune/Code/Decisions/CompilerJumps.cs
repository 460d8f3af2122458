using CoverPrune.Code.Il;
using Mono.Cecil;
using Mono.Cecil.Cil;
using static CoverPrune.Code.Il.NearbyCode;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Code.Decisions;

/// <summary>Knows the jumps that compilers make for themselves, by their IL.</summary>
/// <example>
/// <code><![CDATA[
/// Run(() => Work());     01  ldsfld <>c::<>9__5_0; dup
///                        07  brtrue 20
///                        09  ...make the delegate, and store it in that field
///                        20  call Run
/// ]]></code>
/// The jump at 07 tests a field that no source can name, so it is certainly the compiler's, and no outcome.
/// </example>
internal sealed class CompilerJumps(MethodCode method)
{
    private static readonly string[] StateFields = ["<>1__state", "$State", "pc", "ResumptionPoint"];
    private static readonly string[] OtherFields = ["<>w__disposeMode", "<>x__combinedTokens", "$I", "init@"];
    private static readonly string[] CacheFields = ["<>9__", "<>p__"];
    private static readonly string[] CacheTypes = ["<>O", "<PrivateImplementationDetails>"];

    private readonly Dictionary<string, bool> markers = [];

    private ILookup<string?, Instruction> Stores =>
        field ??= method
            .Body.Instructions.Where(store => KnownValues.Stored(store) is not null)
            .ToLookup(KnownValues.Stored);

    // Where exception regions start and end. No expression of a source reaches across one.
    private List<int> Borders =>
        field ??= [
            .. method
                .Body.ExceptionHandlers.SelectMany(handler =>
                    new[] { handler.TryStart, handler.TryEnd, handler.HandlerStart }
                )
                .OfType<Instruction>()
                .Select(border => border.Offset),
        ];

    // On a dynamic value, += and -= first ask whether the member is an event. These instructions give the answer.
    private HashSet<Instruction> EventTests =>
        field ??= [
            .. method
                .Body.Instructions.Where(made =>
                    made.Operand is MethodReference { Name: "IsEvent", DeclaringType.Name: "Binder" }
                )
                .SelectMany(made => method.Following(made, 12).Where(next => IsCallOf(next, "Invoke")).Take(1))
                .SelectMany(call => LoadsOfWhatIsStored(call.Next).Append(call)),
        ];

    private HashSet<string?> StateSlots =>
        field ??= [
            .. Stores
                .Where(stores => stores.Any(store => store.Previous?.Operand is FieldReference read && IsState(read)))
                .Select(stores => stores.Key),
        ];

    /// <summary>A jump over the filling of a cache, or over the wait for a task that is already done.</summary>
    public bool IsDetour(Instruction jump) =>
        jump.Operand is Instruction
        && Tested(jump) switch
        {
            { Operand: FieldReference field } => IsCache(field),
            { Operand: MethodReference } => Suspends(jump),
            _ => false,
        };

    /// <summary>State machines, awaiters, caches and a filter's test of the type. No source can spell these.</summary>
    public bool IsCertain(Instruction jump) =>
        EventTests.Contains(Tested(jump))
        || IsOfRazor(jump)
        || TestsAHandler(Tested(jump))
        || IsInAFinallyWithoutSource(jump)
        || Tested(jump) switch
        {
            { Operand: FieldReference field } when IsCompilers(field) => true,
            { Operand: MethodReference } => Suspends(jump),
            { OpCode.Code: Op.Isinst } test => method.Body.ExceptionHandlers.Any(handler =>
                handler.FilterStart == test
            ),
            var load => StateSlots.Contains(KnownValues.Loaded(load)),
        };

    /// <summary>Disposal, and the ways out of a <c>try</c> that are put off for an await. They have no source.</summary>
    public bool IsCleanUp(Instruction jump) =>
        method.IsHidden(jump)
        && (
            Borders.Any(border => method.PointOf(jump).Offset < border && border <= jump.Offset)
            || (jump.Previous.OpCode.Code != Op.Dup && method.NextCall(jump) is "Dispose" or "DisposeAsync" or "Exit")
            || method.NextCall(jump) is "Capture"
            || TestsAMarker(jump)
        );

    /// <summary>Whether it tests a temporary that only says which way was taken earlier.</summary>
    public bool TestsAMarker(Instruction jump) => HoldsOnlyConstants(KnownValues.Loaded(Tested(jump)));

    /// <summary>Visual Basic's <c>End Using</c> and <c>End SyncLock</c>, and F#'s <c>typedefof</c>.</summary>
    public bool IsOfOtherLanguages(Instruction jump) =>
        method.NextCall(jump) switch
        {
            "Dispose" or "Exit" => method.At(method.PointOf(jump).Offset) is { OpCode.Code: Op.Nop } start
                && method.Body.ExceptionHandlers.Any(handler => handler.HandlerStart == start),
            "GetGenericTypeDefinition" => Preceding(jump, 6).Any(before => before.OpCode.Code == Op.Ldtoken),
            _ => false,
        };

    // Around a tag helper, Razor checks its dictionary and asks whether it has made its own content.
    private bool IsOfRazor(Instruction jump) =>
        (method.Source is null || method.Razor is not null)
        && method.IsHidden(jump)
        && (
            Preceding(jump, 6)
                .TakeWhile(before => !ControlFlow.IsJump(before))
                .Any(test => IsCallOf(test, "get_IsContentModified") && method.IsHidden(test))
            || method.NextCall(jump) == "InvalidTagHelperIndexerAssignment"
        );

    // The constructor of an interpolation handler may say that no text is wanted.
    private bool TestsAHandler(Instruction load) =>
        KnownValues.Loaded(load) is { } slot
        && method.NameOf(slot) is null
        && Preceding(load, 5)
            .Any(at =>
                at is { Operand: MethodReference { Name: ".ctor" }, Previous.Operand: VariableReference flag }
                && at.Previous.OpCode.Code is Op.Ldloca or Op.Ldloca_S
                && $"V_{flag.Index}" == slot
            );

    // The optimizer uses a temporary again for other values.
    private static IEnumerable<Instruction> LoadsOfWhatIsStored(Instruction store)
    {
        var slot = KnownValues.Stored(store);
        for (var at = store.Next; slot is not null && at is not null && KnownValues.Stored(at) != slot; at = at.Next)
        {
            if (KnownValues.Loaded(at) == slot)
                yield return at;
        }
    }

    private bool IsInAFinallyWithoutSource(Instruction jump) =>
        method.IsHidden(jump)
        && method.Body.ExceptionHandlers.Any(handler =>
            handler.HandlerType == ExceptionHandlerType.Finally
            && method.PointOf(jump).Offset < handler.HandlerStart.Offset
            && handler.HandlerStart.Offset < jump.Offset
            && !(jump.Offset >= handler.HandlerEnd?.Offset)
            && !(method.VisibleAfter(jump)?.Offset < (handler.HandlerEnd?.Offset ?? int.MaxValue))
        );

    private bool Suspends(Instruction jump) =>
        method.IsHidden(jump)
        && method
            .Following(jump, 6)
            .Any(next => next is { OpCode.Code: Op.Stfld, Operand: FieldReference field } && IsState(field));

    private static bool IsState(FieldReference field) =>
        StateFields.Contains(field.Name) && field.DeclaringType.Name.AsSpan().ContainsAny("<$@");

    private static bool IsCompilers(FieldReference field) =>
        IsState(field)
        || OtherFields.Any(start => field.Name.StartsWith(start, StringComparison.Ordinal))
        || IsCache(field);

    private static bool IsCache(FieldReference field) =>
        CacheFields.Any(start => field.Name.StartsWith(start, StringComparison.Ordinal))
        || CacheTypes.Any(start => field.DeclaringType.Name.StartsWith(start, StringComparison.Ordinal));

    // Where paths meet before a store, any value may arrive.
    private bool HoldsOnlyConstants(string? slot)
    {
        if (slot is null || method.NameOf(slot) is not null || !markers.TryAdd(slot, false))
            return slot is not null && markers.GetValueOrDefault(slot);
        return markers[slot] = Stores[slot]
            .All(store =>
                !method.IsJumpedTo(store)
                && store.Previous is { } value
                && (IsConstant(value) || HoldsOnlyConstants(KnownValues.Loaded(value)))
            );
    }
}

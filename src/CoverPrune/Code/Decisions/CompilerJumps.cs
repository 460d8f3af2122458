using CoverPrune.Code.Il;
using Mono.Cecil;
using Mono.Cecil.Cil;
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

    private bool PageSpellsText =>
        Array.Exists(
            ["?.ToString(", "?? \"\"", "?? string.Empty", "?? String.Empty"],
            method.Source!.File.Content.Contains
        );

    // The calls that run a site which Binder.IsEvent has made.
    private HashSet<Instruction> EventTests =>
        field ??= [
            .. method
                .Body.Instructions.Where(made =>
                    made.Operand is MethodReference { Name: "IsEvent", DeclaringType.Name: "Binder" }
                )
                .SelectMany(made => Following(made, 12).Where(next => IsCallOf(next, "Invoke")).Take(1)),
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
        TestsForAnEvent(Tested(jump))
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
            var load => KnownValues.Loaded(load) is { } slot
                && Stores[slot].Any(store => store.Previous?.Operand is FieldReference field && IsState(field)),
        };

    /// <summary>Disposal, and the ways out of a <c>try</c> that are put off for an await. They have no source.</summary>
    public bool IsCleanUp(Instruction jump) =>
        method.IsHidden(jump)
        && (
            Borders.Any(border => method.PointOf(jump).Offset < border && border <= jump.Offset)
            || (jump.Previous.OpCode.Code != Op.Dup && NextCall(jump.Next) is "Dispose" or "DisposeAsync" or "Exit")
            || NextCall(jump.Next) is "Capture"
            || TestsAMarker(jump)
        );

    /// <summary>What Razor writes around a tag helper: a check of its dictionary, and whether it has made its own content.</summary>
    public bool IsOfRazor(Instruction jump) =>
        method.IsHidden(jump)
        && (
            Preceding(jump, 6)
                .TakeWhile(before => !ControlFlow.IsJump(before))
                .Any(test => IsCallOf(test, "get_IsContentModified"))
            || NextCall(jump.Next) == "InvalidTagHelperIndexerAssignment"
        );

    /// <summary>Of a jump without a sequence point. Razor joins the parts of an attribute as one joins strings.</summary>
    public bool MayBeOfThePage(Instruction jump) =>
        method.IsHidden(jump) && !IsCleanUp(jump) && !(HasShape(jump, JumpShape.ToText) && !PageSpellsText);

    /// <summary>Whether it tests a temporary that only says which way was taken earlier.</summary>
    public bool TestsAMarker(Instruction jump) => HoldsOnlyConstants(KnownValues.Loaded(Tested(jump)));

    /// <summary>Visual Basic's <c>End Using</c> and <c>End SyncLock</c>, and F#'s <c>typedefof</c>.</summary>
    public bool IsOfOtherLanguages(Instruction jump) =>
        NextCall(jump.Next) switch
        {
            "Dispose" or "Exit" => method.At(method.PointOf(jump).Offset) is { OpCode.Code: Op.Nop } start
                && method.Body.ExceptionHandlers.Any(handler => handler.HandlerStart == start),
            "GetGenericTypeDefinition" => FollowsAToken(jump, within: 6),
            _ => false,
        };

    /// <summary>
    /// Jumps within an expression that a source could spell too, and that are the compiler's if this one does not: the
    /// loop of a spread, the tests of an interpolation handler, and whether a type parameter is a class.
    /// </summary>
    public bool IsUnwritten(Instruction jump, Func<string, bool> isWritten) =>
        (jump.Operand is Instruction target && IsWithinItsStatement(jump, target))
        || (TestsTheType(jump) && !isWritten("default"))
        || (
            Tested(jump).Operand is MethodReference { Name: "AppendLiteral" or "AppendFormatted" } append
            && !isWritten(append.Name)
        );

    /// <summary>The edges by which <c>?.</c> on a type parameter passes its test for null, if the type is no class.</summary>
    public static IEnumerable<Edge> TestOfTheTypeBefore(Instruction jump)
    {
        var before = jump.Previous;
        for (var steps = 0; steps < 8 && before is not null && !ControlFlow.IsJump(before); steps++)
            before = before.Previous;
        return before is not null && TestsTheType(before) && before.Operand == jump.Operand
            ? [new Edge(before, 1)]
            : [];
    }

    public bool HasShape(Instruction jump, JumpShape shape) =>
        shape switch
        {
            JumpShape.HasValue => Tested(jump) is var test
                && IsCallOf(test.OpCode.Code == Op.And ? test.Previous : test, "get_HasValue"),
            JumpShape.OnNullable => Preceding(jump, 3)
                .Any(test => test.Operand is MethodReference { DeclaringType.Name: "Nullable`1" }),
            JumpShape.ToText => jump.Operand is Instruction target
                && target.Offset > jump.Offset
                && (
                    Following(target.Previous, 3).Any(next => IsCallOf(next, "ToString"))
                    || target.Previous.Operand is "" or FieldReference { Name: "Empty" }
                ),
            JumpShape.CleanUp => IsCleanUp(jump),
            JumpShape.Hidden => method.IsHidden(jump),
            _ => true,
        };

    private static bool TestsTheType(Instruction jump) =>
        ControlFlow.IsJump(jump) && Tested(jump) is { OpCode.Code: Op.Box, Previous.Previous.OpCode.Code: Op.Initobj };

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

    // On a dynamic value, += and -= first ask whether the member is an event.
    private bool TestsForAnEvent(Instruction test) =>
        EventTests.Contains(test)
        || (KnownValues.Loaded(test) is { } slot && Stores[slot].Any(store => EventTests.Contains(store.Previous)));

    private static IEnumerable<Instruction> Preceding(Instruction instruction, int count)
    {
        for (var before = instruction.Previous; before is not null && count-- > 0; before = before.Previous)
            yield return before;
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

    private bool IsWithinItsStatement(Instruction loop, Instruction target) =>
        target.Offset < loop.Offset && target.Offset > method.PointOf(loop).Offset;

    private static bool IsCallOf(Instruction? instruction, string name) =>
        (instruction?.OpCode.Code == Op.Constrained ? instruction.Next : instruction)?.Operand is MethodReference called
        && called.Name == name;

    private bool Suspends(Instruction jump) =>
        method.IsHidden(jump)
        && Following(jump, 6)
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

    // Back over the constants that the value is compared with.
    private static Instruction Tested(Instruction jump)
    {
        var tested = jump.Previous;
        while (tested.Previous is not null && (tested.OpCode.Code is Op.Dup or Op.Sub or Op.Ceq || IsConstant(tested)))
            tested = tested.Previous;
        return tested;
    }

    private static bool IsConstant(Instruction instruction) =>
        instruction.OpCode.Code is >= Op.Ldc_I4_M1 and <= Op.Ldc_I4;

    private IEnumerable<Instruction> Following(Instruction instruction, int count)
    {
        for (
            var next = instruction.Next;
            next is not null && count-- > 0 && !method.StartsVisibly(next);
            next = next.Next
        )
            yield return next;
    }

    private static bool FollowsAToken(Instruction instruction, int within) =>
        within > 0
        && instruction.Previous is { } earlier
        && (earlier.OpCode.Code == Op.Ldtoken || FollowsAToken(earlier, within - 1));

    private string? NextCall(Instruction? start) =>
        start is null
            ? null
            : Following(start.Previous, 10)
                .Select(next => next.Operand)
                .OfType<MethodReference>()
                .FirstOrDefault()
                ?.Name;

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

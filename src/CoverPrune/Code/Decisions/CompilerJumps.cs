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
    private static readonly string[] OtherFields =
    [
        "<>w__disposeMode",
        "<>x__combinedTokens",
        "<>9__",
        "<>p__",
        "$I",
        "init@",
    ];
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

    /// <summary>State machines, awaiters, caches and a filter's test of the type. No source can spell these.</summary>
    public bool IsCertain(Instruction jump) =>
        Tested(jump) switch
        {
            { Operand: FieldReference field } when IsCompilers(field) => true,
            { Operand: MethodReference } => method.IsHidden(jump)
                && Following(jump, 6)
                    .Any(next => next is { OpCode.Code: Op.Stfld, Operand: FieldReference field } && IsState(field)),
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
            || HoldsOnlyConstants(KnownValues.Loaded(Tested(jump)))
        );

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
    /// Lifted operators, concatenation, interpolation, spreads and type parameters. A source may make the same IL, so
    /// these are outcomes only if a decision of the source is left over for them.
    /// </summary>
    public bool IsLikely(Instruction jump) =>
        IsCleanUp(jump)
        || IsOfLifting(jump)
        || (jump.Operand is Instruction target && (IsWithinItsStatement(jump, target) || IsCallOf(target, "ToString")))
        || Tested(jump) switch
        {
            { Operand: MethodReference called } => called.Name
                is "get_HasValue"
                    or "AppendLiteral"
                    or "AppendFormatted"
                    or "MoveNext",

            _ => NextCall(jump.Next) is "AppendLiteral" or "AppendFormatted",
        };

    /// <summary>
    /// What an operator on nullable values tests before it does its work, as in <c>due > now</c>, and the test whether a
    /// type parameter can be null at all. Both name an operand's variable, and so look like its own jump.
    /// </summary>
    public bool IsOfLifting(Instruction jump) =>
        Tested(jump) switch
        {
            { OpCode.Code: Op.And } both => AreTwoTestsForAValue(both.Previous),
            { OpCode.Code: Op.Box, Previous.Previous.OpCode.Code: Op.Initobj } => true,
            var test when jump.OpCode.Code is Op.Beq or Op.Beq_S => AreTwoTestsForAValue(test),
            { Previous.Operand: VariableReference copy } test => IsCallOf(test, "get_HasValue")
                && method.NameOf($"V_{copy.Index}") is null
                && CallsAnOperator(KnownValues.JumpsIfSet(jump) == true ? jump.Operand as Instruction : jump.Next),
            _ => false,
        };

    private static bool AreTwoTestsForAValue(Instruction last) =>
        IsCallOf(last, "get_HasValue") && IsCallOf(last.Previous.Previous, "get_HasValue");

    // Behind ?? the two ways meet before an operator is called.
    private bool CallsAnOperator(Instruction? start) =>
        start is not null
        && Following(start, 6)
            .TakeWhile(next => !method.IsJumpedTo(next) && KnownValues.Stored(next) is null)
            .Select(next => next.Operand)
            .OfType<MethodReference>()
            .SkipWhile(called => called.Name == "GetValueOrDefault")
            .FirstOrDefault()
            ?.Name.StartsWith("op_", StringComparison.Ordinal) == true;

    private bool IsWithinItsStatement(Instruction loop, Instruction target) =>
        target.Offset < loop.Offset && target.Offset > method.PointOf(loop).Offset;

    private static bool IsCallOf(Instruction? instruction, string name) =>
        (instruction?.OpCode.Code == Op.Constrained ? instruction.Next : instruction)?.Operand is MethodReference called
        && called.Name == name;

    private static bool IsState(FieldReference field) =>
        StateFields.Contains(field.Name) && field.DeclaringType.Name.AsSpan().ContainsAny("<$@");

    private static bool IsCompilers(FieldReference field) =>
        IsState(field)
        || OtherFields.Any(start => field.Name.StartsWith(start, StringComparison.Ordinal))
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

    // A temporary that only says which way was taken earlier. Where paths meet before a store, any value may arrive.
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

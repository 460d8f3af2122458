using CoverPrune.Code.Il;
using Mono.Cecil;
using Mono.Cecil.Cil;
using static CoverPrune.Code.Il.NearbyCode;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Code.Decisions;

/// <summary>
/// Knows what the jumps look like that the compiler adds within an expression. A source may give the same IL, so a shape
/// alone makes no jump the compiler's.
/// </summary>
internal sealed class JumpShapes(MethodCode method, CompilerJumps compiler)
{
    private static readonly string[] WrittenToText = ["?.ToString(", "?? \"\"", "?? string.Empty", "?? String.Empty"];

    /// <summary>The edge by which <c>?.</c> on a type parameter passes its test for null, if the type is no class.</summary>
    public static IEnumerable<Edge> TestOfTheTypeBefore(Instruction jump) =>
        Preceding(jump, 9).FirstOrDefault(ControlFlow.IsJump) is { } before
        && TestsTheType(before)
        && before.Operand == jump.Operand
            ? [new Edge(before, 1)]
            : [];

    /// <summary>Whether it asks a dynamic value, or one with its own operator, if it is true or false.</summary>
    public static bool AsksForTruth(Instruction jump) =>
        Preceding(jump, 3)
            .FirstOrDefault(before => KnownValues.Loaded(before) is null && KnownValues.Stored(before) is null)
            ?.Operand
            is MethodReference { Name: "op_True" or "op_False" }
                or MethodReference
                {
                    DeclaringType: GenericInstanceType { GenericArguments: [{ Name: "CallSite" }, ..] }
                };

    public bool Has(Instruction jump, JumpShape shape) =>
        shape switch
        {
            JumpShape.HasValue => Tested(jump) is var test
                && IsCallOf(test.OpCode.Code == Op.And ? test.Previous : test, "get_HasValue"),
            JumpShape.OnNullable => Preceding(jump, 3)
                .Any(test => test.Operand is MethodReference { DeclaringType.Name: "Nullable`1" }),
            JumpShape.ToText => jump.Operand is Instruction target
                && target.Offset > jump.Offset
                && (
                    method.Following(target.Previous, 3).Any(next => IsCallOf(next, "ToString"))
                    || target.Previous.Operand is "" or FieldReference { Name: "Empty" }
                ),
            JumpShape.CleanUp => compiler.IsCleanUp(jump),
            JumpShape.Marker => compiler.TestsAMarker(jump),
            JumpShape.Hidden => method.IsHidden(jump),
            _ => true,
        };

    /// <summary>
    /// Jumps that are the compiler's if the statement does not spell them: the loop of a spread, the tests of an
    /// interpolation handler, and whether a type parameter is a class.
    /// </summary>
    public bool IsUnwritten(Instruction jump, Func<string, bool> isWritten) =>
        (
            jump.Operand is Instruction target
            && target.Offset < jump.Offset
            && target.Offset > method.PointOf(jump).Offset
        )
        || (TestsTheType(jump) && !isWritten("default"))
        || (
            Tested(jump).Operand is MethodReference { Name: "AppendLiteral" or "AppendFormatted" } append
            && !isWritten(append.Name)
        );

    /// <summary>
    /// Whether a jump of a Razor page may be a decision within an attribute, which has no sequence point. Razor joins the
    /// parts of an attribute as one joins strings.
    /// </summary>
    public bool MayBeOfThePage(Instruction jump) =>
        method.IsHidden(jump)
        && !compiler.IsCleanUp(jump)
        && (!Has(jump, JumpShape.ToText) || Array.Exists(WrittenToText, method.Source!.File.Content.Contains));

    private static bool TestsTheType(Instruction jump) =>
        Tested(jump) is { OpCode.Code: Op.Box, Previous.Previous.OpCode.Code: Op.Initobj };
}

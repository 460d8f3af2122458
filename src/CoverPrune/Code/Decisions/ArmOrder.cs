using CoverPrune.Code.Il;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Code.Decisions;

/// <summary>
/// Tells which arm of a <c>?:</c> the IL has first. That is the false one, unless an arm needs statements: then the
/// compiler makes an <c>if</c> of it, whose arms store their values in a temporary.
/// </summary>
internal static class ArmOrder
{
    /// <param name="choice">The expression.</param>
    /// <param name="method">Its method.</param>
    /// <param name="routes">Those of the last jump of its condition.</param>
    /// <returns>Null if that is in doubt.</returns>
    public static bool? IsTrueFirst(ConditionalExpressionSyntax choice, MethodCode method, IEnumerable<Route> routes) =>
        NeedStatements(choice.WhenTrue, choice.WhenFalse) ?? ByItsEnd(Farther(routes), method, choice);

    /// <summary>Null for a pattern or a spread, where that depends on types and on the compiler's version.</summary>
    public static bool? NeedStatements(params ExpressionSyntax[] values)
    {
        bool? need = false;
        foreach (
            var part in values.SelectMany(value =>
                value.DescendantNodesAndSelf(node => !Operands.IsCompiledApart(node))
            )
        )
        {
            if (part is AwaitExpressionSyntax or SwitchExpressionSyntax)
                return true;
            if (
                part
                is IsPatternExpressionSyntax
                    or SpreadElementSyntax
                    or StackAllocArrayCreationExpressionSyntax
                    or ImplicitStackAllocArrayCreationExpressionSyntax
            )
                need = null;
        }
        return need;
    }

    /// <summary>
    /// Whether the nearer of two ways starts with the code that gives a pattern's variables their values, and not with
    /// a value that is left on the stack. Null if it may be either.
    /// </summary>
    public static bool? StartsWithBinding(params Route[] routes)
    {
        var start = routes.Select(route => route.Landing).MinBy(landing => landing?.Offset);
        var end = start;
        while (end?.OpCode.FlowControl is FlowControl.Next or FlowControl.Call or FlowControl.Meta)
            end = end.Next;
        return end is null || end == start ? null
            : ControlFlow.IsJump(end) || end.OpCode.Code == Op.Throw ? false
            : LeavesNoValue(end);

        // The pattern's own value may follow.
        bool? LeavesNoValue(Instruction end)
        {
            var last =
                end.Previous is { OpCode.Code: Op.Ldc_I4_0 or Op.Ldc_I4_1 } value && value != start
                    ? value.Previous
                    : end.Previous;
            return last.OpCode.Code == Op.Pop ? null : !Pushes(last);
        }
    }

    private static Instruction? Farther(IEnumerable<Route> routes) =>
        routes.Select(route => route.Landing).MaxBy(landing => landing?.Offset);

    // A pattern may store its variables before either arm, and that code ends like an arm of an if.
    private static bool? ByItsEnd(Instruction? second, MethodCode method, ConditionalExpressionSyntax choice) =>
        second is not { Previous: { Previous: { } last } end } || !IsAWayOut(end) || method.StartsVisibly(second) ? null
        : Pushes(last) ? false
        : KnownValues.Stored(last) is { } slot
        && method.NameOf(slot) is null
        && !choice.Condition.DescendantNodes().Any(IsBinding)
            ? true
        : null;

    /// <summary>A part of a pattern that may have code behind the pattern's last jump.</summary>
    public static bool IsBinding(SyntaxNode part) => part is VariableDesignationSyntax or PositionalPatternClauseSyntax;

    private static bool IsAWayOut(Instruction end) => end.OpCode.Code is Op.Br or Op.Br_S or Op.Ret;

    private static bool Pushes(Instruction instruction) =>
        instruction.OpCode.StackBehaviourPush == StackBehaviour.Varpush
            ? instruction.Operand is not IMethodSignature { ReturnType.MetadataType: MetadataType.Void }
            : instruction.OpCode.StackBehaviourPush != StackBehaviour.Push0;
}

using CoverPrune.Code.Il;
using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Mono.Cecil.Cil;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Pruning;

/// <summary>
/// Matches the arms of a returned conditional or switch expression with their IL, where they have no sequence
/// points. It relies on the order in which the compiler lays arms out, and gives nothing unless the counts agree.
/// </summary>
/// <example>
/// <code>
/// return failed ? Fail(a) : Use(b);     02  brtrue 0c
///                                       04  ldarg b; call Use
///                                       0a  br 12
///                                       0c  ldarg a; call Fail
///                                       12  stloc result
///                                       13  br 15
/// </code>
/// The statement has two unconditional jumps and two arms, and the false arm comes first. So a path that reaches 0a has
/// been through <c>Use(b)</c>, and one that reaches 13 without passing 0a through <c>Fail(a)</c>.
/// </example>
internal static class ArmLayout
{
    /// <summary>The instruction with which each arm ends.</summary>
    public static Dictionary<Instruction, ExpressionSyntax> Ends(BranchSite decision)
    {
        var value = decision.Node is ReturnStatementSyntax exit ? exit.Expression : decision.Node as ExpressionSyntax;
        if (
            value is null
            || decision.Method.VisibleBefore(decision.Branch) is not { } point
            || Flow.Bare(value) is not (ConditionalExpressionSyntax or SwitchExpressionSyntax)
        )
            return [];
        var root = Flow.Bare(value);
        var inner = Flow.OwnNodes(root).Skip(1).ToList();
        if (inner.OfType<SwitchExpressionSyntax>().Any())
            return [];
        if (root is SwitchExpressionSyntax choice)
            return ByStores(
                decision.Method.From(point, throughHidden: true),
                [.. choice.Arms.Select(arm => arm.Expression)]
            );
        var either = (ConditionalExpressionSyntax)root;
        return inner.Exists(node => node is AwaitExpressionSyntax && !either.Condition.Contains(node))
            ? ByStores(decision.Method.From(point, throughHidden: true), [either.WhenTrue, either.WhenFalse])
            : ByJumps(decision.Method, point, [.. Flow.Arms(value).Reverse()]);
    }

    // Plain conditionals leave their value on the stack. The false arm comes first, and each arm ends in a jump.
    private static Dictionary<Instruction, ExpressionSyntax> ByJumps(
        MethodCode method,
        System.Reflection.Metadata.SequencePoint point,
        List<ExpressionSyntax> arms
    )
    {
        var code = method.From(point, throughHidden: false);
        var ends = code.FindAll(instruction =>
            instruction.OpCode.FlowControl is FlowControl.Branch or FlowControl.Return or FlowControl.Throw
        );
        var leavesTheStatement =
            code[^1] is { OpCode.Code: Op.Ret or Op.Throw or Op.Leave or Op.Leave_S }
            || (
                code[^1] is { OpCode.Code: Op.Br or Op.Br_S, Operand: Instruction target }
                && target.Offset >= method.VisibleAfter(code[^1])?.Offset
            );
        var sharedEnd = arms[^1] is ThrowExpressionSyntax && ends is [.., { OpCode.Code: not Op.Throw }] ? 1 : 0;
        return leavesTheStatement && ends.Count == arms.Count + sharedEnd ? ends.Zip(arms).ToDictionary() : [];
    }

    // A switch expression, or a conditional with an await in it, stores each arm's value in one local, in source order.
    private static Dictionary<Instruction, ExpressionSyntax> ByStores(
        List<Instruction> code,
        List<ExpressionSyntax> arms
    )
    {
        arms.RemoveAll(arm => arm is ThrowExpressionSyntax);
        var results = code.Where(instruction => KnownValues.Stored(instruction) is not null)
            .GroupBy(KnownValues.Stored)
            .Where(stores => stores.Count() == arms.Count && stores.All(store => NextLoaded(store) == stores.Key))
            .ToList();
        return arms.Count > 1 && results is [var result] ? result.Zip(arms).ToDictionary() : [];
    }

    // Past the clearing of an await's temporaries.
    private static string? NextLoaded(Instruction store)
    {
        var next = ControlFlow.PastBranches(store.Next);
        while (next.OpCode.Code is Op.Ldarg_0 or Op.Ldnull or Op.Stfld or Op.Ldflda or Op.Initobj)
            next = ControlFlow.PastBranches(next.Next);
        return KnownValues.Loaded(next);
    }
}

using CoverPrune.Code.Decisions;
using CoverPrune.Code.Il;
using CoverPrune.Model;
using CoverPrune.Pruning.Analysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Pruning;

/// <summary>Within a <c>Debug.Assert</c>, the outcomes that only make it fail or format its message.</summary>
internal static class AssertOutcomes
{
    public static Verdict? Judge(Outcome outcome, FileRegions regions)
    {
        if (
            outcome.Node is not { } node
            || regions.Assertions.Find(assertion => assertion.Call.Span.Contains(node.Span)) is not { } found
        )
            return null;
        var goes = found.Condition.Span.Contains(node.Span)
            ? DecidesTheValue(node, found.Condition) && outcome.Edges.All(GivesFalse)
            : found.HasInertMessage;
        return goes ? found.Verdict : null;
    }

    // A constant that it leads to is then the value of the whole condition, and not an argument or a term of it.
    private static bool DecidesTheValue(SyntaxNode operand, ExpressionSyntax condition)
    {
        var isBeforeAccess = operand.Parent is ConditionalAccessExpressionSyntax;
        return operand
            .Ancestors()
            .TakeWhile(condition.Contains)
            .All(node =>
                node is ParenthesizedExpressionSyntax or ConditionalExpressionSyntax
                || node.Kind()
                    is SyntaxKind.LogicalAndExpression
                        or SyntaxKind.LogicalOrExpression
                        or SyntaxKind.LogicalNotExpression
                || (
                    isBeforeAccess
                    && node
                        is ConditionalAccessExpressionSyntax
                            or BinaryExpressionSyntax { OperatorToken.Text: "==" or "!=" or "<" or "<=" or ">" or ">=" }
                )
            );
    }

    private static bool GivesFalse(Edge edge)
    {
        var at = ControlFlow.PastBranches(edge.Target!);
        at = at.OpCode.Code == Op.Pop ? ControlFlow.PastBranches(at.Next) : at;
        var next = ControlFlow.PastBranches(at.Next);
        // Unless it is negated, tested or combined further.
        return at.OpCode.Code == Op.Ldc_I4_0
            && !ControlFlow.IsJump(next)
            && next.Next?.OpCode.Code is not (Op.Ceq or Op.Cgt or Op.Clt or Op.And or Op.Or);
    }
}

using CoverPrune.Code.Decisions;
using CoverPrune.Code.Il;
using CoverPrune.Code.Syntax;
using CoverPrune.Model;
using CoverPrune.Pruning.Analysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Pruning.Rules;

/// <summary>
/// Within a <c>Debug.Assert</c>, the outcomes that only make it fail or format its message. No test can take them.
/// </summary>
internal sealed class AssertRule : IRule
{
    public string Name => ThrowRule.RuleName;

    public void Look(SyntaxNode node, Findings findings)
    {
        if (node is InvocationExpressionSyntax call && Flow.NameOf(call) == "Assert" && !findings.Throws(call))
            Add(call, findings.Code, findings.Regions);
    }

    private void Add(InvocationExpressionSyntax call, BoundFile code, FileRegions regions)
    {
        if (
            !code.Settings.Allows(Name)
            || call.ArgumentList.Arguments
                is not [
                    { NameColon: null or { Name.Identifier.ValueText: "condition" }, Expression: var condition },
                    ..,
                ] arguments
            || SymbolNames.FullName(code.MethodOf(call)) != "System.Diagnostics.Debug.Assert"
        )
            return;
        var hasInertMessage = arguments
            .Skip(1)
            .All(message => SideEffects.None(code.OperationOf(message.Expression), code));
        var verdict = new Verdict(
            Name,
            "only makes a Debug.Assert fail, or formats its message",
            code.Source.LineOf(call.SpanStart)
        );
        regions.Outcomes.Add(new OutcomeRegion(call.Span, outcome => Goes(outcome) ? verdict : null));

        bool Goes(Outcome outcome) =>
            condition.Span.Contains(outcome.Node!.Span)
                ? DecidesTheValue(outcome.Node, condition) && outcome.Edges.All(GivesFalse)
                : hasInertMessage;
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

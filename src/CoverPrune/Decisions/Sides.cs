using CoverPrune.Analysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Mono.Cecil.Cil;

namespace CoverPrune.Decisions;

/// <summary>
/// Tells which of an operand's two outcomes is its true one. The compiler may turn a jump round, but it never reorders
/// code, so this goes by where each outcome leads. Null wherever that leaves a doubt.
/// </summary>
internal sealed class Sides(MethodOutcomes outcomes)
{
    /// <summary>The arm of a <c>?:</c> that an outcome leads straight into.</summary>
    public ExpressionSyntax? ArmBehind(Outcome outcome)
    {
        if (ValueOf(outcome) is not { } value)
            return null;
        var node = outcome.Node!;
        for (; IsLogical(node.Parent); node = node.Parent!)
        {
            if (node.Parent is BinaryExpressionSyntax both && both.Left == node && value == IsAnd(both))
                return null;
            value ^= node.Parent is PrefixUnaryExpressionSyntax;
        }
        return node.Parent is ConditionalExpressionSyntax choice ? (value ? choice.WhenTrue : choice.WhenFalse) : null;
    }

    private bool? ValueOf(Outcome outcome)
    {
        if (
            outcome.Operand is not { Kind: OperandKind.Condition or OperandKind.Compound }
            || outcomes.All.Where(other => other.Operand == outcome.Operand && other != outcome).ToList()
                is not [var opposite]
        )
            return null;
        var (own, other) = (RouteOf(outcome), RouteOf(opposite));
        var isNearer = IsNearer(own, other, outcome.Jump.Offset);
        var (node, negated) = (outcome.Node!, false);
        for (; IsLogical(node.Parent); node = node.Parent!)
        {
            // The code of the right operand follows at once.
            if (node.Parent is BinaryExpressionSyntax both && both.Left == node)
                return Flow.Bare(both.Right) is LiteralExpressionSyntax ? null : !(isNearer ^ IsAnd(both)) ^ negated;
            negated ^= node.Parent is PrefixUnaryExpressionSyntax;
        }
        return node.Parent is ConditionalExpressionSyntax choice && HasBothArms(choice, own, other)
            ? !(isNearer ^ Operands.IsTrueFirst(choice)) ^ negated
            : null;
    }

    // A constant arm has no code if its value is dropped, and is passed by if the value is tested at once.
    private static bool HasBothArms(ConditionalExpressionSyntax choice, params Route[] routes) =>
        !(Operands.IsPlain(choice.WhenTrue) || Operands.IsPlain(choice.WhenFalse))
        || IsHandedOn(choice)
        || (
            routes.All(route => route.Settled.Count == 0)
            && routes.MaxBy(route => route.Landing?.Offset)!.Landing?.Previous.OpCode.FlowControl
                is FlowControl.Branch
                    or FlowControl.Return
                    or FlowControl.Throw
        );

    private static bool IsHandedOn(SyntaxNode value) =>
        value.Parent switch
        {
            ParenthesizedExpressionSyntax outer => IsHandedOn(outer),
            ConditionalExpressionSyntax outer => outer.Condition != value && IsHandedOn(outer),
            var outer => outer is ArgumentSyntax || Flow.Returned(outer!) == value,
        };

    private Route RouteOf(Outcome outcome) => outcomes.Graph.Routes[outcome.Edges[0]];

    /// <summary>Whether this route comes to the first code behind the jump, and the other one does not.</summary>
    private static bool? IsNearer(Route own, Route other, int jump)
    {
        var (first, second) = (Distance(own), Distance(other));
        return first == second ? null : first < second;

        int Distance(Route route) => route.Landing?.Offset > jump ? route.Landing.Offset : int.MaxValue;
    }

    private static bool IsAnd(BinaryExpressionSyntax both) => both.IsKind(SyntaxKind.LogicalAndExpression);

    private static bool IsLogical(SyntaxNode? node) =>
        node?.Kind()
            is SyntaxKind.ParenthesizedExpression
                or SyntaxKind.LogicalNotExpression
                or SyntaxKind.LogicalAndExpression
                or SyntaxKind.LogicalOrExpression;
}

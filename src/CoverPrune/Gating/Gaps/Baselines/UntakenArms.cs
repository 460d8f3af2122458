using CoverPrune.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Gating.Gaps.Baselines;

/// <summary>
/// Finds the parts of a statement that did not run because an outcome was missed. They have no lines of their own, so
/// only that outcome can stand for them.
/// </summary>
internal sealed class UntakenArms(SyntaxNode root, MissedOutcomes missed)
{
    /// <summary>Those behind a way that the code at the span never went.</summary>
    public IEnumerable<SyntaxNode> Behind(TextSpan span, string never) =>
        (root.FindNode(span, getInnermostNodeForTie: true), never) switch
        {
            (var operand, OutcomeName.True or OutcomeName.False) => Behind(operand, never == OutcomeName.True),
            (_, OutcomeName.Null or OutcomeName.NotNull) => NullTestOf(span) is { } test
                ? BehindNullTest(test, never == OutcomeName.Null)
                : [],
            // A section is named by its first label.
            (SwitchLabelSyntax { Parent: SwitchSectionSyntax section }, _) => section.Labels.Skip(1),
            _ => [],
        };

    private static IEnumerable<SyntaxNode> BehindNullTest(SyntaxNode test, bool isNull) =>
        (test, isNull) switch
        {
            (ConditionalAccessExpressionSyntax access, false) => [access.WhenNotNull],
            // In a?.B ?? c, one jump may serve both operators.
            (ConditionalAccessExpressionSyntax, true)
                when test.Ancestors()
                    .First(node => node is not (ConditionalAccessExpressionSyntax or ParenthesizedExpressionSyntax))
                    is BinaryExpressionSyntax { OperatorToken.Text: "??" } fallback
                    && fallback.Left.Contains(test) => [fallback.Right],
            (BinaryExpressionSyntax fallback, true) => [fallback.Right],
            (AssignmentExpressionSyntax fallback, true) => [fallback.Right],
            _ => [],
        };

    // From the operand's end, since the syntax of a?.B?.C has no node for a?.B.
    private SyntaxNode? NullTestOf(TextSpan operand) =>
        root.FindToken(operand.End - 1)
            .Parent!.FirstAncestorOrSelf<SyntaxNode>(node =>
                node.Span.End > operand.End
                && node
                    is ConditionalAccessExpressionSyntax
                        or BinaryExpressionSyntax { OperatorToken.Text: "??" }
                        or AssignmentExpressionSyntax { OperatorToken.Text: "??=" }
            );

    // Another operand may have led to the same arm, and then that arm is tested code.
    private IEnumerable<SyntaxNode> Behind(SyntaxNode condition, bool value)
    {
        IEnumerable<SyntaxNode> Untaken(IEnumerable<SyntaxNode> arms) =>
            missed.Never(condition, value).Count > 0 ? arms : [];

        return condition.Parent switch
        {
            ParenthesizedExpressionSyntax around => Behind(around, value),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "!" } negation => Behind(negation, !value),
            BinaryExpressionSyntax { OperatorToken.Text: "&&" or "||" } both => both.Left == condition
            && both.IsKind(SyntaxKind.LogicalAndExpression) == value
                ? Untaken([both.Right])
                : Behind(both, value),
            ConditionalExpressionSyntax choice when choice.Condition == condition => Untaken([
                value ? choice.WhenTrue : choice.WhenFalse,
            ]),
            ForStatementSyntax loop when value => Untaken(loop.Incrementors),
            _ => [],
        };
    }
}

using CoverPrune.Code.Syntax;
using CoverPrune.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Gating.Gaps;

/// <summary>The named outcomes of a file that were never taken, by the code that they are of.</summary>
internal sealed class MissedOutcomes(IEnumerable<OutcomeName?> names, SourceOutline outline)
{
    private readonly ILookup<TextSpan?, OutcomeName> missed = names.OfType<OutcomeName>().ToLookup(outline.SpanOf);

    public bool IsEmpty => missed.Count == 0;

    public List<OutcomeName> Never(TextSpan span, string way) => [.. missed[span].Where(name => name.Never == way)];

    /// <summary>Empty unless the condition never had this value.</summary>
    public List<OutcomeName> Never(SyntaxNode condition, bool value)
    {
        var node = Flow.Bare(condition);
        if (missed.Contains(node.Span))
            return Never(node.Span, value ? OutcomeName.True : OutcomeName.False);
        if (node is PrefixUnaryExpressionSyntax { OperatorToken.Text: "!" } negation)
            return Never(negation.Operand, !value);
        if (node is not BinaryExpressionSyntax { OperatorToken.Text: "&&" or "||" } both)
            return [];
        var (left, right) = (Never(both.Left, value), Never(both.Right, value));
        // Either each side must have that value, or one is enough.
        return both.IsKind(SyntaxKind.LogicalAndExpression) == value ? (left.Count > 0 ? left : right)
            : left.Count > 0 && right.Count > 0 ? [.. left, .. right]
            : [];
    }
}

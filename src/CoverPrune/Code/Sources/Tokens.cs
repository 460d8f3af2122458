using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Code.Sources;

internal static class Tokens
{
    /// <summary>
    /// The tokens that overlap the span, found by their positions. Roslyn's own ways to them, from the root or from
    /// the token before, pass every statement of the blocks around them.
    /// </summary>
    public static IEnumerable<SyntaxToken> In(SyntaxNode root, TextSpan span)
    {
        var node = root;
        for (var position = span.Start; position < Math.Min(span.End, root.FullSpan.End); )
        {
            while (!node.FullSpan.Contains(position))
                node = node.Parent!;
            var child = node.ChildThatContainsPosition(position);
            for (; child.AsNode() is { } inner; child = node.ChildThatContainsPosition(position))
                node = inner;
            position = child.FullSpan.End;
            if (child.Span.OverlapsWith(span))
                yield return child.AsToken();
        }
    }
}

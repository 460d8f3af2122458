using System.Collections;
using CoverPrune.Code.Sources;
using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Tests.Code.Sources;

/// <summary>A search by position finds what a search through everything does.</summary>
public sealed class SearchTests
{
    [Fact]
    public void The_first_and_the_last_item_at_a_place_are_found_among_spans_of_all_lengths()
    {
        var random = new Random(1);
        var (list, plain) = (new SpanList<TextSpan?>(span => span!.Value), new List<TextSpan?>());
        for (var round = 0; round < 2_000; round++)
        {
            plain.Add(Any());
            list.Add(plain[^1]);
            var near = Any();
            Assert.Equal(plain.Find(Touches), list.Find(near, Touches));
            Assert.Equal(plain.FindLast(Touches), list.FindLast(near, Touches));

            bool Touches(TextSpan? span) => span!.Value.IntersectsWith(near);
        }
        Assert.Equal(plain.Cast<object>(), ((IEnumerable)list).OfType<object>());

        // Many end on the border of a cell.
        TextSpan Any() => new(random.Next(20_000) * 256, random.Next(1 << random.Next(11)) * 256);
    }

    [Theory]
    [InlineData("a(); void F() { } b(); c(); d(); class Other { }")]
    [InlineData("{ a(); void F() { } b(); c(); d(); }")]
    [InlineData("switch (x) { default: a(); void F() { } b(); c(); d(); }")]
    public void The_neighbours_of_a_statement_come_with_the_nearest_first(string text)
    {
        var calls = CSharpSyntaxTree
            .ParseText(text)
            .GetRoot()
            .DescendantNodes()
            .OfType<ExpressionStatementSyntax>()
            .ToList();

        Assert.Equal([calls[1], calls[0]], Flow.Before(calls[2]));
        Assert.Equal(calls[1..], Flow.After(calls[0]));
    }

    [Fact]
    public void The_tokens_in_a_span_are_those_that_overlap_it()
    {
        const string Text = "class A { // note\n  int B() { if (true) { return $\"{1} a\".Length } } }\n#region\n";
        var root = CSharpSyntaxTree.ParseText(Text).GetRoot();

        Assert.All(
            Enumerable
                .Range(0, Text.Length + 1)
                .SelectMany(start => Enumerable.Range(0, 20), (start, length) => new TextSpan(start, length)),
            span =>
                Assert.Equal(
                    root.DescendantTokens().Where(token => token.Span.OverlapsWith(span)),
                    Tokens.In(root, span)
                )
        );
    }
}

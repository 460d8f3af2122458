using System.Globalization;
using System.Text;
using CoverPrune.Gating.Gaps;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Reporting.Formats.Review;

/// <summary>
/// The colours of a C# source, as one text for each line. In it, "4k6" skips four characters and makes the next six a
/// keyword.
/// </summary>
internal static class Highlighting
{
    public static IEnumerable<string> Of(SourceOutline outline)
    {
        var text = outline.File!.Text;
        var lines = text.Lines.Select(line => (Runs: new StringBuilder(), End: line.Start)).ToArray();
        foreach (
            var (span, kind) in (outline.Root?.DescendantTokens() ?? [])
                .SelectMany(Parts)
                .Where(part => part.Kind is not null)
        )
        {
            for (
                var index = text.Lines.IndexOf(span.Start);
                index < lines.Length && text.Lines[index].Start < span.End;
                index++
            )
            {
                if (span.Overlap(text.Lines[index].Span) is not { } part)
                    continue;
                lines[index]
                    .Runs.Append(CultureInfo.InvariantCulture, $"{part.Start - lines[index].End}{kind}{part.Length} ");
                lines[index].End = part.End;
            }
        }
        return lines.Select(line => line.Runs.ToString().TrimEnd());
    }

    private static IEnumerable<(TextSpan Span, char? Kind)> Parts(SyntaxToken token) =>
        [.. token.LeadingTrivia.Select(Part), (token.Span, KindOf(token)), .. token.TrailingTrivia.Select(Part)];

    private static (TextSpan, char?) Part(SyntaxTrivia trivia) =>
        (trivia.FullSpan, trivia.Kind() is SyntaxKind.WhitespaceTrivia or SyntaxKind.EndOfLineTrivia ? null : 'c');

    private static char? KindOf(SyntaxToken token) =>
        token switch
        {
            _ when token.IsKeyword() || token.Parent is IdentifierNameSyntax { IsVar: true } => 'k',
            _ when token.IsKind(SyntaxKind.NumericLiteralToken) => 'n',
            { Parent: LiteralExpressionSyntax or InterpolatedStringExpressionSyntax or InterpolatedStringTextSyntax } =>
                's',
            { Parent: MemberDeclarationSyntax or LocalFunctionStatementSyntax }
                when token.IsKind(SyntaxKind.IdentifierToken) => 'd',
            _ => null,
        };
}

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using SequencePoint = System.Reflection.Metadata.SequencePoint;

namespace CoverPrune.Code.Sources;

/// <summary>The C# that Razor has made of a page or a component, and the way back from the page's places to it.</summary>
/// <example>
/// <code>
/// #line (4,9)-(4,13) 6 "Index.cshtml"
/// Write(name
/// #line hidden
/// );
/// </code>
/// The sequence point of this statement covers only <c>name</c>, at columns 9 to 13 of the page.
/// </example>
internal sealed class RazorSource(ParsedSource generated)
{
    public ParsedSource Generated => generated;

    // The first token of each stretch of the page's code that starts at a place.
    private ILookup<LinePosition, SyntaxToken> Starts =>
        field ??= generated
            .Root.DescendantTokens()
            .Where(token => IsOfThePage(token.SpanStart))
            .DistinctBy(token => (PlaceOf(token.Span).Start, Lines.IndexOf(token.SpanStart)))
            .ToLookup(token => PlaceOf(token.Span).Start);

    private TextLineCollection Lines => generated.File.Text.Lines;

    /// <summary>Whether this C# was made of a page, by the name and the checksum in its first line.</summary>
    public static bool IsMadeOf(SourceFile generated, string page, byte[] checksum) =>
        generated.Content.StartsWith("#pragma checksum", StringComparison.Ordinal)
        && generated.Text.Lines[0].ToString() is var pragma
        && pragma.Contains($"{ReportedPath.FileName(Platform.Paths.Slashed(page))}\"", StringComparison.Ordinal)
        && pragma.Contains($"\"{Convert.ToHexString(checksum)}\"", StringComparison.OrdinalIgnoreCase);

    /// <summary>False for the code that Razor has written itself.</summary>
    public bool IsOfThePage(int position) =>
        generated.Tree.GetLineVisibility(position) == LineVisibility.Visible
        && generated.Tree.GetMappedLineSpan(new TextSpan(position, 0)).HasMappedPath;

    public LinePositionSpan PlaceOf(TextSpan span) => generated.Tree.GetMappedLineSpan(span).Span;

    /// <summary>The C# that a sequence point stands for. Null unless just one piece of it has that place.</summary>
    public TextSpan? SpanOf(SequencePoint point)
    {
        var place = new LinePositionSpan(
            new(point.StartLine - 1, point.StartColumn - 1),
            new(point.EndLine - 1, point.EndColumn - 1)
        );
        return
            Starts[place.Start]
                .SelectMany(token => Candidates(token, place).Where(span => PlaceOf(span) == place).Take(1))
                .ToList()
                is [var only]
            ? only
            : null;
    }

    // The call that writes a value, or else as much text as the point has.
    private TextSpan[] Candidates(SyntaxToken first, LinePositionSpan place)
    {
        var call = first.Parent!.FirstAncestorOrSelf<ExpressionStatementSyntax>();
        var end =
            place.Start.Line == place.End.Line
                ? first.SpanStart + place.End.Character - place.Start.Character
                : Lines.ElementAtOrDefault(Lines.IndexOf(first.SpanStart) + place.End.Line - place.Start.Line).Start
                    + place.End.Character;
        var text = TextSpan.FromBounds(first.SpanStart, Math.Clamp(end, first.Span.End, generated.File.Content.Length));
        return call?.SpanStart == first.SpanStart ? [call.Span, text] : [text];
    }
}

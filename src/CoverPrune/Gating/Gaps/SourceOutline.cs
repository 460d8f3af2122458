using System.Text.RegularExpressions;
using CoverPrune.Code.Sources;
using CoverPrune.Model;
using CoverPrune.Pruning;
using CoverPrune.Pruning.Analysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Gating.Gaps;

/// <summary>
/// A source as gaps see it. Every branch of its <c>#if</c>s is code, so that it reads the same whichever framework a
/// gap is of, and whether or not binaries are at hand.
/// </summary>
internal sealed partial class SourceOutline
{
    private readonly ParsedSource? syntax;

    /// <param name="file">Null unless it is as it was measured.</param>
    /// <param name="code">Gives it as it is parsed already.</param>
    public SourceOutline(SourceFile? file, Func<BoundFile?> code)
    {
        File = file;
        if (file is not { IsCSharp: true })
            return;
        var parsed = Conditional().IsMatch(file.Content)
            ? new ParsedSource(
                new SourceFile(
                    file.Path,
                    Conditional().Replace(file.Content, directive => new string(' ', directive.Length))
                ),
                new CSharpParseOptions(LanguageVersion.Preview, DocumentationMode.None)
            )
            : code()?.Source;
        syntax = parsed is { IsBeyondLimits: false } ? parsed : null;
    }

    public SourceFile? File { get; }

    /// <summary>Null unless it is C#.</summary>
    public SyntaxNode? Root => syntax?.Root;

    /// <summary>The text that reports give this number to.</summary>
    public TextLine? Line(int number) =>
        syntax is not null ? syntax.Line(number)
        : File?.Text.Lines is { } lines && number >= 1 && number <= lines.Count ? lines[number - 1]
        : null;

    public int LineOf(int position) => syntax!.LineOf(position);

    public List<SyntaxToken> TokensOn(int number) =>
        Root is not null && Line(number) is { } line ? [.. Tokens.In(Root, line.Span)] : [];

    /// <summary>Null unless the source has that text in that place.</summary>
    public TextSpan? SpanOf(OutcomeName name) =>
        (At(name.Start), At(name.End)) is ({ } start, { } end)
        && start <= end
        && File!.Content[start..end].ReplaceLineEndings("\n") == name.Of
            ? TextSpan.FromBounds(start, end)
            : null;

    /// <summary>Lambdas and local functions belong to the member that they are written in.</summary>
    public string MemberOn(PrunedLine line) =>
        DeclarationOn(line) is { } found ? MemberNames.Of(found) : MemberNames.Of(line.Owner);

    public MemberDeclarationSyntax? DeclarationOn(PrunedLine line) =>
        TokensOn(line.Number)
            .Select(token => MemberNames.Around(token.Parent!))
            .OrderBy(member => member is null or BaseTypeDeclarationSyntax)
            .FirstOrDefault();

    [GeneratedRegex(@"(?<=^|\r)[ \t]*#[ \t]*(if|elif|else|endif|error)\b[^\r\n]*", RegexOptions.Multiline)]
    private static partial Regex Conditional();

    private int? At(Place place) =>
        File?.Text.Lines is { } lines
        && place.Line >= 1
        && place.Line <= lines.Count
        && lines[place.Line - 1] is var line
        && place.Column >= 1
        && place.Column - 1 <= line.Span.Length
            ? line.Start + place.Column - 1
            : null;
}

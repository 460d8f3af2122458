using System.Buffers;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Code.Sources;

/// <summary>A C# file's syntax tree, and the way from the line numbers in reports to its text.</summary>
internal sealed class ParsedSource
{
    public const int MaxNesting = 2_500;
    public const int MaxDepth = 25_000;

    private static readonly SearchValues<char> Brackets = SearchValues.Create("{([])}");

    private readonly ILookup<int, int>? physicalLines;
    private bool? hasSwitches;

    public ParsedSource(SourceFile file, CSharpParseOptions options, string? problemOfItsBuild = null)
    {
        File = file;
        var tooDeep = IsTooDeep(file.Content);
        Tree = CSharpSyntaxTree.ParseText(tooDeep ? SourceText.From("") : file.Text, options, file.Path);
        Root = Tree.GetRoot();
        IsBeyondLimits = tooDeep || IsDeeperThanTheLimit(Root);
        if (tooDeep)
            Problem = $"its brackets nest deeper than the limit of {MaxNesting}";
        else if (IsBeyondLimits)
            Problem = $"an expression in it is longer or deeper than the limit of {MaxDepth} levels";
        else if (Root.ContainsDiagnostics && Tree.GetDiagnostics().FirstOrDefault(IsSyntaxError) is { } error)
            Problem =
                $"it does not parse at line {LineOf(error.Location.SourceSpan.Start)} ({error.Id}); its syntax may be too new";
        else if (
            Root.ContainsDirective(SyntaxKind.LineDirectiveTrivia)
            || Root.ContainsDirective(SyntaxKind.LineSpanDirectiveTrivia)
        )
            physicalLines = file
                .Text.Lines.Where(IsReportedHere)
                .ToLookup(line => LineOf(line.Start), line => line.LineNumber);
        Problem = problemOfItsBuild ?? Problem;
    }

    public SourceFile File { get; }

    public SyntaxTree Tree { get; }

    public SyntaxNode Root { get; }

    /// <summary>Why the tree cannot be relied on, if so.</summary>
    public string? Problem { get; }

    /// <summary>Its tree is empty, or too deep to be walked.</summary>
    public bool IsBeyondLimits { get; }

    public bool HasSwitches => hasSwitches ??= File.Content.Contains("switch", StringComparison.Ordinal);

    public bool HasLineDirectives => physicalLines is not null;

    /// <summary>The number that reports give to the line at this position.</summary>
    public int LineOf(int position) =>
        (
            Root.ContainsDirectives
                ? Tree.GetMappedLineSpan(new TextSpan(position, 0)).StartLinePosition.Line
                : File.Text.Lines.IndexOf(position)
        ) + 1;

    /// <summary>Null if no line has this number, or if <c>#line</c> gave it to several.</summary>
    public TextLine? Line(int number)
    {
        var index =
            physicalLines is null ? number - 1
            : physicalLines[number].ToList() is [var only] ? only
            : -1;
        return index >= 0 && index < File.Text.Lines.Count ? File.Text.Lines[index] : null;
    }

    /// <summary>The text that a sequence point stands for.</summary>
    public TextSpan? SpanOf(System.Reflection.Metadata.SequencePoint point) =>
        Line(point.StartLine) is { } first
        && Line(point.EndLine) is { } last
        && (first.Start + point.StartColumn - 1, last.Start + point.EndColumn - 1) is var (start, end)
        && start >= 0
        && start < end
        && end <= last.End
            ? TextSpan.FromBounds(start, end)
            : null;

    // #error fires in a branch that the build's defines may never have taken.
    private static bool IsSyntaxError(Diagnostic diagnostic) =>
        diagnostic is { Severity: DiagnosticSeverity.Error, Id: not "CS1029" };

    private bool IsReportedHere(TextLine line) =>
        line.ToString().TrimStart() is [not '#', ..]
        && Tree.GetLineVisibility(line.Start) != LineVisibility.Hidden
        && Tree.GetMappedLineSpan(line.Span).Path is var path
        && ReportedPath.FileName(Platform.Paths.Slashed(path)) == Path.GetFileName(File.Path);

    // A node is looked into only if its text is long enough to hold the levels that remain.
    private static bool IsDeeperThanTheLimit(SyntaxNode root)
    {
        var level = new List<SyntaxNode> { root };
        for (var depth = 0; depth < MaxDepth && level.Count > 0; depth++)
            level =
            [
                .. level.Where(node => node.FullSpan.Length >= MaxDepth - depth).SelectMany(node => node.ChildNodes()),
            ];
        return level.Count > 0;
    }

    // Counting characters is quick and nearly always enough; tokens leave out the brackets in strings and comments.
    private static bool IsTooDeep(string text) =>
        Exceeds(text)
        && Exceeds(
            string.Concat(
                SyntaxFactory.ParseTokens(text).Where(token => token.Span.Length == 1).Select(token => token.Text)
            )
        );

    private static bool Exceeds(ReadOnlySpan<char> text)
    {
        var depth = 0;
        while (depth <= MaxNesting && text.IndexOfAny(Brackets) is >= 0 and var at)
        {
            depth = Math.Max(0, depth + (text[at] is '{' or '(' or '[' ? 1 : -1));
            text = text[(at + 1)..];
        }
        return depth > MaxNesting;
    }
}

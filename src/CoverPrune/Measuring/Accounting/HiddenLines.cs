using System.Text.RegularExpressions;
using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using Microsoft.CodeAnalysis;

namespace CoverPrune.Measuring.Accounting;

/// <summary>Finds the code that someone wrote, and that a <c>#line</c> directive keeps out of every report.</summary>
internal static partial class HiddenLines
{
    /// <param name="path">A file of the build.</param>
    /// <param name="build">It tells how the file was compiled.</param>
    /// <param name="counts">Whether a file counts that lines are given to.</param>
    /// <param name="readMarkers">Tells which code needs no test.</param>
    public static IEnumerable<int> In(string path, Build build, Func<string, bool> counts, ReadMarkers readMarkers)
    {
        var sources = build.Locator.Sources;
        if (
            sources.HasGeneratedPath(path)
            || build.DocumentOf(path) is not { } document
            || build.FileOf(document) is not { } file
            || !Directive().IsMatch(file.Content)
            || file.HasGeneratedHeader()
        )
            return [];
        var tree = build.Parse(file).Tree;
        return CodeLines
            .Of(file, build.Defines, readMarkers)
            .Unmarked.Where(number =>
                file.Text.Lines[number - 1].Span is var line
                && (
                    tree.GetLineVisibility(line.Start) == LineVisibility.Hidden
                    || !counts(
                        sources.Relative(
                            Path.GetFullPath(
                                Platform.Paths.Slashed(tree.GetMappedLineSpan(line).Path),
                                Path.GetDirectoryName(file.Path)!
                            )
                        )
                    )
                )
            );
    }

    [GeneratedRegex(@"#[ \t]*line\b")]
    private static partial Regex Directive();
}

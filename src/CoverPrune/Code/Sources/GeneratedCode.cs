using System.Text.RegularExpressions;
using CoverPrune.Platform;

namespace CoverPrune.Code.Sources;

/// <summary>Tells the files that a tool wrote.</summary>
internal static partial class GeneratedCode
{
    private const int MaxHeader = 4096;

    /// <summary>A folder named <c>obj</c> deep within a project is the user's own.</summary>
    public static bool HasGeneratedPath(this SourceTree sources, string path) =>
        Paths.HasExtension(path, ".g.cs", ".g.i.cs")
        || (
            $"/{path}".LastIndexOf("/obj/", StringComparison.Ordinal) is >= 0 and var start
            && !(
                File.Exists(sources.Full(path))
                && sources.ProjectOf(path) is { } project
                && !$"/{Paths.Relative(project.Folder, sources.Full(path))}".StartsWith(
                    "/obj/",
                    StringComparison.Ordinal
                )
                && !$"/{path[..start]}".EndsWith("/artifacts/", StringComparison.Ordinal)
            )
        );

    /// <summary>By the comments before the first code. A word on something else that is generated is not enough.</summary>
    public static bool HasGeneratedHeader(this SourceFile file)
    {
        var start = file.Content[..Math.Min(file.Content.Length, MaxHeader)];
        if (!start.Contains("generated", StringComparison.OrdinalIgnoreCase))
            return false;
        var comments = Header().Match(start).Groups["comment"].Captures.Select(comment => comment.Value).ToList();
        // Documentation is of the type below it.
        var header = string.Join(
            '\n',
            comments.Where(comment => comment is not (['/', '/', '/', ..] or ['\'', '\'', '\'', ..]))
        );
        return comments.Exists(Tag().IsMatch)
            || Statement().IsMatch(header)
            || (Origin().IsMatch(header) && Warning().IsMatch(header));
    }

    [GeneratedRegex(
        @"\A(?>\s*(?:\#[^\r\n]*|(?<comment>(?://|')[^\r\n]*|/\*[\s\S]*?(?:\*/|\z)|\(\*[\s\S]*?(?:\*\)|\z))))*"
    )]
    private static partial Regex Header();

    [GeneratedRegex("<auto-?generated", RegexOptions.IgnoreCase)]
    private static partial Regex Tag();

    [GeneratedRegex(
        """
            \b(this|the\ following)\ (\w+\ )?(file|code|source|class)\ (is|was|has\ been)\ (an?\ )?
                ((auto|automatically|machine)[-\ ]?generated | generated\ (automatically|by\ a\ tool))
            | ^\W*(auto|automatically)[-\ ]?generated(\W*$ | [.,:;!] | \ +(-|by|from|file|code|source|with|using)\b)
            | @generated\b
            """,
        RegexOptions.IgnoreCase
            | RegexOptions.IgnorePatternWhitespace
            | RegexOptions.Multiline
            | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Statement();

    [GeneratedRegex(
        @"(^\W*|\b(code|file|source|is|was)\ )generated\b(?!\ \w+s\b)|\bgenerated\ (code|file)\b",
        RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Origin();

    [GeneratedRegex(
        @"\b(do\ not|don't)\ (\w+\ )?(edit|modify)\b|\bwill\ be\ (lost|overwritten)\b",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Warning();
}

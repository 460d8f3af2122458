using System.Buffers;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CoverPrune.Pruning.Analysis.Markers;

internal enum MarkerKind
{
    Next,
    Start,
    End,
    File,
    RestOfBlock,
    Header,
}

/// <summary>A comment whose first word is a marker: ours, Courtney's, dotCover's or NCrunch's.</summary>
internal sealed partial record MarkerComment(SyntaxTrivia Trivia, MarkerKind Kind, string Reason)
{
    private static readonly SearchValues<string> Words = SearchValues.Create(
        ["nocover", "nobranch", "notest", "dotcover", "ncrunch"],
        StringComparison.OrdinalIgnoreCase
    );

    public static bool MayBeIn(string text) => text.AsSpan().ContainsAny(Words);

    public static MarkerComment? Parse(SyntaxTrivia trivia)
    {
        var text = trivia.Kind() switch
        {
            SyntaxKind.SingleLineCommentTrivia => trivia.ToString()[2..],
            SyntaxKind.MultiLineCommentTrivia => trivia.ToString()[2..^2],
            _ => "",
        };
        if (Syntax().Match(text) is not { Success: true } match)
            return null;
        var kind = Enum.GetValues<MarkerKind>().FirstOrDefault(candidate => match.Groups[candidate.ToString()].Success);
        var words = text[match.Length..].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return new MarkerComment(
            trivia,
            kind,
            string.Join(' ', words).TrimStart(':', '-', '–', '—', ',', '.', ';', ' ')
        );
    }

    /// <summary>Finds what looks like a marker in a file that is not C#, where it has no effect.</summary>
    [GeneratedRegex(
        @"(//|/\*|@\*|\(\*|<!--|')[ \t]*(nocover|nobranch|notest|dotcover disable|ncrunch: *no coverage)(?![\w'-])",
        RegexOptions.IgnoreCase
    )]
    public static partial Regex InAnyLanguage();

    // "nocover: start" is a range only if nothing follows; "nocover: start-up code" gives a reason.
    [GeneratedRegex(
        """
            \A\s*(
                nocover:((?<Start>start)|(?<End>end)|(?<File>file))
              | nocover:\s+((?<Start>start)|(?<End>end)|(?<File>file))\s*\z
              | nocover
              | (?<Header>nobranch)
              | (?<RestOfBlock>notest)
              | dotcover\s+(disable\s+(once|(this|next)\s+line)|(?<Start>disable)|(?<End>enable))
              | /*\s*ncrunch:\s*no\s+coverage(\s+((?<Start>start)|(?<End>end)))?
            )(?![\w-])
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Syntax();
}

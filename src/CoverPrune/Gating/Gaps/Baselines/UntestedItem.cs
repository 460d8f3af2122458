using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CoverPrune.Gating.Gaps.Baselines;

/// <summary>One unit of code that never ran, one missed outcome or one untaken arm, as a baseline counts them.</summary>
/// <param name="key">What it is known by.</param>
/// <param name="line">Where it is today.</param>
/// <param name="tokens">Those of the key's text. There are none for a language that is not parsed.</param>
/// <param name="version1">Gives the text that format version 1 knew it by. That version knew no arms.</param>
internal sealed class UntestedItem(GapKey key, int line, IReadOnlyList<SyntaxToken> tokens, Lazy<string>? version1)
{
    public GapKey Key => key;

    public int Line => line;

    public GapKey? Version1Key => version1 is null ? null : key with { Text = version1.Value };

    /// <summary>A position within the member that it is part of, if it names anything.</summary>
    public int Position => tokens.FirstOrDefault(IsName).SpanStart;

    /// <summary>The indexes of those words of its text that are names, and so no part of a string.</summary>
    public HashSet<int> Names =>
        field ??= [
            .. tokens
                .SelectMany(token => GapText.WordsOf(token.Text), (token, _) => token)
                .Index()
                .Where(word => IsName(word.Item))
                .Select(word => word.Index),
        ];

    /// <summary>Another item with the same text.</summary>
    public UntestedItem Twin() => new(key, line, tokens, version1);

    private static bool IsName(SyntaxToken token) => token.IsKind(SyntaxKind.IdentifierToken);
}

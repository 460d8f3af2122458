using System.Text;
using System.Text.RegularExpressions;
using CoverPrune.Platform;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Gating.Gaps;

/// <summary>
/// The pieces of code that stay the same under any formatting: a statement without those within it, an arm, a lambda's
/// expression, or a member without statements.
/// </summary>
internal static partial class CodeUnits
{
    private const int MaxText = 160;

    /// <summary>Null for a token that runs nothing, such as a block's brace or a method's name.</summary>
    public static SyntaxNode? Of(SyntaxToken token) =>
        token.Parent
            is BlockSyntax
                or ElseClauseSyntax
                or FinallyClauseSyntax
                or TryStatementSyntax
                or TypeDeclarationSyntax { ParameterList: null }
        || token.IsKind(SyntaxKind.DoKeyword)
            ? null
        : token.Parent!.FirstAncestorOrSelf<SyntaxNode>(IsUnit) is { } unit && HasOwnCode(unit) ? unit
        : null;

    /// <summary>The unit whose code begins with this token, if any.</summary>
    public static SyntaxNode? StartingAt(SyntaxToken token) =>
        token.Parent is BlockSyntax { Statements: [], Parent: var owner }
            ? (
                owner is BaseMethodDeclarationSyntax or AccessorDeclarationSyntax or LocalFunctionStatementSyntax
                    ? owner
                    : null
            )
        : Of(token) is { } unit
        && (
            TokensOf(unit).First() == token
            || token.GetPreviousToken()
                is { Text: "=>" }
                    or { Parent: EqualsValueClauseSyntax { Parent: PropertyDeclarationSyntax } }
        )
            ? unit
        : null;

    public static IEnumerable<SyntaxToken> TokensOf(SyntaxNode unit) =>
        unit.DescendantTokens(node =>
                node == unit || !(IsUnit(node) || node is BlockSyntax or AttributeListSyntax or ElseClauseSyntax)
            )
            .Where(token => token is not { Parent: SwitchExpressionSyntax, Text: "," });

    /// <summary>
    /// The same for any spacing, and with or without trailing commas. The spaces within a string of one line can be kept.
    /// </summary>
    public static string TextOf(IEnumerable<SyntaxToken> tokens, int limit = MaxText, bool keepsSpaces = false) =>
        Joined(
            tokens.Select(token =>
                (
                    keepsSpaces && !token.Text.AsSpan().ContainsAny('\r', '\n')
                        ? token.Text
                        : Space().Replace(token.Text, " "),
                    Clings(token)
                )
            ),
            limit
        );

    /// <summary>For a language that is not parsed.</summary>
    public static string TextOf(string line) =>
        Joined(Word().Matches(line).Select(word => (word.Value, (Before: false, After: false))), MaxText);

    private static bool IsUnit(SyntaxNode node) =>
        node
            is (StatementSyntax and not BlockSyntax)
                or SwitchExpressionArmSyntax
                or CatchClauseSyntax
                or MemberDeclarationSyntax
                or AccessorDeclarationSyntax
        || (node.Parent as LambdaExpressionSyntax)?.ExpressionBody == node;

    private static bool HasOwnCode(SyntaxNode unit) =>
        unit switch
        {
            ConstructorDeclarationSyntax => true,
            BaseMethodDeclarationSyntax { Body: not null }
            or LocalFunctionStatementSyntax { Body: not null }
            or AccessorDeclarationSyntax { Body: not null } => false,
            BasePropertyDeclarationSyntax { AccessorList: not null } => unit
                is PropertyDeclarationSyntax { Initializer: not null },
            _ => unit
                is not (
                    BaseNamespaceDeclarationSyntax
                    or ExtensionBlockDeclarationSyntax
                    or TypeDeclarationSyntax { ParameterList: null }
                ),
        };

    // Baselines store this spacing, so it must not change.
    private static (bool Before, bool After) Clings(SyntaxToken token) =>
        token.Parent switch
        {
            InterpolatedStringExpressionSyntax text => (token != text.StringStartToken, token == text.StringStartToken),
            InterpolationSyntax
            or InterpolatedStringTextSyntax
            or InterpolationFormatClauseSyntax
            or ConditionalAccessExpressionSyntax => (true, true),
            TypeArgumentListSyntax or TypeParameterListSyntax => (true, token.Text == "<"),
            PrefixUnaryExpressionSyntax => (false, true),
            _ => (
                token.Parent
                    is BaseArgumentListSyntax
                        or BaseParameterListSyntax { Parent: not LambdaExpressionSyntax }
                        or PostfixUnaryExpressionSyntax
                        or NullableTypeSyntax
                        or BaseExpressionColonSyntax
                        or ArrayRankSpecifierSyntax
                        or SwitchLabelSyntax
                    && !token.IsKeyword(),
                false
            ),
        };

    private static string Joined(IEnumerable<(string Text, (bool Before, bool After) Clings)> words, int limit)
    {
        var (text, last, clung) = (new StringBuilder(), "", true);
        foreach (var (word, clings) in words.Where(word => word.Text.Length > 0))
        {
            if (last == "," && word is ("}" or "]"))
                text.Length--;
            var isTight =
                clung || clings.Before || last is "(" or "[" or "." || word is ")" or "]" or "." or "," or ";";
            text.Append(isTight ? "" : " ").Append(word);
            (last, clung) = (word, clings.After);
        }
        return text.ToString() is var whole && whole.Length > limit
            ? $"{string.Concat(whole.EnumerateRunes().Take(limit - 20))}... {Fingerprint.Of(whole)[..12]}"
            : whole;
    }

    [GeneratedRegex(@"[\w\p{Cs}]+|\S")]
    private static partial Regex Word();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Space();
}

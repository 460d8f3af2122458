using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Gating.Gaps.Baselines;

/// <summary>
/// The text that a gap is known by: the code that runs, without the modifiers, attributes, parameters and nullable
/// annotations around it. Baselines store it, so it must not change.
/// </summary>
internal static partial class GapText
{
    // A rename cannot be followed into what is cut off.
    private const int MaxText = 4_000;

    public static string Of(IEnumerable<SyntaxToken> tokens) => CodeUnits.TextOf(tokens, MaxText, keepsSpaces: true);

    /// <summary>An expression body reads as the statement that it stands for.</summary>
    public static List<SyntaxToken> TokensOf(SyntaxNode unit) =>
        Plain(
            unit switch
            {
                ConstructorDeclarationSyntax constructor =>
                [
                    constructor.Identifier,
                    .. Own(constructor.Initializer),
                    .. AsStatement(constructor.ExpressionBody),
                ],
                _ when unit.ChildNodes().OfType<ArrowExpressionClauseSyntax>().FirstOrDefault() is { } body =>
                    AsStatement(body),
                BaseFieldDeclarationSyntax field => Own(field.Declaration),
                PropertyDeclarationSyntax property =>
                [
                    .. Own(property.Type),
                    property.Identifier,
                    .. Own(property.Initializer),
                ],
                AccessorDeclarationSyntax accessor => [accessor.Keyword],
                TypeDeclarationSyntax type =>
                [
                    type.Identifier,
                    .. Own(type.BaseList?.Types.OfType<PrimaryConstructorBaseTypeSyntax>().FirstOrDefault()),
                ],
                BaseMethodDeclarationSyntax or LocalFunctionStatementSyntax =>
                [
                    SyntaxFactory.Token(SyntaxKind.OpenBraceToken),
                    SyntaxFactory.Token(SyntaxKind.CloseBraceToken),
                ],
                _ => Own(unit),
            }
        );

    /// <summary>Without what changes nothing that runs.</summary>
    public static List<SyntaxToken> Plain(IEnumerable<SyntaxToken> tokens) =>
        [.. tokens.Where(token => !IsAnnotation(token))];

    public static string[] WordsOf(string text) => [.. Word().Matches(text).Select(word => word.Value)];

    /// <summary>Texts that differ in their words alone have the same shape.</summary>
    public static string ShapeOf(string text) => Word().Replace(text, "w");

    private static IEnumerable<SyntaxToken> Own(SyntaxNode? node) => node is null ? [] : CodeUnits.TokensOf(node);

    private static IEnumerable<SyntaxToken> AsStatement(ArrowExpressionClauseSyntax? body) =>
        body is null
            ? []
            : Own(body.Expression)
                .Prepend(Returns(body) ? SyntaxFactory.Token(SyntaxKind.ReturnKeyword) : default)
                .Append(SyntaxFactory.Token(SyntaxKind.SemicolonToken));

    private static bool Returns(ArrowExpressionClauseSyntax body) =>
        body.Expression is not ThrowExpressionSyntax
        && body.Parent switch
        {
            MethodDeclarationSyntax method => HasValue(method.ReturnType, method.Modifiers),
            LocalFunctionStatementSyntax local => HasValue(local.ReturnType, local.Modifiers),
            AccessorDeclarationSyntax accessor => accessor.Keyword.Text == "get",
            var member => member is not (ConstructorDeclarationSyntax or DestructorDeclarationSyntax),
        };

    private static bool HasValue(TypeSyntax type, SyntaxTokenList modifiers) =>
        type.GetLastToken().Text is var last && (modifiers.Any(SyntaxKind.AsyncKeyword) ? last == ">" : last != "void");

    // The syntax does not tell a class from a struct, so a question mark counts wherever it could change a value.
    private static bool IsAnnotation(SyntaxToken token) =>
        token.Parent switch
        {
            PostfixUnaryExpressionSyntax => token.Text == "!",
            AnonymousFunctionExpressionSyntax => token.Text == "static",
            NullableTypeSyntax { ElementType: PredefinedTypeSyntax type } => type.Keyword.Text is "string" or "object",
            NullableTypeSyntax type => type.Parent
                is not (CastExpressionSyntax or DefaultExpressionSyntax or TypeOfExpressionSyntax),
            _ => false,
        };

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();
}

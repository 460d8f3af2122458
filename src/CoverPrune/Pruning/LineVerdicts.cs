using CoverPrune.Code.Sources;
using CoverPrune.Model;
using CoverPrune.Pruning.Rules;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Pruning;

/// <summary>A line may go only when all the code on it lies in regions.</summary>
internal sealed class LineVerdicts(ParsedSource source, FileRegions regions)
{
    public Verdict? Of(int number) =>
        source.Line(number) is { } line && Touching(line) is { } region && FirstOtherCode(line) is null
            ? region.Verdict
            : null;

    public bool IsPruned(int number, int column) =>
        source.Line(number) is { } line && regions.Covering(new TextSpan(line.Start + column - 1, 1)) is not null;

    public string? WhyKept(int number)
    {
        if (source.Line(number) is not { } line)
            return null;
        if (Touching(line) is { } region)
            return $"the rule '{region.Verdict.Rule}' takes a part of it, but not the code from '{FirstOtherCode(line)}' on";
        return regions.Kept.FindLast(line.SpanIncludingLineBreak, kept => Overlap(kept.Span, line)).Reason;
    }

    private Region? Touching(TextLine line) =>
        regions.Prunable.Find(line.SpanIncludingLineBreak, region => Overlap(region.Span, line));

    private static bool Overlap(TextSpan span, TextLine line) =>
        span.Start < line.EndIncludingLineBreak && line.Start < span.End;

    private SyntaxToken? FirstOtherCode(TextLine line)
    {
        if (regions.Covering(Trimmed(line)) is not null)
            return null;
        foreach (var token in Tokens.In(source.Root, line.SpanIncludingLineBreak))
        {
            if (token.SpanStart < line.End && regions.Covering(token.Span) is null && IsCode(token))
                return token;
        }
        return null;
    }

    private TextSpan Trimmed(TextLine line)
    {
        var text = source.File.Content.AsSpan(line.Start, line.Span.Length);
        return new TextSpan(line.End - text.TrimStart().Length, text.Trim().Length);
    }

    // Punctuation runs nothing, and neither do declarations, but for those that the compiler writes code for.
    private static bool IsCode(SyntaxToken token) =>
        token.Kind()
            is not (
                SyntaxKind.SemicolonToken
                or SyntaxKind.CommaToken
                or SyntaxKind.OpenParenToken
                or SyntaxKind.CloseParenToken
                or SyntaxKind.QuestionToken
                or SyntaxKind.ColonToken
                or SyntaxKind.QuestionQuestionToken
                or SyntaxKind.EqualsGreaterThanToken
                or SyntaxKind.ElseKeyword
            )
        && token
            .Parent!.AncestorsAndSelf()
            .Any(node =>
                node
                    is StatementSyntax
                        or ArrowExpressionClauseSyntax
                        or ConstructorDeclarationSyntax
                        or PrimaryConstructorBaseTypeSyntax
                        or RecordDeclarationSyntax { OpenBraceToken.RawKind: 0 }
                        or EqualsValueClauseSyntax { Parent: not ParameterSyntax }
                        or AccessorDeclarationSyntax { Body: null, ExpressionBody: null }
                        or ParameterListSyntax { Parent: TypeDeclarationSyntax and not ExtensionBlockDeclarationSyntax }
            );
}

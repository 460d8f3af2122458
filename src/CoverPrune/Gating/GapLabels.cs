using System.Text.RegularExpressions;
using CoverPrune.Analysis;
using CoverPrune.Analysis.Failures;
using CoverPrune.Sources;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Gating;

/// <summary>Says what kind of test a gap asks for. It goes by syntax and names: a label is a hint, and prunes nothing.</summary>
internal sealed partial class GapLabels(SourceTree sources)
{
    public const string NewError = "new error";
    public const string ErrorHandling = "error handling";
    public const string Logic = "logic";

    private readonly Dictionary<string, ParsedSource?> parsed = [];

    public string Of(Gap gap)
    {
        if (!parsed.TryGetValue(gap.Path, out var source))
            parsed[gap.Path] = source = sources.Find(gap.Path) is { IsCSharp: true } file
                ? new ParsedSource(file, new CSharpParseOptions(LanguageVersion.Preview))
                : null;
        if (source is not { Problem: null } || source.Line(gap.First) is not { } line)
            return Logic;
        var node = source.Root.FindToken(line.Start).Parent!;
        if (node.AncestorsAndSelf().TakeWhile(inner => !Flow.IsFunction(inner)).Any(HandlesAnError))
            return ErrorHandling;
        var statement = node.FirstAncestorOrSelf<StatementSyntax>();
        SyntaxNode? last = statement switch
        {
            BlockSyntax block when block.OpenBraceToken.SpanStart >= line.Start => block.Statements.FirstOrDefault(
                other => Flow.IsJump(other) || Flow.IsDecision(other)
            ),
            not null when node.FirstAncestorOrSelf<SwitchExpressionArmSyntax>() is null => Flow.After(statement)
                .Prepend(statement)
                .FirstOrDefault(other => Flow.IsJump(other) || Flow.IsDecision(other)),
            _ => node.FirstAncestorOrSelf<SwitchExpressionArmSyntax>()?.Expression
                ?? Flow.BodyOf(node.FirstAncestorOrSelf<MemberDeclarationSyntax>() ?? node),
        };
        return RaisesAnError(last is null ? null : Flow.Returned(last) ?? last) ? NewError : Logic;
    }

    private static bool RaisesAnError(SyntaxNode? exit) =>
        exit is ThrowStatementSyntax or ThrowExpressionSyntax
        || (
            exit is InvocationExpressionSyntax or ObjectCreationExpressionSyntax
            && NamesAnError().IsMatch((exit as InvocationExpressionSyntax)?.Expression.ToString() ?? Flow.NameOf(exit))
        );

    private static bool HandlesAnError(SyntaxNode node) =>
        node is CatchClauseSyntax
        || (
            node.Parent is IfStatementSyntax choice
            && choice.Statement == node
            && TestsForFailure().IsMatch(choice.Condition.ToString())
        );

    [GeneratedRegex(@"(Fail|Failure|Failed|Errors?|Exception)(\.|<|$)")]
    private static partial Regex NamesAnError();

    [GeneratedRegex(
        @"(?<!![\w.]*)\b(IsFail\w*|IsError|IsFaulted|Failed)\b|![\w.]+\.(IsSucc\w*|Succeeded)\b|\b([Ee]rror|err|[Ee]xception|ex)\s+(!=|is not) null"
    )]
    private static partial Regex TestsForFailure();
}

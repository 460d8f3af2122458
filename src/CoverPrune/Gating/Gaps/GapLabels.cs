using CoverPrune.Code.Syntax;
using CoverPrune.Pruning;
using CoverPrune.Pruning.Analysis;
using CoverPrune.Pruning.Analysis.Failures;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Gating.Gaps;

/// <summary>Says what kind of test a gap asks for, from what the rules know of its code. A label prunes nothing.</summary>
internal static class GapLabels
{
    public const string NewError = "new error";
    public const string ErrorHandling = "error handling";
    public const string Logic = "logic";

    public static string Of(Gap gap, BoundFile? code)
    {
        var label = Logic;
        // Code that the analysis fails on has had its warning, and keeps the plain label.
        if (code is { Source.Problem: null } && code.Source.Line(gap.First) is { } line)
            Judge.Attempt(() => label = Of(code.Source.Root.FindToken(line.Start).Parent!, line.Start, code));
        return label;
    }

    private static string Of(SyntaxNode node, int start, BoundFile code) =>
        HandlesAnError(node, code) ? ErrorHandling
        : EndOf(node, start) is { } last && RaisesAnError(Flow.Returned(last) ?? last, code) ? NewError
        : Logic;

    private static bool HandlesAnError(SyntaxNode node, BoundFile code) =>
        node.AncestorsAndSelf().TakeWhile(inner => !Flow.IsFunction(inner)).Any(inner => inner is CatchClauseSyntax)
        || Guard.FailuresBefore(node, code).Any(proved => !proved.Failure.IsFailedTry);

    // Where the straight run that starts at this node leaves or decides.
    private static SyntaxNode? EndOf(SyntaxNode node, int start) =>
        node.FirstAncestorOrSelf<StatementSyntax>() switch
        {
            BlockSyntax block when block.OpenBraceToken.SpanStart >= start => FirstTurn(block.Statements),
            { } statement when node.FirstAncestorOrSelf<SwitchExpressionArmSyntax>() is null => FirstTurn(
                Flow.After(statement).Prepend(statement)
            ),
            _ => node.FirstAncestorOrSelf<SwitchExpressionArmSyntax>()?.Expression
                ?? Flow.BodyOf(node.FirstAncestorOrSelf<MemberDeclarationSyntax>() ?? node),
        };

    private static StatementSyntax? FirstTurn(IEnumerable<StatementSyntax> run) =>
        run.FirstOrDefault(statement => Flow.IsJump(statement) || Flow.IsDecision(Labels.Behind(statement)));

    private static bool RaisesAnError(SyntaxNode exit, BoundFile code) =>
        exit is ThrowStatementSyntax or ThrowExpressionSyntax
        || (
            exit is InvocationExpressionSyntax or BaseObjectCreationExpressionSyntax
            && code.OperationOf(exit) is { } value
            && (
                Values.IsError(value.Type)
                || value is IInvocationOperation { TargetMethod: var method }
                    && (
                        ResultShapes.IsFactory(method, code.Settings) || code.Settings.FailureFactories.Contains(method)
                    )
            )
        );
}

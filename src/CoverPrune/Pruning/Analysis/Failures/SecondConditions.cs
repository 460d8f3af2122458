using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Pruning.Analysis.Failures;

/// <summary>Tells an exit that the failure alone decides from one that also needs a second condition to hold.</summary>
/// <param name="failure">What is proved.</param>
/// <param name="proving">The guard that proves it.</param>
/// <param name="exit">The returned value.</param>
/// <param name="code">Its file.</param>
internal sealed class SecondConditions(Failure failure, Guard proving, SyntaxNode exit, BoundFile code)
{
    private const int MaxLocals = 8;

    private readonly Proofs proofs = new(code);

    /// <param name="nearer">The guards between the proof and the exit.</param>
    public bool HasASecondCondition(IEnumerable<Guard> nearer) =>
        !OnlyProves(proving)
        || nearer.Any(guard => !OnlyProves(guard) && !IsWhatIsLeft(guard))
        || DecisionsOnTheWay()
            .Any(decision => failure.IsFailedTry || (MayLeave(decision) && !IsAboutTheFailure(TestOf(decision))));

    private static ExpressionSyntax? TestOf(SyntaxNode decision) =>
        decision switch
        {
            IfStatementSyntax choice => choice.Condition,
            SwitchStatementSyntax choice => choice.Expression,
            _ => null,
        };

    private bool MayLeave(SyntaxNode decision) =>
        decision.Contains(exit)
        || Flow.OwnNodes(decision)
            .Any(node =>
                node is ReturnStatementSyntax or GotoStatementSyntax
                || (
                    node is BreakStatementSyntax or ContinueStatementSyntax
                    && Flow.TargetOf(node)?.Contains(exit) == true
                )
            );

    // The outermost ones behind the proof. Those that guards stand for are left to them.
    private IEnumerable<SyntaxNode> DecisionsOnTheWay()
    {
        var between = TextSpan.FromBounds(Math.Min(proving.Test.Span.End, exit.SpanStart), exit.SpanStart);
        return exit.Ancestors()
            .TakeWhile(node => !Flow.IsFunction(node))
            .OfType<StatementSyntax>()
            .SelectMany(statement =>
                Flow.Before(statement)
                    .Concat(statement is IfStatementSyntax or SwitchStatementSyntax ? [] : [statement])
            )
            .Where(statement => statement.Span.OverlapsWith(between))
            .SelectMany(statement =>
                statement.Contains(exit)
                    ? [statement]
                    : statement.DescendantNodesAndSelf(node =>
                        (!Flow.IsDecision(node) || node.Contains(proving.Test)) && !Flow.IsFunction(node)
                    )
            )
            .Where(node =>
                Flow.IsDecision(node) && between.Contains(node.SpanStart) && !proving.Skipped.Contains(node.Span)
            );
    }

    // Some kinds of error were handled, and this is the rest.
    private bool IsWhatIsLeft(Guard guard) =>
        guard.Test is DiscardPatternSyntax
        || ((!guard.Holds || guard.Skipped.Length > 0) && IsAboutTheFailure(guard.Switched ?? guard.Test));

    private bool OnlyProves(Guard guard) =>
        guard is { Switched: null, Test: ExpressionSyntax condition }
            ? Parts(condition, guard.Holds, 0).All(part => Proves(part) || IsNullTest(part))
            : Proves(guard);

    private bool Proves(Guard guard) => proofs.From(guard).Exists(other => Failure.Overlap(other, failure));

    /// <summary>The tests that must all have gone one way.</summary>
    private IEnumerable<Guard> Parts(SyntaxNode condition, bool holds, int depth) =>
        Flow.Bare(condition) switch
        {
            PrefixUnaryExpressionSyntax not when not.IsKind(SyntaxKind.LogicalNotExpression) => Parts(
                not.Operand,
                !holds,
                depth
            ),
            BinaryExpressionSyntax both when both.OperatorToken.Text == (holds ? "&&" : "||") => Parts(
                    both.Left,
                    holds,
                    depth
                )
                .Concat(Parts(both.Right, holds, depth)),
            IdentifierNameSyntax name when depth < MaxLocals && ValueOf(name) is { } value => Parts(
                value,
                holds,
                depth + 1
            ),
            var test => [new Guard(test, holds)],
        };

    // Of the failure or of what holds it, so that the flag can be read.
    private bool IsNullTest(Guard part) =>
        Flow.IsNullTest(part.Test)
        && part.Test.ChildNodes()
            .Any(side =>
                Failure.PathOf(code.OperationOf(side)) is { } path
                && $"{failure.Path}.".StartsWith($"{path}.", StringComparison.Ordinal)
            );

    private SyntaxNode? ValueOf(IdentifierNameSyntax name) =>
        code.OperationOf(name) is ILocalReferenceOperation local ? Writes.OnlyValueOf(local, code)?.Syntax : null;

    private bool IsAboutTheFailure(SyntaxNode? test, int depth = 0) =>
        !failure.IsFailedTry
        && test is not null
        && test.DescendantNodesAndSelf()
            .OfType<IdentifierNameSyntax>()
            .Any(name =>
                failure.IsNamedBy(name.Identifier.ValueText)
                || (depth < MaxLocals && IsAboutTheFailure(ValueOf(name), depth + 1))
            );
}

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

    private Assignments Assigned => Assignments.To(failure.Variable, Flow.FunctionOf(exit), code);

    /// <param name="nearer">The guards between the proof and the exit.</param>
    public bool HasASecondCondition(IEnumerable<Guard> nearer) =>
        !OnlyProves(proving)
        || IsNestedInAnother()
        || IsRemembered()
        || IsLeftOverFromRetries()
        || (proving.Test is CatchClauseSyntax clause && Catches.IsChosenByAFilter(clause, code))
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

    // if (failFast) { if (result.IsFailure) return result; } says the same as one condition with &&.
    private bool IsNestedInAnother()
    {
        for (var inner = proving.Test.Parent as IfStatementSyntax; inner is not null && inner.Contains(exit); )
        {
            inner =
                (inner.Parent is BlockSyntax { Statements.Count: 1 } block ? block : (SyntaxNode)inner).Parent
                as IfStatementSyntax;
            if (inner is not null && !OnlyProves(new Guard(inner.Condition, true)))
                return true;
        }
        return false;
    }

    // A failure that an earlier call has left in a field is state, as in an open circuit breaker. A result's own error is not.
    private bool IsRemembered() =>
        failure is { IsShared: true, Path: not Failure.This }
        && code.Model.GetEnclosingSymbol(exit.SpanStart)?.ContainingType is var type
        && !ResultShapes.IsResult(type, code.Settings)
        && ResultShapes
            .MembersOf(type)
            .Any(member =>
                member.Name == failure.Variable
                && (
                    Values.IsChangeable(member)
                    || member is IPropertySymbol { GetMethod: { } getter } && !Values.IsAutomatic(getter)
                )
            )
        && !Assigned.All.TakeWhile(IsBeforeTheTest).Any();

    // A loop that makes the value again and again has given up, unless it is left at the first failure.
    private bool IsLeftOverFromRetries() =>
        Assigned
            .FirstInEachLoop.TakeWhile(first => IsBeforeTheTest(first.Assignment))
            .Select(first => first.Loop)
            .Any(loop =>
                !loop.Contains(exit)
                && proving.Test.Parent != loop
                && !StatementEnds
                    .JumpsOutOf(loop)
                    .Any(jump => Guard.Before(jump, code).FirstOrDefault() is { } nearest && OnlyProves(nearest))
            );

    private bool IsBeforeTheTest(SyntaxNode assignment) =>
        assignment.SpanStart < failure.Test.Span.End && !failure.IsFailedTry;

    private bool MayLeave(SyntaxNode decision) =>
        decision.Contains(exit)
        || Flow.OwnNodes(decision)
            .Any(node =>
                node is ReturnStatementSyntax or GotoStatementSyntax
                || (
                    node is BreakStatementSyntax or ContinueStatementSyntax
                    && Flow.TargetOf(node)?.Contains(exit) == true
                )
                // Whether this one is reached decides whether the exit is.
                || (node is BreakStatementSyntax && Labels.NamedBy(node) is { } outer && !decision.Contains(outer))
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
                    .TakeWhile(earlier => earlier.Span.End > between.Start)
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

    /// <summary>Whether a test looks at the failure and at nothing else, such as a count of attempts.</summary>
    private bool IsAboutTheFailure(SyntaxNode? test, int depth = 0)
    {
        if (failure.IsFailedTry || test is null)
            return false;
        if (Flow.Bare(test) is BinaryExpressionSyntax { OperatorToken.Text: "&&" or "||" } both)
            return IsAboutTheFailure(both.Left, depth) && IsAboutTheFailure(both.Right, depth);
        var names = test.DescendantNodesAndSelf()
            .OfType<IdentifierNameSyntax>()
            .ToLookup(name =>
                failure.IsNamedBy(name.Identifier.ValueText)
                || (depth < MaxLocals && IsAboutTheFailure(ValueOf(name), depth + 1))
            );
        return names[true].Any() && !names[false].Any(name => Varies(name, test));
    }

    private bool Varies(IdentifierNameSyntax name, SyntaxNode test) =>
        code.Model.GetSymbolInfo(name).Symbol switch
        {
            ILocalSymbol { IsConst: true } => false,
            { Kind: SymbolKind.Local or SymbolKind.Parameter } variable => !variable.DeclaringSyntaxReferences.Any(
                reference => test.Contains(reference.GetSyntax())
            ) && name.Parent is not NameColonSyntax,
            { Kind: SymbolKind.Field or SymbolKind.Property } member => member.IsStatic
                ? Values.IsChangeable(member) || member.Name is "Now" or "UtcNow"
                : code.OperationOf(
                    name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? access : name
                )
                    is IMemberReferenceOperation
                    {
                        Instance: IInstanceReferenceOperation
                        {
                            ReferenceKind: InstanceReferenceKind.ContainingTypeInstance
                        }
                    },
            _ => false,
        };
}

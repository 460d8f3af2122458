using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Pruning.Analysis.Failures;

/// <summary>
/// A test whose result is known on every path to some code: a condition, a catch clause, or a pattern or constant
/// that the value <c>Switched</c> was matched against.
/// </summary>
/// <example>
/// <code>
/// if (price.IsSuccess)
///     return Total(price);
/// if (retries > 0)
///     return price;
/// </code>
/// At the last <c>return</c>, <c>retries > 0</c> holds. <c>price.IsSuccess</c> does not, since its body always leaves.
/// Those are its two guards, in that order.
/// </example>
internal sealed record Guard(SyntaxNode Test, bool Holds, ExpressionSyntax? Switched = null)
{
    /// <summary>Code between the test and the guarded code that is on the other path.</summary>
    public TextSpan Skipped { get; init; }

    /// <summary>The guards of a node within its function, the nearest first.</summary>
    public static IEnumerable<Guard> Before(SyntaxNode node, BoundFile code) => WalksIn(code).All.Before(node);

    /// <summary>The failures that those guards prove, in the same order.</summary>
    public static IEnumerable<(Guard Guard, Failure Failure)> FailuresBefore(SyntaxNode node, BoundFile code) =>
        WalksIn(code).Proving.Before(node).SelectMany(new Proofs(code).From, (guard, failure) => (guard, failure));

    /// <summary>Whether the guard picks some errors out by looking into the failure, beyond the tests that prove it.</summary>
    public bool ChoosesByKindOf(Failure failure, IEnumerable<SyntaxNode> proofs)
    {
        if (
            !Holds
            || Skipped.Length > 0
            || Test is CatchClauseSyntax or DiscardPatternSyntax
            || (Switched is not null && proofs.Any(proof => Test.Span.Contains(proof.Span)))
        )
            return false;
        return (Switched ?? Test)
            .DescendantNodesAndSelf()
            .OfType<IdentifierNameSyntax>()
            .Any(name =>
                failure.IsNamedBy(name.Identifier.ValueText)
                && !Flow.IsNullTest(name.Parent)
                && !proofs.Any(proof => proof.Span.Contains(name.Span))
            );
    }

    private static Walks WalksIn(BoundFile code) =>
        code.IndexOf(code.Source.Root, () =>
            new Walks(
                new GuardWalk(code, _ => true),
                new GuardWalk(code, guard => new Proofs(code).From(guard).Count > 0)
            )
        );

    private sealed record Walks(GuardWalk All, GuardWalk Proving);
}

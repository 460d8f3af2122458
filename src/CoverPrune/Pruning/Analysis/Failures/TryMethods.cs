using CoverPrune.Code.Sources;
using CoverPrune.Code.Syntax;
using CoverPrune.Pruning.Analysis.Markers;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Pruning.Analysis.Failures;

/// <summary>A <c>Try…</c> method may pass on the <c>false</c> of another, provided that the gate asks for a test of that one.</summary>
internal static class TryMethods
{
    private const int MaxCallDepth = 8;

    public static bool IsNamedSo(string name) =>
        name.StartsWith("Try", StringComparison.Ordinal) && (name.Length == 3 || char.IsUpper(name[3]));

    /// <summary>
    /// Whether the method is measured and unmarked, and fails on a line or an outcome of its own. One that only returns what
    /// a dictionary says is fully covered by a test in which it succeeds.
    /// </summary>
    public static bool NeedsATestOfItsFailure(IMethodSymbol method, SyntaxNode caller, BoundFile code, int depth = 0)
    {
        if (
            method.ReturnType.SpecialType != SpecialType.System_Boolean
            || !IsNamedSo(method.Name)
            || Implementations.IsOverridable(method)
            || depth > MaxCallDepth
            || code.DeclarationOf(method) is not var (declaration, owner)
            || declaration == caller
            || !code.Rules.IsMeasured(owner.Source.File)
            || MayBeLeftOut(declaration, owner)
        )
            return false;
        var returned = Flow.OwnNodes(declaration)
            .Select(Flow.Returned)
            .OfType<ExpressionSyntax>()
            .Select(Flow.Bare)
            .ToList();
        // One that cannot fail leaves its caller's exit out of any test's reach.
        return returned.Count > 0
            && (
                returned.Exists(FailsByItself)
                || returned.TrueForAll(value => value.IsKind(SyntaxKind.TrueLiteralExpression))
            );

        // A static wrapper of int.TryParse is where that failure starts, and any argument can provoke it there.
        bool Wraps(IMethodSymbol inner) =>
            ExtensionMembers.AsStatic(method).IsStatic && inner.IsStatic && !Values.IsInSources(inner);

        bool FailsByItself(SyntaxNode value) =>
            value switch
            {
                InvocationExpressionSyntax call => owner.MethodOf(call) is { } inner
                    && (Wraps(inner) || NeedsATestOfItsFailure(inner, caller, owner, depth + 1)),
                // Before a variable, the compiler makes no jump for the left side.
                BinaryExpressionSyntax { OperatorToken.Text: "&&" } both => Flow.Bare(both.Right)
                    is not (IdentifierNameSyntax or LiteralExpressionSyntax),
                _ => value.IsKind(SyntaxKind.FalseLiteralExpression),
            };
    }

    private static bool MayBeLeftOut(SyntaxNode declaration, BoundFile owner) =>
        declaration
            .AncestorsAndSelf()
            .SelectMany(node => node.ChildNodes().OfType<AttributeListSyntax>())
            .Any(list => list.ToString().Contains("ExcludeFromCodeCoverage", StringComparison.Ordinal))
        || (MarkerComment.MayBeIn(owner.Source.File.Content) && IsMarked(declaration, owner.Source));

    private static bool IsMarked(SyntaxNode declaration, ParsedSource source)
    {
        var markers = source.Root.DescendantTrivia().Select(MarkerComment.Parse).OfType<MarkerComment>().ToList();
        var lastBorder = markers.FindLast(marker =>
            marker.Kind is MarkerKind.Start or MarkerKind.End && marker.Trivia.SpanStart < declaration.SpanStart
        );
        return lastBorder?.Kind == MarkerKind.Start
            || markers.Exists(marker =>
                marker.Kind switch
                {
                    MarkerKind.File => true,
                    MarkerKind.End => false,
                    _ when declaration.FullSpan.Contains(marker.Trivia.Span) => true,
                    MarkerKind.Next => Reaches(new MarkerScope(source, marker.Trivia).Next()),
                    MarkerKind.RestOfBlock => Reaches(new MarkerScope(source, marker.Trivia).RestOfBlock()),
                    _ => false,
                }
            );

        bool Reaches(TextSpan? marked) => marked?.OverlapsWith(declaration.Span) == true;
    }
}

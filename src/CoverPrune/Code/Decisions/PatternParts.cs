using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Code.Decisions;

/// <summary>The most jumps that a pattern can take. Among alternatives the compiler searches as it sees fit.</summary>
internal static class PatternParts
{
    /// <summary>By syntax alone. The right side of a plain <c>is</c> may name a constant. Null for a node without parts.</summary>
    public static int? Of(SyntaxNode node) =>
        node switch
        {
            IsPatternExpressionSyntax test => IsOneTest(test.Pattern) ? 1 : Step.Many,
            BinaryExpressionSyntax test when OperandTypes.IsEquality(test) => test.ChildNodes()
                .Any(side => Flow.Bare(side) is TupleExpressionSyntax)
                ? Step.Many
                : null,
            _ => node.IsKind(SyntaxKind.IsExpression) ? Step.Many : null,
        };

    public static int Of(IOperation pattern) =>
        Math.Min(
            Step.Many,
            pattern switch
            {
                IDiscardPatternOperation or IDeclarationPatternOperation { MatchesNull: true } => 0,
                IConstantPatternOperation { Value.ConstantValue: { HasValue: true, Value: null } } => 1,
                IPatternOperation test and (IConstantPatternOperation or IRelationalPatternOperation) => IsNarrowed(
                    test
                )
                    ? 2
                    : 1,
                IPatternOperation test and (ITypePatternOperation or IDeclarationPatternOperation) => OfItsType(test),
                IRecursivePatternOperation parts => OfItsType(parts)
                    + (parts.DeconstructSymbol is ITypeSymbol ? 1 : 0)
                    + OfAll(parts.DeconstructionSubpatterns)
                    + OfAll(parts.PropertySubpatterns),
                IListPatternOperation list => OfItsType(list) + 1 + OfAll(list.Patterns),
                IPropertySubpatternOperation property => Of(property.Pattern),
                INegatedPatternOperation
                or ISlicePatternOperation
                or IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.And } => OfAll(pattern.ChildOperations),
                _ => Step.Many,
            }
        );

    private static int OfAll(IEnumerable<IOperation> patterns) =>
        patterns.Aggregate(0, (sum, part) => Math.Min(Step.Many, sum + Of(part)));

    // A union is tested, and then the value in it. So may be any other struct that is matched as another type.
    private static int OfItsType(IPatternOperation test) =>
        test.InputType is not { IsValueType: true } || AddedJumps.IsNullable(test.InputType) ? 1
        : IsNarrowed(test) ? 2
        : 0;

    private static bool IsNarrowed(IPatternOperation test) =>
        !SymbolEqualityComparer.Default.Equals(test.InputType, test.NarrowedType);

    private static bool IsOneTest(SyntaxNode pattern) =>
        Flow.Bare(pattern) switch
        {
            UnaryPatternSyntax not => IsOneTest(not.Pattern),
            ConstantPatternSyntax constant => constant.Expression.IsKind(SyntaxKind.NullLiteralExpression),
            var other => other is DeclarationPatternSyntax,
        };
}

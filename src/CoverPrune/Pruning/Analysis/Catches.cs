using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Pruning.Analysis;

/// <summary>What a <c>catch</c> clause decides.</summary>
internal static class Catches
{
    /// <summary>Whether a later clause could catch the same exception, and would then do more than throw.</summary>
    public static bool ShieldsFromALaterOne(CatchClauseSyntax clause, BoundFile code) =>
        Rivals(clause, code).Any(other => other.SpanStart > clause.SpanStart && !OnlyThrows(other.Block, code));

    /// <summary>Whether more than the exception's type decides that it comes to this clause, as when retries have run out.</summary>
    public static bool IsChosenByAFilter(CatchClauseSyntax clause, BoundFile code) =>
        Rivals(clause, code)
            .Where(other => other.SpanStart < clause.SpanStart)
            .Append(clause)
            .Any(other => other.Filter is not null && !FilterOnlyTestsTheType(other, code));

    /// <summary>True for a filter that tests only the exception's type, or cancellation. Any other is a decision.</summary>
    public static bool FilterOnlyTestsTheType(CatchClauseSyntax clause, BoundFile code)
    {
        return Simple(clause.Filter!.FilterExpression);

        bool Simple(SyntaxNode test) =>
            Flow.Bare(test) switch
            {
                PrefixUnaryExpressionSyntax not => Simple(not.Operand),
                UnaryPatternSyntax not => Simple(not.Pattern),
                BinaryPatternSyntax both => Simple(both.Left) && Simple(both.Right),
                BinaryExpressionSyntax { OperatorToken.Text: "&&" or "||" } both => Simple(both.Left)
                    && Simple(both.Right),
                BinaryExpressionSyntax { OperatorToken.Text: "==" or "!=" } both => IsToken(both.Left)
                    && IsToken(both.Right),
                BinaryExpressionSyntax type when type.IsKind(SyntaxKind.IsExpression) => IsCaught(type.Left),
                IsPatternExpressionSyntax type => IsCaught(type.Expression) && Simple(type.Pattern),
                TypePatternSyntax or DeclarationPatternSyntax => true,
                ConstantPatternSyntax { Expression: not LiteralExpressionSyntax } => true,
                MemberAccessExpressionSyntax { Name.Identifier.ValueText: "IsCancellationRequested" } => true,
                _ => false,
            };

        bool IsCaught(ExpressionSyntax value) =>
            Flow.Bare(value) is IdentifierNameSyntax name
            && name.Identifier.ValueText == clause.Declaration?.Identifier.ValueText;

        bool IsToken(ExpressionSyntax value) =>
            SymbolNames.FullName(code.Model.GetTypeInfo(value).Type) == "System.Threading.CancellationToken";
    }

    /// <summary>The other clauses of its <c>try</c> that may catch some of the same exceptions.</summary>
    private static IEnumerable<CatchClauseSyntax> Rivals(CatchClauseSyntax clause, BoundFile code)
    {
        return ((TryStatementSyntax)clause.Parent!).Catches.Where(other =>
            other != clause && (Takes(other, clause) || Takes(clause, other))
        );

        bool Takes(CatchClauseSyntax wider, CatchClauseSyntax narrower) =>
            TypeOf(wider) is not { TypeKind: TypeKind.Class } type
            || Values.Lineage(TypeOf(narrower)).Any(ancestor => Values.Same(ancestor, type));

        ITypeSymbol? TypeOf(CatchClauseSyntax some) =>
            some.Declaration is { Type: var type } ? code.Model.GetTypeInfo(type).Type : null;
    }

    private static bool OnlyThrows(BlockSyntax block, BoundFile code) =>
        block.Statements.ToList() is [.. var before, ThrowStatementSyntax last]
        && InertStatements.FirstWork(before, last, code) is null;
}

using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Pruning.Analysis;

/// <summary>What a <c>catch</c> clause decides.</summary>
internal static class Catches
{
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
}

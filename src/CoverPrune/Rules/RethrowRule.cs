using CoverPrune.Coverage;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Rules;

/// <summary>In a catch, throwing the caught exception again, or one that wraps it.</summary>
internal sealed class RethrowRule : IRule
{
    public Ruling? Judge(Exit exit, Code code)
    {
        if (exit.Node is ThrowStatementSyntax { Expression: null })
            return new Ruling(Verdict.Rethrow, "rethrows the caught exception");
        if (
            exit.Kind == ExitKind.Return
            || exit
                .Node.Ancestors()
                .TakeWhile(node => !Flow.IsFunction(node))
                .OfType<CatchClauseSyntax>()
                .FirstOrDefault()
                is not { Declaration.Identifier.ValueText: [_, ..] caught } clause
        )
            return null;
        var value = ThrowRule.Thrown(exit.Node) ?? (ExpressionSyntax)exit.Node;
        if (
            !Holds(value, caught, clause, depth: 0)
            || clause
                .Block.DescendantNodes()
                .Any(node =>
                    SideEffects.Written(node) is IdentifierNameSyntax name && name.Identifier.ValueText == caught
                )
        )
            return null;
        return new Ruling(
            Verdict.Rethrow,
            value is BaseObjectCreationExpressionSyntax ? "wraps the caught exception" : "rethrows the caught exception"
        );
    }

    /// <summary>
    /// After an await in its catch or finally, the compiler tests whether the object to throw again is an exception. No
    /// test can take the other outcome, and some tools book it on the <c>throw;</c>.
    /// </summary>
    public static bool HasCompilersBranch(SyntaxNode statement) =>
        statement is ThrowStatementSyntax { Expression: null }
        && statement.FirstAncestorOrSelf<CatchClauseSyntax>() is { Parent: TryStatementSyntax whole } clause
        && Flow.OwnNodes(clause)
            .Concat(whole.Finally?.DescendantNodes() ?? [])
            .Any(node => node is AwaitExpressionSyntax);

    /// <summary>True for a filter that tests only the exception's type, or cancellation. Any other is a decision.</summary>
    public static bool FilterOnlyTestsTheType(CatchClauseSyntax clause, Code code)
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

    // The exception itself, not only its message: as the value, or handed whole to what makes or throws it.
    private static bool Holds(SyntaxNode? value, string caught, CatchClauseSyntax clause, int depth)
    {
        const int MaxDepth = 16;
        return value is not null
            && depth < MaxDepth
            && Flow.Bare(value) switch
            {
                IdentifierNameSyntax { Identifier.ValueText: var name } => name == caught || Inner(InitialValue(name)),
                MemberAccessExpressionSyntax
                {
                    Name.Identifier.ValueText: "InnerException" or "InnerExceptions"
                } inner => Inner(inner.Expression),
                BinaryExpressionSyntax { OperatorToken.Text: "??" } either => Inner(either.Left) && Inner(either.Right),
                BaseObjectCreationExpressionSyntax creation => Given(creation.ArgumentList),
                InvocationExpressionSyntax call => Given(call.ArgumentList)
                    || (
                        call.Expression
                            is MemberAccessExpressionSyntax
                            {
                                Name.Identifier.ValueText: "Throw" or "Flatten" or "GetBaseException"
                            } access
                        && Inner(access.Expression)
                    ),
                _ => false,
            };

        bool Inner(SyntaxNode? node) => Holds(node, caught, clause, depth + 1);

        bool Given(ArgumentListSyntax? list) =>
            list?.Arguments.Any(argument =>
                argument.Expression is not InvocationExpressionSyntax && Inner(argument.Expression)
            ) == true;

        ExpressionSyntax? InitialValue(string name) =>
            clause
                .Block.DescendantNodes()
                .OfType<VariableDeclaratorSyntax>()
                .FirstOrDefault(local => local.Identifier.ValueText == name)
                ?.Initializer?.Value;
    }
}

using CoverPrune.Code.Syntax;
using CoverPrune.Pruning.Analysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Pruning.Rules;

/// <summary>In a catch, throwing the caught exception again, or one that wraps it.</summary>
internal sealed class RethrowRule : IRule
{
    public const string RuleName = "rethrow";

    public string Name => RuleName;

    public void Look(SyntaxNode node, Findings findings)
    {
        if (findings.Throws(node) && Judge(node) is { } reason)
            findings.AddThrow(
                this,
                node,
                node.FirstAncestorOrSelf<StatementSyntax>()!.Parent is BlockSyntax { Parent: CatchClauseSyntax clause }
                && Catches.ShieldsFromALaterOne(clause, findings.Code)
                    ? new Reason("it keeps a later catch from handling the exception", Prunes: false)
                    : reason
            );
    }

    private static Reason? Judge(SyntaxNode exit)
    {
        if (exit is ThrowStatementSyntax { Expression: null })
            return new Reason("rethrows the caught exception");
        if (
            exit.Ancestors().TakeWhile(node => !Flow.IsFunction(node)).OfType<CatchClauseSyntax>().FirstOrDefault()
            is not { Declaration.Identifier.ValueText: [_, ..] caught } clause
        )
            return null;
        var value = ThrowRule.Thrown(exit) ?? (ExpressionSyntax)exit;
        if (
            !Holds(value, caught, clause, depth: 0)
            || clause
                .Block.DescendantNodes()
                .Any(node => Flow.Written(node) is IdentifierNameSyntax name && name.Identifier.ValueText == caught)
        )
            return null;
        return new Reason(
            value is BaseObjectCreationExpressionSyntax ? "wraps the caught exception" : "rethrows the caught exception"
        );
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

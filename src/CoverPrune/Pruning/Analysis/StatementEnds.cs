using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Pruning.Analysis;

/// <summary>Whether control can come out at the end of a statement.</summary>
internal static class StatementEnds
{
    /// <param name="statement">Null is a missing <c>else</c>.</param>
    /// <param name="code">Its file, if calls that always throw are to count.</param>
    public static bool IsImpossible(StatementSyntax? statement, BoundFile? code = null) =>
        statement switch
        {
            null => false,
            IfStatementSyntax choice => IsImpossible(choice.Statement, code)
                && IsImpossible(choice.Else?.Statement, code),
            TryStatementSyntax attempt => IsImpossible(attempt.Block, code)
                && attempt.Catches.All(clause => IsImpossible(clause.Block, code)),
            SwitchStatementSyntax choice => choice.Sections.Any(section =>
                section.Labels.Any(SyntaxKind.DefaultSwitchLabel)
            ) && !JumpsOf<BreakStatementSyntax>(choice).Any(),
            ExpressionStatementSyntax { Expression: InvocationExpressionSyntax call } => code is not null
                && ThrowingCalls.AlwaysThrows(call, code),
            _ when HasNoCondition(statement) => !JumpsOf<BreakStatementSyntax>(statement).Any(),
            DoStatementSyntax loop => IsImpossible(loop.Statement, code)
                && !JumpsOf<BreakStatementSyntax>(loop).Any()
                && !JumpsOf<ContinueStatementSyntax>(loop).Any(),
            _ => Flow.IsJump(statement)
                || statement is GotoStatementSyntax
                || (Flow.Within(statement) is [.., var last] && IsImpossible(last, code)),
        };

    /// <summary>A loop that only a jump can leave.</summary>
    public static bool HasNoCondition(SyntaxNode loop) =>
        loop is ForStatementSyntax { Condition: null }
        || (
            loop is WhileStatementSyntax or DoStatementSyntax or ForStatementSyntax
            && loop.ChildNodes().Any(child => child.IsKind(SyntaxKind.TrueLiteralExpression))
        );

    /// <summary>The <c>break</c> or <c>continue</c> statements that belong to this loop or switch.</summary>
    public static IEnumerable<T> JumpsOf<T>(SyntaxNode statement)
        where T : StatementSyntax =>
        Flow.OwnNodes(statement).OfType<T>().Where(jump => Flow.TargetOf(jump) == statement);
}

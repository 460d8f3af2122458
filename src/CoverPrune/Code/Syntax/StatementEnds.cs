using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Code.Syntax;

/// <summary>How the paths through a statement end.</summary>
internal static class StatementEnds
{
    /// <summary>Whether control never comes out at its end.</summary>
    /// <param name="statement">Null is a missing <c>else</c>.</param>
    /// <param name="throws">Knows the calls that always throw, if they are to count.</param>
    public static bool AlwaysLeaves(
        StatementSyntax? statement,
        Func<InvocationExpressionSyntax, bool>? throws = null
    ) => EveryPathEnds(statement, node => node switch
            {
                InvocationExpressionSyntax call => throws?.Invoke(call) == true,
                // The compiler lets no section fall through.
                SwitchSectionSyntax or GotoStatementSyntax => true,
                StatementSyntax jump when Flow.IsJump(jump) => true,
                _ => null,
            });

    /// <summary>
    /// Whether each path that reaches its last step throws there. A loop, <c>try</c>, <c>using</c> or <c>lock</c> does
    /// more than choose a throw, and so never counts.
    /// </summary>
    public static bool EndsInAThrow(SyntaxNode? code, Func<InvocationExpressionSyntax, bool> throws) =>
        EveryPathEnds(code, node => node switch
            {
                ThrowStatementSyntax or ThrowExpressionSyntax => true,
                InvocationExpressionSyntax call => throws(call),
                ReturnStatementSyntax exit => EndsInAThrow(exit.Expression, throws),
                ExpressionStatementSyntax
                or BlockSyntax
                or IfStatementSyntax
                or SwitchStatementSyntax
                or SwitchSectionSyntax => null,
                _ => false,
            });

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

    /// <summary>The <c>break</c> and <c>continue</c> statements by which control leaves this loop, also for one around it.</summary>
    public static IEnumerable<SyntaxNode> JumpsOutOf(SyntaxNode loop) =>
        Flow.OwnNodes(loop)
            .Where(jump =>
                jump is BreakStatementSyntax or ContinueStatementSyntax
                && Flow.TargetOf(jump) is var target
                && (target == loop ? jump is BreakStatementSyntax : !loop.Contains(target))
            );

    /// <param name="code">A statement, a section or an expression.</param>
    /// <param name="ends">Says whether a node is such an end, or null to have its parts looked at.</param>
    private static bool EveryPathEnds(SyntaxNode? code, Func<SyntaxNode, bool?> ends)
    {
        return Ends(code);

        bool Ends(SyntaxNode? node) => node is not null && (ends(node) ?? PartsEnd(node));

        bool PartsEnd(SyntaxNode node) =>
            node switch
            {
                ExpressionStatementSyntax statement => Ends(statement.Expression),
                IfStatementSyntax choice => Ends(choice.Else?.Statement) && Ends(choice.Statement),
                TryStatementSyntax attempt => Ends(attempt.Block) && attempt.Catches.All(clause => Ends(clause.Block)),
                SwitchStatementSyntax choice => choice.Sections.Any(Flow.IsDefault)
                    && choice.Sections.All(Ends)
                    && !Breaks(choice),
                SwitchSectionSyntax section => Ends(section.Statements.LastOrDefault()),
                _ when HasNoCondition(node) => !Breaks(node),
                DoStatementSyntax loop => Ends(loop.Statement)
                    && !Breaks(loop)
                    && !JumpsOf<ContinueStatementSyntax>(loop).Any(),
                StatementSyntax statement => Flow.Within(statement) is [.., var last] && Ends(last),
                _ => false,
            };

        static bool Breaks(SyntaxNode statement) => JumpsOf<BreakStatementSyntax>(statement).Any();
    }
}

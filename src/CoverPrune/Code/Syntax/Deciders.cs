using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Code.Syntax;

/// <summary>Tells whose header a piece of code is in.</summary>
/// <example>
/// <code>
/// if (cart?.Count > 0)                  the ?. and the condition are the if's
///     Send(cart.Where(x => x ?? y));    the ?? is the lambda's, and not the statement's
/// </code>
/// </example>
internal static class Deciders
{
    /// <summary>The nearest statement, clause, label, arm, function or member around it.</summary>
    public static SyntaxNode? Of(SyntaxNode? code) =>
        code?.FirstAncestorOrSelf<SyntaxNode>(node =>
            node
                is StatementSyntax
                    or ElseClauseSyntax
                    or CatchClauseSyntax
                    or SwitchLabelSyntax
                    or SwitchExpressionArmSyntax
                    or AnonymousFunctionExpressionSyntax
                    or QueryBodySyntax
                    or AccessorDeclarationSyntax
                    or MemberDeclarationSyntax
        );
}

using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Pruning.Analysis;

/// <summary>Widens a body that is pruned whole to its header, unless the header decides or does something itself.</summary>
internal static class Headers
{
    public static TextSpan Around(SyntaxNode body, Func<CatchClauseSyntax, bool> filterGoes) =>
        body switch
        {
            SwitchSectionSyntax section
                when section.Labels.Any(label => label is CasePatternSwitchLabelSyntax { WhenClause: not null }) =>
                section.Statements.Span,
            { Parent: CatchClauseSyntax clause } when clause.Filter is null || filterGoes(clause) => clause.Span,
            { Parent: SwitchExpressionArmSyntax { WhenClause: null } arm } => arm.Span,
            { Parent: ArrowExpressionClauseSyntax arrow } => Function(arrow.Parent!) ?? arrow.Span,
            { Parent: { } parent } when Flow.IsFunction(parent) => Function(parent) ?? body.Span,
            _ => body.Span,
        };

    private static TextSpan? Function(SyntaxNode function) =>
        function is ConstructorDeclarationSyntax { Initializer.ArgumentList.Arguments.Count: > 0 }
            ? null
            : function.Span;
}

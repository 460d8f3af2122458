using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Code.Decisions;

/// <summary>Tells locals and parameters from members by syntax, since binding every condition would be too slow.</summary>
internal static class Variables
{
    public static bool IsLocal(IdentifierNameSyntax use) =>
        use.Ancestors()
            .TakeWhile(scope => scope is not TypeDeclarationSyntax)
            .Any(scope =>
                (scope is AccessorDeclarationSyntax && use.Identifier.ValueText == "value")
                || scope
                    .DescendantNodesAndSelf(node => node == scope || !OpensAScope(node))
                    .Any(node => Declares(node, use.Identifier.ValueText))
            );

    private static bool OpensAScope(SyntaxNode node) =>
        node is BlockSyntax or AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax;

    private static bool Declares(SyntaxNode node, string name) =>
        node switch
        {
            ParameterSyntax parameter => parameter.Identifier.ValueText == name,
            VariableDeclaratorSyntax variable => variable.Identifier.ValueText == name,
            SingleVariableDesignationSyntax variable => variable.Identifier.ValueText == name,
            ForEachStatementSyntax loop => loop.Identifier.ValueText == name,
            _ => false,
        };
}

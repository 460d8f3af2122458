using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Decisions;

/// <summary>Tells locals and parameters from members by syntax, since binding every condition would be too slow.</summary>
internal static class Variables
{
    public static bool IsLocal(IdentifierNameSyntax use)
    {
        var name = use.Identifier.ValueText;
        foreach (var scope in use.Ancestors())
        {
            if (scope is TypeDeclarationSyntax type)
                return type.ParameterList?.Parameters.Any(parameter => Declares(parameter, name)) == true;
            if (
                (scope is AccessorDeclarationSyntax && name == "value")
                || scope
                    .DescendantNodesAndSelf(node => node == scope || !OpensAScope(node))
                    .Any(node => Declares(node, name))
            )
                return true;
        }
        return false;
    }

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

using CoverPrune.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Gating.Gaps;

/// <summary>Short names such as <c>Cart.Total</c>. Overloads share one, so a new parameter changes none.</summary>
internal static class MemberNames
{
    public static MemberDeclarationSyntax? Around(SyntaxNode node) =>
        node.FirstAncestorOrSelf<MemberDeclarationSyntax>(member => member is not BaseNamespaceDeclarationSyntax);

    public static string Of(MemberDeclarationSyntax member) =>
        string.Join('.', member.AncestorsAndSelf().Reverse().Select(OwnName).Where(name => name.Length > 0));

    /// <summary>For want of a source, from the names that a compiler gave.</summary>
    public static string Of(Member owner)
    {
        var types = owner.Class.Split('/', '+');
        var method = types
            .Skip(1)
            .Append(owner.Method)
            .Select(Within)
            .FirstOrDefault(name => name.Length > 0, owner.Method);
        List<string> names =
        [
            .. types
                .Where(type => !type.StartsWith('<') && !type.Contains('@'))
                .Select(type => type.Split('`')[0].Split('.')[^1]),
        ];
        names.Add(
            method switch
            {
                ".ctor" or ".cctor" => names.LastOrDefault(""),
                ['g' or 's', 'e', 't', '_', .. var property] => property,
                _ => method,
            }
        );
        return string.Join('.', names.Where(name => name.Length > 0));
    }

    // "<Total>b__0" and "<<Total>b__0>d" are parts of Total.
    private static string Within(string name) => name.StartsWith('<') ? name.TrimStart('<').Split('>')[0] : "";

    /// <summary>Without the types around it.</summary>
    public static string OwnName(SyntaxNode node) =>
        node switch
        {
            BaseTypeDeclarationSyntax type => type.Identifier.ValueText,
            MethodDeclarationSyntax method => method.Identifier.ValueText,
            PropertyDeclarationSyntax property => property.Identifier.ValueText,
            BaseFieldDeclarationSyntax field => field.Declaration.Variables[0].Identifier.ValueText,
            IndexerDeclarationSyntax => "this[]",
            GlobalStatementSyntax => "Program",
            OperatorDeclarationSyntax sign => $"operator {sign.OperatorToken.Text}",
            ConversionOperatorDeclarationSyntax conversion =>
                $"operator {CodeUnits.TextOf(conversion.Type.DescendantTokens())}",
            // Constructors, finalizers, events, delegates and the members of an enum.
            MemberDeclarationSyntax and not BaseNamespaceDeclarationSyntax => string.Concat(
                node.ChildTokens()
                    .Where(token =>
                        token.RawKind == (int)Microsoft.CodeAnalysis.CSharp.SyntaxKind.IdentifierToken
                        || token.Text == "~"
                    )
            ),
            _ => "",
        };
}

using CoverPrune.Code.Syntax;
using CoverPrune.Platform;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Gating.Gaps.Baselines;

/// <summary>
/// A member in today's source, with a hash by which it is known again under another name. The hash leaves out the
/// member's name, modifiers, attributes and parameters, and the names of its locals and its type. Baselines store it,
/// so it must not change.
/// </summary>
/// <param name="type">The name of its type, without those around it.</param>
/// <param name="name">Its own.</param>
/// <param name="parts">The children of its declaration.</param>
/// <param name="ordinal">Tells the members of an enum apart.</param>
internal sealed class DeclaredMember(string type, string name, IReadOnlyList<SyntaxNode> parts, int ordinal = 0)
{
    private const int HashLength = 8;

    public string Name => name;

    public string Hash => field ??= HashWith(word => word);

    /// <summary>False for a member such as an interface's, whose hash says little.</summary>
    public bool HasCode => Nodes.Any(node => node is BlockSyntax or ArrowExpressionClauseSyntax);

    /// <summary>Its parameters and its variables, each with a number that a rename does not change.</summary>
    public IReadOnlyDictionary<string, string> Locals => field ??= NumberLocals();

    private IEnumerable<SyntaxNode> Nodes => parts.SelectMany(part => part.DescendantNodesAndSelf());

    private List<SyntaxToken> Tokens =>
        field ??= GapText.Plain(
            parts
                .Where(part => part is not (BaseParameterListSyntax or TypeParameterListSyntax))
                .SelectMany(part => part.DescendantTokens(node => node is not AttributeListSyntax))
                .Where(token => !IsStyle(token))
        );

    public bool Contains(int position) => parts.Any(part => part.Span.Contains(position));

    /// <summary>Whether it had this hash when its words were spelled in the earlier way.</summary>
    public bool Had(string hash, Func<string, string> earlier) =>
        Hash == hash || (Tokens.Exists(token => earlier(token.Text) != token.Text) && HashWith(earlier) == hash);

    // What formatters and style rules add and drop: an expression body reads as a block of one statement.
    private static bool IsStyle(SyntaxToken token) =>
        token.Kind() is SyntaxKind.CommaToken or SyntaxKind.SemicolonToken
        || token.Parent switch
        {
            AccessorDeclarationSyntax accessor => token != accessor.Keyword,
            ReturnStatementSyntax { Parent: BlockSyntax { Statements.Count: 1 } body } => Flow.IsFunction(body.Parent),
            var owner => owner is ArrowExpressionClauseSyntax or BlockSyntax { Statements.Count: 1 },
        };

    private static SyntaxToken NameOf(SyntaxNode node) =>
        node switch
        {
            ParameterSyntax parameter => parameter.Identifier,
            TypeParameterSyntax parameter => parameter.Identifier,
            VariableDeclaratorSyntax variable => variable.Identifier,
            SingleVariableDesignationSyntax variable => variable.Identifier,
            ForEachStatementSyntax loop => loop.Identifier,
            CatchDeclarationSyntax handler => handler.Identifier,
            LocalFunctionStatementSyntax function => function.Identifier,
            FromClauseSyntax query => query.Identifier,
            _ => default,
        };

    // In x.size, size: 1 and new() { size = 1 }, the name is that of something else.
    private static bool IsOfAnother(SyntaxNode name) =>
        name.Parent switch
        {
            MemberAccessExpressionSyntax access => access.Name == name,
            AssignmentExpressionSyntax { Parent: InitializerExpressionSyntax } member => member.Left == name,
            var parent => parent is MemberBindingExpressionSyntax or NameColonSyntax or NameEqualsSyntax,
        };

    private Dictionary<string, string> NumberLocals() =>
        Nodes
            .Select(node => (Name: NameOf(node).Text, IsParameter: parts.Contains(node.Parent)))
            .Where(local => local.Name.Length > 0)
            .DistinctBy(local => local.Name)
            // Counted apart, so that a new parameter changes the number of no variable.
            .GroupBy(local => local.IsParameter)
            .SelectMany(kind => kind.Select((local, index) => (local.Name, $"{(kind.Key ? '@' : '%')}{index}")))
            .ToDictionary();

    private string HashWith(Func<string, string> earlier) =>
        Fingerprint.Of(
            string.Join(
                ' ',
                Tokens
                    .Select(token =>
                        !token.IsKind(SyntaxKind.IdentifierToken) ? token.ValueText
                        : Locals.TryGetValue(token.Text, out var local) && !IsOfAnother(token.Parent!) ? local
                        : token.Text == type ? "#"
                        : earlier(token.Text)
                    )
                    .Append($"{ordinal}")
            )
        )[..HashLength];
}

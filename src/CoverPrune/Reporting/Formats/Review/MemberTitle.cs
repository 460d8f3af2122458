using CoverPrune.Gating.Gaps;
using CoverPrune.Pruning;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Reporting.Formats.Review;

/// <summary>A type or member as the page names it. The title of an overload has the types of its parameters.</summary>
internal sealed record MemberTitle(string Name, string Title, int Line, int? Declaration)
{
    public static IEnumerable<MemberTitle> In(PrunedFile file, SourceOutline outline) =>
        outline.Root is not { } root
            ? file
                .Lines.Select(line => (Name: MemberNames.Of(line.Owner), line.Number))
                .DistinctBy(member => member.Name)
                .Select(member => new MemberTitle(member.Name, member.Name, member.Number, null))
            : root.DescendantNodes(node =>
                    node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax or TypeDeclarationSyntax
                )
                .OfType<MemberDeclarationSyntax>()
                .Where(member => member is not (BaseNamespaceDeclarationSyntax or GlobalStatementSyntax))
                .GroupBy(MemberNames.Of)
                .SelectMany(
                    same => same,
                    (same, member) =>
                        new MemberTitle(
                            same.Key,
                            same.Count() == 1 ? same.Key : WithSignature(member),
                            outline.File!.Text.Lines.IndexOf(
                                member
                                    .ChildNodesAndTokens()
                                    .First(part => part.AsNode() is not AttributeListSyntax)
                                    .SpanStart
                            ) + 1,
                            member.SpanStart
                        )
                );

    // With the type parameters too, since one file may have both Result and Result<T>.
    private static string WithSignature(MemberDeclarationSyntax member) =>
        string.Join(
            '.',
            member
                .AncestorsAndSelf()
                .Reverse()
                .Where(node => MemberNames.OwnName(node).Length > 0)
                .Select(node => MemberNames.OwnName(node) + TextOf(node.ChildNodes().OfType<TypeParameterListSyntax>()))
        )
        + string.Concat(
            member
                .ChildNodes()
                .OfType<BaseParameterListSyntax>()
                .Select(list =>
                    $"({string.Join(", ", list.Parameters.Select(parameter => $"{parameter.Modifiers} {TextOf(parameter.ChildNodes().OfType<TypeSyntax>())}".Trim()))})"
                )
        );

    private static string TextOf(IEnumerable<SyntaxNode> nodes) =>
        CodeUnits.TextOf(nodes.SelectMany(node => node.DescendantTokens()));
}

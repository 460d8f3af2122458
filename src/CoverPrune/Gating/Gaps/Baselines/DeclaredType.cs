using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Gating.Gaps.Baselines;

/// <summary>A type as one file declares it today. What is outside of any type has the empty name.</summary>
internal sealed record DeclaredType(string Path, string Name, IReadOnlyList<DeclaredMember> Members)
{
    public NotedType Noted => new(Path, Name, [.. Members.Select(member => new NotedMember(member.Name, member.Hash))]);

    public static IEnumerable<DeclaredType> In(string path, SyntaxNode root) =>
        root.DescendantNodesAndSelf(IsContainer)
            .Where(IsContainer)
            .GroupBy(node => node is MemberDeclarationSyntax container ? MemberNames.Of(container) : "")
            .Select(parts => new DeclaredType(
                path,
                parts.Key,
                [.. parts.SelectMany(part => MembersOf(part, parts.Key.Split('.')[^1]))]
            ))
            .Where(type => type.Members.Count > 0);

    /// <summary>The name that gaps have for a member of a type.</summary>
    public static string FullName(string type, string member) => $"{type}.{member}".Trim('.');

    private static bool IsContainer(SyntaxNode node) =>
        node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax or BaseTypeDeclarationSyntax;

    private static IEnumerable<DeclaredMember> MembersOf(SyntaxNode container, string type)
    {
        if (container is BaseTypeDeclarationSyntax header)
            yield return new(type, "", header.BaseList is { } bases ? [bases] : []);
        foreach (var parameter in (container as TypeDeclarationSyntax)?.ParameterList?.Parameters ?? [])
            yield return new(type, parameter.Identifier.ValueText, [.. parameter.ChildNodes()]);
        if (container.ChildNodes().OfType<GlobalStatementSyntax>().ToList() is [var first, ..] statements)
            yield return new(type, MemberNames.OwnName(first), statements);
        foreach (var (index, member) in container.ChildNodes().OfType<MemberDeclarationSyntax>().Index())
        {
            if (member is BaseFieldDeclarationSyntax { Declaration: var fields })
            {
                foreach (var field in fields.Variables)
                    yield return new(type, field.Identifier.ValueText, [fields.Type, .. field.ChildNodes()]);
            }
            else if (!IsContainer(member) && member is not GlobalStatementSyntax)
            {
                yield return new(
                    type,
                    MemberNames.OwnName(member),
                    [.. member.ChildNodes()],
                    member is EnumMemberDeclarationSyntax ? index : 0
                );
            }
        }
    }
}

using System.Reflection.Metadata.Ecma335;
using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Mono.Cecil;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>
/// Coverlet leaves code out by the attributes in the assembly, and users mean those in their source. The two differ: the
/// compiler marks a ref struct as obsolete and an async method as one to step through, a generator marks a whole partial
/// class, and the attributes of an extension property do not reach its code.
/// </summary>
internal sealed class AttributeFilters(Build build, ModuleDefinition module, CoverletFilters filters)
{
    private const string CompilerGenerated = "CompilerGenerated";

    private readonly HashSet<string> names =
    [
        .. CoverletFilters.Items(filters.ExcludeByAttribute).Select(Short),
        "ExcludeFromCodeCoverage",
    ];

    /// <summary>The partial types and members of which a part that someone wrote has one of the attributes.</summary>
    private HashSet<string> MarkedParts =>
        field ??= [
            .. build
                .Symbols.Documents.Select(build.FileOf)
                .OfType<SourceFile>()
                .Where(file =>
                    names.Any(name => file.Content.Contains(name, StringComparison.Ordinal))
                    && !file.HasGeneratedHeader()
                    && !build.Locator.Sources.HasGeneratedPath(build.Locator.Sources.Relative(file.Path))
                )
                .SelectMany(file => build.Parse(file).Root.DescendantNodes(node => node is not StatementSyntax))
                .Where(IsMarked)
                .Select(PartialName)
                .OfType<string>(),
        ];

    /// <summary>Whether it is the code of an extension property that the user has left out.</summary>
    public bool IsOfAnExcludedExtension(CountedMethod method) =>
        Outermost(Definition(method).DeclaringType)
            .NestedTypes.Any(type => type.Name.StartsWith("<G>$", StringComparison.Ordinal))
        && NodesAround(method)
            .Any(node =>
                node is PropertyDeclarationSyntax { Parent: ExtensionBlockDeclarationSyntax } && IsMarked(node)
            );

    /// <summary>Of the methods that the filters drop, the lines that someone wrote and did not mark.</summary>
    public List<DroppedLine> Unmarked(IEnumerable<CountedMethod> dropped) =>
        Has(module.Assembly)
            ? []
            :
            [
                .. dropped
                    .Where(method => IsHandWritten(Definition(method)) && !IsMarkedByTheUser(method))
                    .SelectMany(PointsOf)
                    .Select(point => new DroppedLine(MetadataTokens.GetRowNumber(point.Document) - 1, point.StartLine)),
            ];

    private static string Short(string name) =>
        name.Split('.')[^1] is var last && last.EndsWith(nameof(Attribute), StringComparison.Ordinal)
            ? last[..^nameof(Attribute).Length]
            : last;

    private static TypeDefinition Outermost(TypeDefinition type) =>
        type.IsNested ? Outermost(type.DeclaringType) : type;

    // The compiler marks the accessors and record members that it writes, and under names of its own what it only moves.
    // The constructor of a record goes with the accessors on its line.
    private static bool IsHandWritten(MethodDefinition method) =>
        method.Name.StartsWith('<')
        || (
            !(method.IsConstructor && method.DeclaringType.Methods.Any(other => other.Name == "PrintMembers"))
            && method.CustomAttributes.All(attribute => Short(attribute.AttributeType.Name) != CompilerGenerated)
        );

    private static string? PartialName(SyntaxNode node) =>
        node is MemberDeclarationSyntax member && member.Modifiers.Any(SyntaxKind.PartialKeyword)
            ? member.ChildTokens().FirstOrDefault(token => token.IsKind(SyntaxKind.IdentifierToken)).ValueText
            : null;

    private bool IsMarked(SyntaxNode node) =>
        node.ChildNodes()
            .OfType<AttributeListSyntax>()
            .SelectMany(list => list.Attributes)
            .Any(attribute => names.Contains(Short(attribute.Name.GetLastToken().ValueText)));

    // Without a source, only the mark that always is the compiler's can be told from the user's.
    private bool IsMarkedByTheUser(CountedMethod method) =>
        NodesAround(method).ToList() is [_, ..] nodes
            ? nodes.Exists(node => IsMarked(node) || (PartialName(node) is { } name && MarkedParts.Contains(name)))
            : Has(Definition(method))
                || Has(Definition(method).DeclaringType)
                || Has(Outermost(Definition(method).DeclaringType));

    private bool Has(ICustomAttributeProvider owner) =>
        owner.CustomAttributes.Any(attribute =>
            Short(attribute.AttributeType.Name) is not CompilerGenerated and var name && names.Contains(name)
        );

    private MethodDefinition Definition(CountedMethod method) => (MethodDefinition)module.LookupToken(method.Token);

    private IEnumerable<System.Reflection.Metadata.SequencePoint> PointsOf(CountedMethod method) =>
        build.Symbols.MethodAt(method.Token).Points.Where(point => method.Offsets.Contains(point.Offset));

    // A constructor starts with the initializers of fields, and ends in its own body.
    private IEnumerable<SyntaxNode> NodesAround(CountedMethod method) =>
        PointsOf(method).Last() is var point
        && build.SourceOf(point.Document) is { } source
        && source.SpanOf(point) is { } span
            ? source.Root.FindToken(span.Start).Parent!.AncestorsAndSelf()
            : [];
}

using System.Collections.Concurrent;
using CoverPrune.Code.Sources;
using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Code.Binaries;

/// <summary>Sources that were compiled together. Files are parsed, and the compilation is made, only on demand.</summary>
internal abstract class SourceSet
{
    // Without it, a union of .NET 11 would bind as a plain type on an older runtime. A second declaration does no harm.
    private const string UnionAttribute =
        "namespace System.Runtime.CompilerServices { class UnionAttribute : System.Attribute { } }";

    private readonly ConcurrentDictionary<SourceFile, Lazy<ParsedSource>> parsed;
    private readonly ConcurrentDictionary<ParsedSource, SemanticModel> sharedModels = new();
    private readonly Lazy<CSharpParseOptions> parseOptions;
    private readonly Lazy<List<SourceFile>> files;
    private readonly Lazy<List<(SourceSet Set, string[] Aliases)>> projects;
    private readonly Lazy<List<(Library Library, string[] Aliases)>> libraries;
    private readonly Lazy<HashSet<string>> typeNames;
    private readonly Lazy<HashSet<string>> extensionProperties;
    private Lazy<Dictionary<SyntaxTree, ParsedSource>> all;
    private Lazy<CSharpCompilation> compilation;

    /// <param name="parsed">The files that are parsed already, with the same options.</param>
    protected SourceSet(ConcurrentDictionary<SourceFile, Lazy<ParsedSource>>? parsed = null)
    {
        this.parsed = parsed ?? new();
        // Nullable analysis would walk each whole method, and no rule asks about it.
        parseOptions = new(() =>
            new CSharpParseOptions(Language, DocumentationMode.None, preprocessorSymbols: Defines).WithFeatures([
                new("run-nullable-analysis", "never"),
            ])
        );
        files = new(() => [.. FindFiles().Distinct()]);
        all = new(ParseAll);
        projects = new(() => [.. FindProjects()]);
        libraries = new(() =>
            [.. Library.Runtime.Values.Select(library => (library, Array.Empty<string>())), .. FindLibraries()]
        );
        compilation = new(Compile);
        typeNames = new(FindTypeNames);
        extensionProperties = new(FindExtensionProperties);
    }

    /// <summary>Null if they are not known; then no code near an <c>#if</c> can be trusted.</summary>
    public abstract IReadOnlyList<string>? Defines { get; }

    public IReadOnlyList<SourceFile> Files => files.Value;

    public IEnumerable<ParsedSource> Sources => all.Value.Values;

    /// <summary>The measured builds that this one references.</summary>
    public IEnumerable<SourceSet> Projects => projects.Value.Select(project => project.Set);

    public IEnumerable<Library> Libraries => libraries.Value.Select(library => library.Library);

    public Compilation Compilation => compilation.Value;

    /// <summary>Whether another measured build may derive from its types.</summary>
    public virtual bool IsReferenced => false;

    protected virtual LanguageVersion Language => LanguageVersion.Preview;

    /// <summary>Why none of its files can be relied on to mean what the rules take it to, if so.</summary>
    protected virtual string? Problem => null;

    protected virtual string AssemblyName => "Sources";

    protected virtual byte[] PublicKey => [];

    public ParsedSource Parse(SourceFile file) =>
        parsed.GetOrAdd(file, _ => new(() => new ParsedSource(file, parseOptions.Value, Problem))).Value;

    /// <summary>The build and the source that a tree of this compilation, or of a referenced one, came from.</summary>
    public (SourceSet Set, ParsedSource Source)? Find(SyntaxTree tree) =>
        Projects.Prepend(this).FirstOrDefault(build => build.all.Value.ContainsKey(tree)) is { } owner
            ? (owner, owner.all.Value[tree])
            : null;

    /// <summary>By syntax alone: whether these sources or those that they reference have a class or an alias of this name.</summary>
    public bool DeclaresType(string name) => typeNames.Value.Contains(name);

    /// <summary>The same for a property in an extension block, which cannot be bound if its receiver's package is not at hand.</summary>
    public bool DeclaresExtensionProperty(string name) => extensionProperties.Value.Contains(name);

    public SemanticModel ModelOf(ParsedSource source) =>
        compilation.Value.GetSemanticModel(source.Tree, ignoreAccessibility: false);

    /// <summary>One that keeps what it has bound, for a file that many others look into.</summary>
    public SemanticModel SharedModelOf(ParsedSource source) => sharedModels.GetOrAdd(source, ModelOf);

    /// <summary>False if the file is known to differ from what was compiled.</summary>
    public virtual bool IsCurrent(SourceFile file) => true;

    /// <summary>Drops the trees and the compilation. Nothing may be working on these sources, or on any that reference them.</summary>
    public virtual void Release()
    {
        parsed.Clear();
        sharedModels.Clear();
        (all, compilation) = (new(ParseAll), new(Compile));
    }

    protected abstract IEnumerable<SourceFile> FindFiles();

    protected abstract IEnumerable<(Library Library, string[] Aliases)> FindLibraries();

    protected virtual IEnumerable<(SourceSet Set, string[] Aliases)> FindProjects() => [];

    // On workers of its own, since the others soon wait for this.
    private Dictionary<SyntaxTree, ParsedSource> ParseAll()
    {
        Platform.Workers.ForEach(Files, file => Parse(file), CancellationToken.None);
        return Files.Select(Parse).ToDictionary(source => source.Tree);
    }

    private HashSet<string> FindTypeNames() =>
        [
            .. Sources
                .SelectMany(source => source.Root.DescendantNodes(Flow.HoldsMembers))
                .Select(node =>
                    (node as ClassDeclarationSyntax)?.Identifier.ValueText
                    ?? (node as UsingDirectiveSyntax)?.Alias?.Name.Identifier.ValueText
                )
                .OfType<string>(),
            .. Projects.SelectMany(project => project.typeNames.Value),
        ];

    private HashSet<string> FindExtensionProperties() =>
        [
            .. Sources
                .SelectMany(source => source.Root.DescendantNodes(Flow.HoldsMembers))
                .OfType<PropertyDeclarationSyntax>()
                .Where(property => property.Parent is ExtensionBlockDeclarationSyntax)
                .Select(property => property.Identifier.ValueText),
            .. Projects.SelectMany(project => project.extensionProperties.Value),
        ];

    private CSharpCompilation Compile() =>
        CSharpCompilation.Create(
            AssemblyName,
            all.Value.Keys.OrderBy(tree => tree.FilePath, StringComparer.Ordinal)
                .Append(CSharpSyntaxTree.ParseText(UnionAttribute, parseOptions.Value)),
            [
                .. libraries.Value.Select(item =>
                    item.Aliases.Length == 0 ? item.Library.Reference : item.Library.Reference.WithAliases(item.Aliases)
                ),
                .. projects.Value.Select(item => item.Set.compilation.Value.ToMetadataReference([.. item.Aliases])),
            ],
            // The key lets InternalsVisibleTo name this assembly.
            new CSharpCompilationOptions(
                OutputKind.DynamicallyLinkedLibrary,
                allowUnsafe: true,
                cryptoPublicKey: [.. PublicKey],
                delaySign: PublicKey.Length > 0,
                assemblyIdentityComparer: DesktopAssemblyIdentityComparer.Default
            )
        );
}

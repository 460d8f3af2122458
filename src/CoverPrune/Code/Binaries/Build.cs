using System.Collections.Concurrent;
using CoverPrune.Code.Sources;
using CoverPrune.Model;
using CoverPrune.Platform;
using Microsoft.CodeAnalysis.CSharp;

namespace CoverPrune.Code.Binaries;

/// <summary>The compilation behind an assembly, made again from what its PDB records.</summary>
internal sealed class Build : SourceSet
{
    // Those that hold a copy, and with it the assemblies that it references.
    private readonly IReadOnlyList<string> folders;
    private readonly BuildIndex builds;
    private readonly Lazy<Dictionary<string, Document>> documents;
    private readonly Lazy<Dictionary<Document, string>> paths;
    private readonly Lazy<string> ownIdentity;
    private readonly Lazy<BuildIdentity?> identity;
    private readonly ConcurrentDictionary<SourceFile, bool> current = new();

    public Build(Binary binary, Symbols symbols, IReadOnlyList<string> folders, BuildIndex builds)
        : base(binary.Parsed)
    {
        (Binary, Symbols, this.folders, this.builds) = (binary, symbols, folders, builds);
        documents = new(LocateDocuments);
        paths = new(() => documents.Value.ToDictionary(item => item.Value, item => item.Key));
        ownIdentity = new(() => BuildIdentity.OwnOf(this));
        identity = new(() => BuildIdentity.Of(this));
    }

    public Binary Binary { get; }

    public Symbols Symbols { get; }

    public BuildIdentity? Identity => identity.Value;

    public string OwnIdentity => ownIdentity.Value;

    public override IReadOnlyList<string>? Defines =>
        Symbols.Options.Count == 0
            ? null
            : Symbols.Options.GetValueOrDefault("define", "").Split(',', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The sources that have code in them, relative to the source root.</summary>
    public IEnumerable<string> PathsWithCode =>
        documents.Value.Where(item => Symbols.MethodsIn(item.Value).Any()).Select(item => item.Key);

    public override bool IsReferenced => builds.IsReferenced(this);

    /// <summary>Whether it is worth keeping parsed from one step of a run to the next.</summary>
    public bool StaysInMemory => builds.KeepsInMemory(this);

    public SourceLocator Locator => builds.Locator;

    /// <summary>It was compiled as the host of VSTest or as a program of the testing platform.</summary>
    public bool IsTest =>
        Symbols
            .References()
            .Any(reference =>
                reference.Name == "testhost.dll"
                || (
                    reference.Name == "Microsoft.Testing.Platform.dll"
                    && Symbols.Options.GetValueOrDefault("output-kind") == "ConsoleApplication"
                )
            );

    protected override LanguageVersion Language =>
        LanguageVersionFacts.TryParse(LanguageName, out var version) ? version : base.Language;

    // A later language may give a new meaning to code that still parses.
    protected override string? Problem =>
        LanguageVersionFacts.TryParse(LanguageName, out _)
            ? null
            : $"it was compiled as C# {LanguageName}, and this CoverPrune knows only up to C# {LanguageVersion.Latest.MapSpecifiedToEffectiveVersion().ToDisplayString()}. Update CoverPrune, or set a lower LangVersion";

    protected override string AssemblyName => Binary.Name;

    protected override byte[] PublicKey => Binary.PublicKey;

    private string LanguageName => Symbols.Options.GetValueOrDefault("language-version", "preview");

    public Document? DocumentOf(string path) => documents.Value.GetValueOrDefault(path);

    /// <summary>Relative to the source root.</summary>
    public string? PathOf(Document document) => paths.Value.GetValueOrDefault(document);

    public bool HasCodeIn(string path) => DocumentOf(path) is { } document && Symbols.MethodsIn(document).Any();

    public IEnumerable<int> LinesIn(string path) => DocumentOf(path) is { } document ? Symbols.LinesIn(document) : [];

    /// <summary>Null unless the document is C#, and on disk as it was compiled.</summary>
    public SourceFile? FileOf(Document document) =>
        paths.Value.TryGetValue(document, out var path)
        && Paths.HasExtension(path, ".cs")
        && new FileInfo(builds.Sources.Full(path)) is { Exists: true, Length: <= SourceFile.MaxBytes }
        && builds.Sources.Find(path) is { } file
        && IsCurrent(file)
            ? file
            : null;

    /// <summary>Null unless its syntax can be relied on to be what was compiled.</summary>
    public ParsedSource? SourceOf(System.Reflection.Metadata.DocumentHandle document) =>
        FileOf(Symbols.DocumentAt(document)) is { } file && Parse(file) is { Problem: null } source ? source : null;

    /// <summary>Null unless the document is Razor, and the PDB holds the C# that was made of it.</summary>
    public RazorSource? RazorOf(Document document) =>
        Paths.HasExtension(document.Name, ".razor", ".cshtml")
        && Files.Where(file => RazorSource.IsMadeOf(file, document.Name, document.Hash)).ToList() is [var only]
        && IsCurrent(only)
        && Parse(only) is { Problem: null } generated
            ? new RazorSource(generated)
            : null;

    public override bool IsCurrent(SourceFile file) =>
        current.GetOrAdd(file, _ =>
            DocumentOf(builds.Sources.Relative(file.Path)) is { } document
            && file.Matches(document.Algorithm, document.Hash)
        );

    public override void Release()
    {
        base.Release();
        Binary.Release();
    }

    protected override IEnumerable<SourceFile> FindFiles() =>
        documents
            .Value.Where(item => Paths.HasExtension(item.Key, ".cs"))
            .Select(item => builds.Sources.Find(item.Key) ?? Embedded(item.Value))
            .OfType<SourceFile>();

    protected override IEnumerable<(SourceSet, string[])> FindProjects() =>
        Symbols
            .References()
            .Select(item => ((SourceSet)Project(item.Name)!, item.Aliases))
            .Where(item => item.Item1 is not null);

    protected override IEnumerable<(Library, string[])> FindLibraries() =>
        Symbols
            .References()
            .Where(item => !Library.Runtime.ContainsKey(item.Name) && Project(item.Name) is null)
            .Select(item =>
                (
                    (
                        Beside(item.Name).Select(builds.LibraryAt).FirstOrDefault(library => library is not null)
                        ?? Library.InOtherFramework(item.Name)
                    )!,
                    item.Aliases
                )
            )
            .Where(item => item.Item1 is not null);

    private Build? Project(string name) =>
        Beside(name)
            .Select(builds.At)
            .FirstOrDefault(build =>
                build is not null && build != this && build.Symbols.Options.GetValueOrDefault("language") == "C#"
            );

    private IEnumerable<string> Beside(string name) =>
        folders.Order(StringComparer.Ordinal).Select(folder => Path.Combine(folder, name));

    private SourceFile? Embedded(Document document)
    {
        var file = Symbols.EmbeddedText(document) is { } text ? new SourceFile(document.Name, text) : null;
        if (file is not null)
            current[file] = true;
        return file;
    }

    private Dictionary<string, Document> LocateDocuments()
    {
        var byName = Symbols
            .Documents.DistinctBy(document => document.Name)
            .ToDictionary(document => new ReportedFile(Binary.Name, document.Name));
        return builds
            .Locator.Locate(byName.Keys, [])
            .DistinctBy(item => item.Value.Path)
            .ToDictionary(item => item.Value.Path, item => byName[item.Key]);
    }
}

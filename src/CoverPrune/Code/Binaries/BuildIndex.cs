using System.Collections.Concurrent;
using CoverPrune.Code.Sources;

namespace CoverPrune.Code.Binaries;

/// <summary>The measured assemblies of a run. Copies of one assembly share a build.</summary>
internal sealed class BuildIndex
{
    private const int MostFilesToKeepParsed = 1_000;

    private readonly Dictionary<Guid, Build> byId = [];
    private readonly Dictionary<string, Build> byPath = [];
    private readonly ConcurrentDictionary<string, Library?> libraries = new();
    private readonly int files;

    /// <param name="locator">Finds their sources.</param>
    /// <param name="copies">Those that are instrumented or have no usable PDB are left out.</param>
    public BuildIndex(SourceLocator locator, IEnumerable<(string Path, Binary Binary)> copies)
    {
        Locator = locator;
        foreach (
            var same in copies
                .Where(copy => copy.Binary is { IsInstrumented: false, Symbols: not null })
                .GroupBy(copy => copy.Binary.Id)
        )
        {
            var binary = same.First().Binary;
            byId[same.Key] = new Build(
                binary,
                binary.Symbols!,
                [.. same.Select(copy => Path.GetDirectoryName(copy.Path)!)],
                this
            );
            foreach (var (path, _) in same)
                byPath[path] = byId[same.Key];
        }
        files = All.Sum(build => build.Symbols.Documents.Count);
    }

    public SourceTree Sources => Locator.Sources;

    public SourceLocator Locator { get; }

    public IEnumerable<Build> All => byId.Values;

    private HashSet<string> Referenced =>
        field ??= [
            .. All.SelectMany(build => build.Symbols.References())
                .Select(reference => Path.GetFileNameWithoutExtension(reference.Name)),
        ];

    /// <summary>Null if the assembly has no usable PDB.</summary>
    public Build? Of(Binary binary) => byId.GetValueOrDefault(binary.Id);

    public bool IsReferenced(Build build) => Referenced.Contains(build.Binary.Name);

    /// <summary>Dropping a build that is a large part of the whole would not lower the peak.</summary>
    public bool KeepsInMemory(Build build) =>
        files <= MostFilesToKeepParsed || build.Symbols.Documents.Count > files / 4;

    public Build? At(string path) => byPath.GetValueOrDefault(path);

    public Library? LibraryAt(string path) =>
        libraries.GetOrAdd(path, _ => File.Exists(path) ? Library.Read(() => File.OpenRead(path)) : null);
}

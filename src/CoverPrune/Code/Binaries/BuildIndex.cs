using System.Collections.Concurrent;
using CoverPrune.Code.Sources;
using CoverPrune.Model;

namespace CoverPrune.Code.Binaries;

/// <summary>The measured assemblies of a run. Copies of one assembly share a build.</summary>
internal sealed class BuildIndex
{
    private readonly Dictionary<Guid, Build> byId = [];
    private readonly Dictionary<string, Build> byPath = [];
    private readonly ConcurrentDictionary<string, Library?> libraries = new();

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
    }

    public SourceTree Sources => Locator.Sources;

    public SourceLocator Locator { get; }

    public IEnumerable<Build> All => byId.Values;

    /// <summary>Every copy of these assemblies that lies under the source root.</summary>
    public static BuildIndex Search(SourceLocator locator, IEnumerable<string> assemblies) =>
        new(
            locator,
            assemblies
                .SelectMany(assembly =>
                    locator.Index.Named(assembly + ".dll").Concat(locator.Index.Named(assembly + ".exe"))
                )
                .Select(Binary.Read)
                .OfType<Binary>()
                .Select(binary => (binary.Location, binary))
        );

    /// <summary>Null if the assembly has no usable PDB.</summary>
    public Build? Of(Binary binary) => byId.GetValueOrDefault(binary.Id);

    /// <summary>
    /// The builds that a loaded report of this file may have come from: those of the same source that have all its
    /// lines, and of these the ones with no other lines, if there are any. Null if the binaries show that the report
    /// is of another version of the file.
    /// </summary>
    public IReadOnlyList<Build>? Behind(string assembly, SourceFile file, FileCoverage coverage)
    {
        var path = Sources.Relative(file.Path);
        var candidates = Named(assembly)
            .Where(build => build.DocumentOf(path) is not null)
            .Select(build =>
                (Build: build, IsCurrent: build.IsCurrent(file), Lines: build.Symbols.LinesIn(build.DocumentOf(path)!))
            )
            .ToList();
        var fitting = candidates.FindAll(item => item.IsCurrent && item.Lines.IsSupersetOf(coverage.Lines.Keys));
        var exact = fitting.FindAll(item => item.Lines.Count == coverage.Lines.Count);
        if (fitting.Count > 0)
            return [.. (exact.Count > 0 ? exact : fitting).Select(item => item.Build)];
        // A Debug build has every line that any build of the same text can have, unless #if is at work.
        var outdated = candidates.Exists(item =>
            item.IsCurrent
                ? !item.Build.Symbols.IsOptimized && !file.Content.Contains("#if", StringComparison.Ordinal)
                : item.Lines.SetEquals(coverage.Lines.Keys)
        );
        return outdated ? null : [];
    }

    private IEnumerable<Build> Named(string assembly) =>
        All.Where(build => build.Binary.Name == assembly).OrderBy(build => build.Binary.Id);

    public Build? At(string path) => byPath.GetValueOrDefault(path);

    public Library? LibraryAt(string path) =>
        libraries.GetOrAdd(path, _ => File.Exists(path) ? Library.Read(() => File.OpenRead(path)) : null);
}

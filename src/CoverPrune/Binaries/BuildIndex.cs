using System.Collections.Concurrent;
using CoverPrune.Coverage;
using CoverPrune.Sources;

namespace CoverPrune.Binaries;

/// <summary>The measured assemblies of this run. Copies of one assembly share a build.</summary>
internal sealed class BuildIndex(SourceTree sources, SourceLocator locator)
{
    private readonly ConcurrentDictionary<Guid, Build> byId = new();
    private readonly ConcurrentDictionary<string, Build> byPath = new();
    private readonly ConcurrentDictionary<string, Library?> libraries = new();

    public SourceTree Sources => sources;

    public SourceLocator Locator => locator;

    public IEnumerable<Build> All => byId.Values.Where(build => !build.Folders.IsEmpty);

    /// <summary>The build, without counting it as measured. Null if the assembly has no usable PDB.</summary>
    public Build? Of(Binary? binary) =>
        binary is { IsInstrumented: false, Symbols: { } symbols }
            ? byId.GetOrAdd(binary.Id, _ => new Build(binary, symbols, this))
            : null;

    /// <summary>Null if the assembly has no usable PDB.</summary>
    public Build? Add(string path, Binary? binary)
    {
        if (Of(binary) is not { } build)
            return null;
        build.Folders.Add(Path.GetDirectoryName(path)!);
        return byPath[path] = build;
    }

    /// <summary>Adds every copy of an assembly that lies under the source root.</summary>
    public void Search(string assembly)
    {
        foreach (var path in locator.Index.Named(assembly + ".dll").Concat(locator.Index.Named(assembly + ".exe")))
            Add(path, Binary.Read(path));
    }

    /// <summary>
    /// The builds that a loaded report of this file may have come from: those of the same source that have all its
    /// lines, and of these the ones with no other lines, if there are any. Null if the binaries show that the report
    /// is of another version of the file.
    /// </summary>
    public IReadOnlyList<Build>? Behind(string assembly, SourceFile file, FileCoverage coverage)
    {
        var path = sources.Relative(file.Path);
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

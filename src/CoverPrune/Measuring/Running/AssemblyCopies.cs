using CoverPrune.Code.Binaries;
using CoverPrune.Measuring.Instrumenting;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>
/// Finds every file from which a test might load a measured assembly: in the projects' output folders, and wherever
/// else under the source root a build has copied it.
/// </summary>
internal sealed class AssemblyCopies
{
    private const int CopiesAtATime = 64;

    private readonly List<string> outputFolders;
    private readonly HashSet<string> outputs;
    private readonly List<string> paths;
    private readonly ILog log;

    /// <summary>Also puts back what a killed run has left, so the output folders must be ours by now.</summary>
    public AssemblyCopies(ProjectGraph graph, string sourceRoot, ILog log)
    {
        this.log = log;
        outputFolders = [.. graph.Built.Select(project => project.OutputFolder).Distinct()];
        outputs = [.. graph.Code.Select(project => project.Output)];
        var names = outputs.Select(Path.GetFileName).ToHashSet(StringComparer.OrdinalIgnoreCase);
        // No build would undo a killed run's change to the compiler's own output.
        var intermediate = graph.Code.Select(project => project.Intermediate).Except(outputs).ToHashSet();
        paths =
        [
            .. outputFolders
                .Append(sourceRoot)
                .SelectMany(folder => Paths.FilesBelow(folder, "obj"))
                .Select(path =>
                    path.EndsWith(Originals.Suffix, StringComparison.Ordinal) ? path[..^Originals.Suffix.Length] : path
                )
                .Where(path => names.Contains(Path.GetFileName(path)) && !intermediate.Contains(path))
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];
        Recover();
    }

    /// <param name="filters">Those of the tests that are about to run, by their output folders.</param>
    /// <param name="cancellation">Ends the reading.</param>
    public (List<MeasuredBuild> Builds, List<NotInstrumented> Unreadable, List<Binary> Filtered) For(
        IReadOnlyDictionary<string, CoverletFilters> filters,
        CancellationToken cancellation
    )
    {
        var engines = filters.Values.Distinct().ToDictionary(set => set, set => new CoverletEngine(set, log));
        var found = Read(filters.ContainsKey, cancellation);
        var chosen = new List<(Found Found, Binary Binary, CoverletFilters Filters)>();
        var unreadable = new List<NotInstrumented>();
        var filtered = new List<Binary>();
        // The builds of this run, each with the copy that is best to instrument.
        var builds = found
            .Where(item =>
                item.Binary is { IsInstrumented: false } && (item.Copy.BesideTests || outputs.Contains(item.Copy.Path))
            )
            .OrderByDescending(item => (item.Binary!.Symbols is not null, item.Copy.BesideTests))
            .ToLookup(item => item.Binary!.Id);
        foreach (var item in found.OrderByDescending(item => item.Copy.BesideTests))
        {
            var path = item.Copy.Path;
            var best = item.Binary is { } binary ? builds[binary.Id].FirstOrDefault()?.Binary : null;
            // A folder that belongs to no tests is shared by all, and so has the filters of the first that measure it.
            var candidates = Paths.Upward(path).Select(filters.GetValueOrDefault).FirstOrDefault(set => set is not null)
                is { } own
                ? [own]
                : chosen.Where(other => other.Binary == best).Select(other => other.Filters).Concat(engines.Keys);
            if (candidates.FirstOrDefault(set => engines[set].Admits(path)) is not { } admitting)
            {
                if (item is { Copy.BesideTests: true, Binary: { } refused })
                    filtered.Add(refused);
                continue;
            }
            if (item is { Copy.BesideTests: true, Binary.IsInstrumented: true })
                throw new InputException(
                    $"{path} is still instrumented by a coverage run that was cut short, and would give wrong numbers. Build again, without --no-build."
                );
            if (best is not null)
                chosen.Add((item, best, admitting));
            else if (item.Copy.BesideTests)
                unreadable.Add(
                    new NotInstrumented(
                        Path.GetFileNameWithoutExtension(path),
                        null,
                        $"{path} cannot be read as an assembly"
                    )
                );
        }
        var measured = chosen
            .GroupBy(item => (item.Binary, item.Filters), item => item.Found.Copy)
            .Select(copies => new MeasuredBuild(copies.Key.Binary, copies.Key.Filters, [.. copies]));
        return ([.. measured], unreadable, filtered);
    }

    // A shared library lies beside every test project. Of copies that are alike, only the first stays in memory.
    private List<Found> Read(Func<string, bool> hasTests, CancellationToken cancellation)
    {
        var first = new Dictionary<(string, string, bool, bool, bool), Binary>();
        return
        [
            .. paths
                .Chunk(CopiesAtATime)
                .SelectMany(some => some.Zip(Workers.Map(some, Binary.Read, cancellation), FoundAt)),
        ];

        Found FoundAt(string path, Binary? binary)
        {
            var copy = new AssemblyCopy(path, hasTests(Path.GetDirectoryName(path)!));
            if (binary is null)
                return new Found(copy, null);
            var kind = (binary.Name, binary.Checksum, binary.Symbols is null, copy.BesideTests, outputs.Contains(path));
            return new Found(copy, first[kind] = first.GetValueOrDefault(kind, binary));
        }
    }

    // Elsewhere, only our own builds: a run of another configuration may be under way.
    private void Recover()
    {
        var left = paths
            .Where(path => File.Exists(path + Originals.Suffix))
            .ToLookup(path => outputFolders.Exists(folder => Paths.IsInside(folder, path)));
        foreach (var path in left[true])
            Originals.Recover(path);
        var ours = left[false].Any() ? outputs.Select(path => Binary.Read(path)?.Id).ToHashSet() : [];
        foreach (
            var path in left[false]
                .Where(path =>
                    ours.Contains(Binary.Read(path + Originals.Suffix)?.Id)
                    || Binary.Read(path) is { IsInstrumented: false }
                )
        )
            Originals.Recover(path);
    }

    private sealed record Found(AssemblyCopy Copy, Binary? Binary);
}

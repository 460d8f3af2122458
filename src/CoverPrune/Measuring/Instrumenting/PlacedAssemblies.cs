using CoverPrune.Code.Binaries;
using CoverPrune.Measuring.Borrowing;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>An instrumented build that is in place, and the file that its probes write to.</summary>
internal sealed record HitsFile(MeasuredBuild Build, ProbeMap Map, string Path);

/// <summary>The instrumented assemblies that tests now load, and the assemblies that have no probes.</summary>
internal sealed class PlacedAssemblies
{
    private readonly List<HitsFile> files = [];
    private readonly List<NotInstrumented> failures;
    private readonly IReadOnlyList<Binary> filtered;
    private readonly ILog log;

    public PlacedAssemblies(InstrumentedBuilds builds, UserBinaries binaries, TestSession session)
    {
        (failures, filtered, log) = ([.. builds.Failures], builds.Filtered, session.Log);
        foreach (var (build, (image, map)) in builds.Made)
        {
            files.Add(new HitsFile(build, map, Path.Combine(session.Scratch.Path, $"{Path.GetRandomFileName()}.hits")));
            // Written out, since a store to a hole on a full disk would crash the tests.
            File.WriteAllBytes(files[^1].Path, new byte[map.Slots * map.SlotSize]);
            if (map.Slots > 0 && builds.Place(build, ModuleCode.With(files[^1].Path, image), binaries) is { } failure)
                failures.Add(failure);
        }
    }

    /// <summary>With the hits so far, of all processes that have run or still do.</summary>
    public AssemblyResults Read() => new([.. files.Select(Read)], failures, filtered);

    private AssemblyHits Read(HitsFile file)
    {
        var (build, map, path) = file;
        if (File.Exists(path + ProbeRuntime.ComplaintSuffix))
            log.Warn(
                $"A process could not record what it ran of {build.Binary.Name}: {File.ReadAllText(path + ProbeRuntime.ComplaintSuffix)}"
            );
        // On Windows a process that still has the file mapped lets it be opened only with this sharing.
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        var hits = new byte[map.Slots * map.SlotSize];
        stream.ReadExactly(hits);
        return new AssemblyHits(build, map, hits);
    }
}

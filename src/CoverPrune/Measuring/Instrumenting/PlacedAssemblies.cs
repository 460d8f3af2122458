using CoverPrune.Code.Binaries;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>An instrumented build that is in place, and the file that its probes write to.</summary>
internal sealed record HitsFile(MeasuredBuild Build, ProbeMap Map, string Path);

/// <summary>The instrumented assemblies that tests now load, and the assemblies that have no probes.</summary>
internal sealed class PlacedAssemblies(
    IReadOnlyList<HitsFile> files,
    IReadOnlyList<NotInstrumented> failures,
    IReadOnlyList<Binary> filtered,
    ILog log
)
{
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

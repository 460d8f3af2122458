using System.Collections.Concurrent;
using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>A file that holds a measured assembly. One that is not <c>BesideTests</c> counts only if its code runs.</summary>
internal sealed record AssemblyCopy(string Path, bool BesideTests);

/// <summary>One build of an assembly under one set of filters, with all its copies.</summary>
internal sealed record MeasuredBuild(Binary Binary, CoverletFilters Filters, IReadOnlyList<AssemblyCopy> Copies)
{
    public bool IsBesideTests => Copies.Any(copy => copy.BesideTests);
}

internal sealed record AssemblyHits(MeasuredBuild Build, ProbeMap Map, byte[] Hits)
{
    public bool Ran { get; } = Hits.AsSpan().ContainsAnyExcept((byte)0);

    public bool IsReported => Map.Slots > 0 && (Ran || Build.IsBesideTests);
}

/// <summary>Why an assembly cannot be measured. <c>SpareBuild</c> is its id if it lies beside no tests.</summary>
internal sealed record NotInstrumented(string Assembly, Guid? SpareBuild, string Cause);

/// <summary>Has instrumented assemblies in place of the built ones for as long as it lives.</summary>
internal sealed class InstrumentedAssemblies(
    SourceLocator locator,
    InstrumentedCache cache,
    ScratchFolder scratch,
    ILog log
) : IDisposable
{
    private readonly Originals originals = new(log);
    private readonly List<(MeasuredBuild Build, ProbeMap Map, string Hits)> placed = [];
    private readonly ConcurrentDictionary<MeasuredBuild, string> failures = new();

    public IEnumerable<NotInstrumented> Failures =>
        failures.Select(item => new NotInstrumented(
            item.Key.Binary.Name,
            item.Key.IsBesideTests ? null : item.Key.Binary.Id,
            item.Value
        ));

    public void Start(IReadOnlyList<MeasuredBuild> measured, bool countsHits, CancellationToken cancellation)
    {
        using var step = log.Step("Instrumenting", quiet: true);
        var builds = new BuildIndex(locator, measured.Select(build => (build.Binary.Location, build.Binary)));
        var made = new ConcurrentDictionary<MeasuredBuild, Instrumented>();
        Workers.ForEach(
            measured,
            subject =>
            {
                if (Instrument(subject, builds, countsHits) is { } instrumented)
                    made[subject] = instrumented;
            },
            cancellation
        );
        // Only now, since instrumenting one assembly reads those that it references.
        foreach (var subject in measured.Where(made.ContainsKey))
            Place(subject, made[subject]);
    }

    /// <summary>The hits so far, of all processes that have run or still do.</summary>
    public List<AssemblyHits> Read() => [.. placed.Select(item => Read(item.Build, item.Map, item.Hits))];

    public void Dispose() => originals.Dispose();

    private Instrumented? Instrument(MeasuredBuild subject, BuildIndex builds, bool countsHits)
    {
        if (builds.Of(subject.Binary) is not { } build)
        {
            failures[subject] = "it has no portable PDB; set <DebugType>portable</DebugType>";
            return null;
        }
        var path = subject.Binary.Location;
        try
        {
            return cache.GetOrAdd(cache.Key(build, subject.Binary, subject.Filters, countsHits), () =>
            {
                log.Detail($"Instrumenting {path}");
                return Instrumenter.Run(path, build, subject.Filters, countsHits, log);
            });
        }
        catch (Exception error)
        {
            log.Detail($"{path}: {error}");
            failures[subject] = $"it could not be instrumented: {error.Message.Split('\n')[0].Trim().TrimEnd('.')}";
            return null;
        }
    }

    private void Place(MeasuredBuild subject, Instrumented instrumented)
    {
        var hits = Path.Combine(scratch.Path, $"{Path.GetRandomFileName()}.hits");
        // Written out, since a store to a hole on a full disk would crash the tests.
        File.WriteAllBytes(hits, new byte[instrumented.Map.Slots * instrumented.Map.SlotSize]);
        var image = ProbeInjector.RecordingTo(hits, instrumented.Image);
        foreach (var copy in instrumented.Map.Slots > 0 ? subject.Copies : [])
        {
            try
            {
                originals.Replace(copy.Path, image);
            }
            catch (Exception error) when (InputException.IsFileError(error))
            {
                if (copy.BesideTests)
                    failures[subject] = $"it could not be instrumented: {error.Message.TrimEnd('.')}";
                else
                    log.Warn($"What runs from {copy.Path} is not recorded: {error.Message}");
            }
        }
        placed.Add((subject, instrumented.Map, hits));
    }

    private AssemblyHits Read(MeasuredBuild subject, ProbeMap map, string path)
    {
        if (File.Exists(path + ProbeRuntime.ComplaintSuffix))
            log.Warn(
                $"A process could not record what it ran of {subject.Binary.Name}: {File.ReadAllText(path + ProbeRuntime.ComplaintSuffix)}"
            );
        // On Windows a process that still has the file mapped lets it be opened only with this sharing.
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        var hits = new byte[map.Slots * map.SlotSize];
        file.ReadExactly(hits);
        return new AssemblyHits(subject, map, hits);
    }
}

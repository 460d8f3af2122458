using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Borrowing;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>Instruments the chosen builds, or takes them from the cache, and has them put in place of the user's.</summary>
internal sealed class Instrumentation(TestSession session, SourceLocator locator)
{
    private readonly InstrumentedCache cache = new(session.Cache);

    public PlacedAssemblies PutInPlace(AssemblyChoice chosen, UserBinaries binaries, CancellationToken cancellation)
    {
        using var step = session.Log.Step("Instrumenting", quiet: true);
        var builds = new BuildIndex(locator, chosen.Builds.Select(build => (build.Binary.Location, build.Binary)));
        var made = Workers.Map(chosen.Builds, subject => Instrument(subject, builds), cancellation);

        // Only now, since instrumenting one assembly reads those that it references.
        var (files, failures) = (new List<HitsFile>(), chosen.Unreadable.ToList());
        foreach (var (subject, (instrumented, cause)) in chosen.Builds.Zip(made))
        {
            var failure = cause;
            if (instrumented is not null)
            {
                files.Add(new HitsFile(subject, instrumented.Map, NewHitsFile(instrumented.Map)));
                failure = Place(files[^1], instrumented.Image, binaries);
            }
            if (failure is not null)
                failures.Add(NotInstrumented.Of(subject, failure));
        }
        return new PlacedAssemblies(files, failures, chosen.Filtered, session.Log);
    }

    private static string CauseOf(Exception error) =>
        $"it could not be instrumented: {error.Message.Split('\n')[0].Trim().TrimEnd('.')}";

    private (Instrumented? Made, string? Failure) Instrument(MeasuredBuild subject, BuildIndex builds)
    {
        if (builds.Of(subject.Binary) is not { } build)
            return (null, "it has no portable PDB; set <DebugType>portable</DebugType>");
        var (path, countsHits) = (subject.Binary.Location, session.Options.CountHits);
        try
        {
            var made = cache.GetOrAdd(cache.Key(build, subject.Binary, subject.Filters, countsHits), () =>
            {
                session.Log.Detail($"Instrumenting {path}");
                return Instrumenter.Run(path, build, subject.Filters, countsHits, session.Log);
            });
            return (made, null);
        }
        catch (Exception error)
        {
            session.Log.Detail($"{path}: {error}");
            return (null, CauseOf(error));
        }
    }

    // Written out, since a store to a hole on a full disk would crash the tests.
    private string NewHitsFile(ProbeMap map)
    {
        var path = Path.Combine(session.Scratch.Path, $"{Path.GetRandomFileName()}.hits");
        File.WriteAllBytes(path, new byte[map.Slots * map.SlotSize]);
        return path;
    }

    /// <summary>Null unless a copy beside tests could not be replaced.</summary>
    private string? Place(HitsFile file, byte[] image, UserBinaries binaries)
    {
        string? failure = null;
        var recording = ProbeInjector.RecordingTo(file.Path, image);
        foreach (var copy in file.Map.Slots > 0 ? file.Build.Copies : [])
        {
            try
            {
                binaries.Replace(copy.Path, recording);
            }
            catch (Exception error) when (InputException.IsFileError(error))
            {
                if (copy.BesideTests)
                    failure = CauseOf(error);
                else
                    session.Log.Warn($"What runs from {copy.Path} is not recorded: {error.Message}");
            }
        }
        return failure;
    }
}

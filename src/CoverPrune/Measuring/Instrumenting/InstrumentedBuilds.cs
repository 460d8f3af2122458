using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Borrowing;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>Instruments the chosen builds, or takes them from the cache, and can have them put in place of the user's.</summary>
internal sealed class InstrumentedBuilds
{
    private readonly TestSession session;

    public InstrumentedBuilds(
        AssemblyChoice chosen,
        ProbeKind kind,
        TestSession session,
        SourceLocator locator,
        CancellationToken cancellation
    )
    {
        using var step = session.Log.Step("Instrumenting", quiet: true);
        (this.session, Failures, Filtered) = (session, [.. chosen.Unreadable], chosen.Filtered);
        // Measured code is bound against the same builds in every kind of run.
        var builds = chosen
            .Builds.GroupBy(build => build.Role == Role.Measured)
            .ToDictionary(
                same => same.Key,
                same => new BuildIndex(locator, same.Select(build => (build.Binary.Location, build.Binary)))
            );
        var subjects = chosen
            .Builds.Select(subject => (subject, build: builds[subject.Role == Role.Measured].Of(subject.Binary)))
            .ToList();
        var inUse = new BuildsInUse(subjects.Select(own => own.build));
        var made = Workers.Map(
            subjects,
            own => inUse.Use(own.build, () => Instrument(own.subject, own.build, kind)),
            cancellation
        );
        foreach (var (subject, (instrumented, cause)) in chosen.Builds.Zip(made))
        {
            if (instrumented is not null)
                Made.Add((subject, instrumented));
            else if (subject.Role == Role.Measured)
                Failures.Add(NotInstrumented.Of(subject, cause!));
        }
    }

    public List<(MeasuredBuild Build, Instrumented Made)> Made { get; } = [];

    /// <summary>The measured builds that could not be instrumented.</summary>
    public List<NotInstrumented> Failures { get; }

    /// <summary>Those beside tests whose filters for coverlet leave them out whole.</summary>
    public IReadOnlyList<Binary> Filtered { get; }

    /// <summary>Null unless a measured copy beside tests could not be replaced.</summary>
    public NotInstrumented? Place(MeasuredBuild build, byte[] image, UserBinaries binaries)
    {
        NotInstrumented? failure = null;
        foreach (var copy in build.Copies)
        {
            try
            {
                binaries.Replace(copy.Path, image);
            }
            catch (Exception error) when (InputException.IsFileError(error))
            {
                if (copy.BesideTests && build.Role == Role.Measured)
                    failure = NotInstrumented.Of(build, CauseOf(error));
                else
                    session.Log.Warn($"What runs from {copy.Path} is not recorded: {error.Message}");
            }
        }
        return failure;
    }

    private static string CauseOf(Exception error) =>
        $"it could not be instrumented: {error.Message.Split('\n')[0].Trim().TrimEnd('.')}";

    private (Instrumented? Made, string? Failure) Instrument(MeasuredBuild subject, Build? build, ProbeKind kind)
    {
        if (build is null)
            return (null, "it has no portable PDB; set <DebugType>portable</DebugType>");
        var (path, cache) = (subject.Binary.Location, new InstrumentedCache(session.Cache));
        try
        {
            var made = cache.GetOrAdd(cache.Key(build, subject, kind), subject.Binary, () =>
            {
                session.Log.Detail($"Instrumenting {path}");
                return Instrumenter.Run(subject, build, kind, session.Cache, session.Log);
            });
            return (made, null);
        }
        catch (Exception error)
        {
            session.Log.Detail($"{path}: {error}");
            return (null, CauseOf(error));
        }
    }
}

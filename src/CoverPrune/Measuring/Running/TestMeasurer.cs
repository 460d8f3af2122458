using CoverPrune.Code.Binaries;
using CoverPrune.Code.Git;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Accounting;
using CoverPrune.Measuring.Borrowing;
using CoverPrune.Measuring.Projects;
using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>Builds the targets, runs their tests on instrumented assemblies, and makes sure that something was measured.</summary>
/// <param name="open">Gives the options of this run, and its means.</param>
/// <param name="targets">The solutions and projects.</param>
/// <param name="locator">Finds their sources.</param>
/// <param name="scope">Which files count.</param>
/// <param name="readMarkers">Tells which code needs no test.</param>
internal sealed class TestMeasurer(
    Func<CancellationToken, Task<TestSession>> open,
    IReadOnlyList<string> targets,
    SourceLocator locator,
    Scope scope,
    ReadMarkers readMarkers
) : IMeasurer
{
    /// <summary>If set, only the tests that can reach one of these changes run.</summary>
    public Changes? AffectedBy { get; init; }

    /// <summary>Work on a build that needs no coverage, and so can be done while the tests run.</summary>
    public required Action<Build> Prepare { get; init; }

    public async Task<Measurement> MeasureAsync(CancellationToken cancellation)
    {
        using var session = await open(cancellation);
        using var turn = await Turn.TakeAsync(locator.Sources.Root, session.Cache, session.Log, cancellation);
        using var binaries = new UserBinaries(locator.Sources.Root, turn.Journal, new Disk(), session.Log);
        var graph = await BuildAsync(session, turn, cancellation);
        binaries.Find(graph);
        var plan = TestPlan.Of(graph, session, scope, AffectedBy);
        var run = await new TestRun(plan, session, locator, Prepare).RunAsync(binaries, cancellation);
        if (run.Failure is not null && !session.Options.ReportOnFailure)
            throw new TestFailureException(run.Failure);
        var measurement = TestFailureException.After(run.Failure, session.Log, () =>
            MeasurementOf(run, plan, session.Options, cancellation)
        );

        WarnOfFilteredProjects(measurement, graph, session.Log);
        if (measurement.Facts is { Shard: null, IsPartial: false, TestsFailed: false })
            RefuseSilence(measurement);
        return measurement;
    }

    private async Task<ProjectGraph> BuildAsync(TestSession session, Turn turn, CancellationToken cancellation)
    {
        var msBuild = new MsBuild(session, locator.Sources);
        if (!turn.IsAlone && msBuild.Builds)
            await turn.LockAsync(await msBuild.ForeseeAsync(targets, cancellation), cancellation);
        var graph = new ProjectGraph(await msBuild.RunAsync(targets, cancellation), locator.Sources);
        await turn.LockAsync(graph.Built, cancellation);
        return graph;
    }

    private Measurement MeasurementOf(
        TestRunResult run,
        TestPlan plan,
        TestOptions options,
        CancellationToken cancellation
    )
    {
        var merger = new ReportMerger(locator);
        foreach (var (build, map, hits) in run.Assemblies.Reported)
            merger.Add(Report.Of(map.Read(hits)), (file, location, lines) =>
                (new MeasuredFile(file.Assembly, location.Path, run.Builds.Of(build.Binary)), lines)
            );
        var located = merger.Finish(new ProbeEvidence());
        var measured = located.Files.Keys.ToLookup(file => file.Path, file => file.Assembly);
        var projects = Workers.Map(
            [.. plan.Graph.Projects.GroupBy(project => project.File)],
            frameworks => new ProjectAccounts([.. frameworks], plan.Graph, run, readMarkers).Find(scope, measured),
            cancellation
        );
        var facts = new RunFacts
        {
            Unmeasured = [.. projects.Select(project => project.Project).OfType<Unmeasured>()],
            Accounts = Account.InOrder(projects.SelectMany(project => project.Files)),
            CountsHits = options.CountHits,
            IsPartial = plan.IsPartial,
            TestsFailed = run.Failure is not null,
            Tests = TestCounts.Sum(run.Results.Select(result => result.Counts)),
            Shard = options.Shard is { } part ? part with { Suite = plan.Graph.Fingerprint() } : null,
        };
        return located with { Facts = facts, Failure = run.Failure };
    }

    private static void WarnOfFilteredProjects(Measurement measurement, ProjectGraph graph, ILog log)
    {
        var filtered = measurement
            .Accounts.Where(account => account.State == FileState.Filtered)
            .Select(account => account.Assembly)
            .Intersect(graph.Code.Where(graph.IsReachedByATest).Select(project => project.Assembly));
        foreach (var assembly in filtered.Except(measurement.Files.Keys.Select(origin => origin.Assembly)))
            log.Warn(
                $"{assembly} is referenced but absent from the reports: filters or attributes leave out all of its code."
            );
    }

    // Tests that run none of the code have measured 0%. Only if there is no code or no test has nothing been measured.
    private static void RefuseSilence(Measurement measurement)
    {
        if (measurement.Files.Count == 0)
            throw new InputException(
                measurement.Facts.Unmeasured.MinBy(project => project.IsUnreached) is { } first
                    ? $"Nothing was measured. {first.Project} is not in the reports: {first.Cause}."
                    : "Nothing was measured: the test projects reference no project with code, or filters leave out all of it."
            );
        if (measurement.Facts.Tests is { Total: 0 })
            throw new InputException(
                "Nothing was measured: no test ran. Are there any, and does the filter match one?"
            );
    }
}

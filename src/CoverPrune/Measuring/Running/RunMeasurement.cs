using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Accounting;
using CoverPrune.Measuring.Projects;
using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>Makes the measurement of a test run, names the projects that are not in it, and makes sure that it is not empty.</summary>
internal sealed class RunMeasurement(
    TestRunResult run,
    TestPlan plan,
    TestSession session,
    Scope scope,
    ReadMarkers readMarkers
)
{
    private readonly UntestedFilters filters = new(plan.Filters, run.Assemblies, session.Log);

    public Measurement Make(CancellationToken cancellation)
    {
        var merger = new ReportMerger(run.Builds.Locator);
        foreach (var (build, map, hits) in run.Assemblies.Reported)
            merger.Add(Report.Of(map.Read(hits)), (file, location, lines) =>
                (new MeasuredFile(file.Assembly, location.Path, run.Builds.Of(build.Binary)), lines)
            );
        var located = merger.Finish(new ProbeEvidence());
        var measurement = located with
        {
            Facts = FactsOf(located, cancellation),
            Failure = run.Failure,
            Tests = run.Tests,
        };

        foreach (
            var warning in FilteredProjects(measurement)
                .Concat(TestLookAlikes.Warnings(plan.Graph, run.Results, scope, readMarkers))
        )
            session.Log.Warn(warning);
        if (measurement.Facts is { Shard: null, IsPartial: false, TestsFailed: false })
            RefuseSilence(measurement);
        return measurement;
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

    private RunFacts FactsOf(Measurement located, CancellationToken cancellation)
    {
        var measured = located.Files.Keys.ToLookup(file => file.Path, file => file.Assembly);
        var projects = Workers.Map(
            [.. plan.Graph.Projects.GroupBy(project => project.File)],
            frameworks =>
                new ProjectAccounts([.. frameworks], plan.Graph, run, filters, readMarkers).Find(scope, measured),
            cancellation
        );
        return new RunFacts
        {
            Unmeasured = [.. projects.Select(project => project.Project).OfType<Unmeasured>()],
            Accounts = Account.InOrder(projects.SelectMany(project => project.Files)),
            CountsHits = session.Options.CountHits,
            IsPartial = plan.IsPartial,
            TestsFailed = run.Failure is not null,
            Tests = TestCounts.Sum(run.Results.Select(result => result.Counts)),
            Shard = session.Options.Shard is { } part ? part with { Suite = plan.Graph.Fingerprint() } : null,
        };
    }

    private IEnumerable<string> FilteredProjects(Measurement measurement)
    {
        var absent = measurement
            .Accounts.Where(account => account.State == FileState.Filtered)
            .Select(account => account.Assembly)
            .Except(measurement.Files.Keys.Select(origin => origin.Assembly))
            .ToHashSet();
        return plan
            .Graph.Code.Where(project =>
                absent.Contains(project.Assembly) && (plan.Graph.IsReachedByATest(project) || filters.LeaveOut(project))
            )
            .Select(project =>
                $"{project.Assembly} is {(plan.Graph.IsReachedByATest(project) ? "referenced but " : "")}absent from the reports: filters or attributes leave out all of its code."
            )
            .Distinct();
    }
}

using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Projects;
using CoverPrune.Model;
using CoverPrune.Platform;
using CoverPrune.Pruning.Analysis;

namespace CoverPrune.Measuring.Running;

/// <summary>Turns what a test run recorded into a measurement, and makes sure that it is one.</summary>
internal sealed class TestMeasurement(
    TestPlan plan,
    TestSession session,
    SourceLocator locator,
    Scope scope,
    RuleSettings rules
)
{
    public async Task<Measurement> OfAsync(TestRunResult run, CancellationToken cancellation)
    {
        var reported = run.Recordings.Assemblies.Where(item => item.IsReported).ToList();
        var builds = run.Builds;
        var merger = new ReportMerger(locator);
        foreach (var (measured, map, hits) in reported)
            merger.Add(Report.Of(map.Read(hits)), (file, location, lines) =>
                (new MeasuredFile(file.Assembly, location.Path, builds.Of(measured.Binary)), lines)
            );
        var located = merger.Finish(_ => builds);
        var facts = new RunFacts
        {
            CountsHits = session.Options.CountHits,
            IsPartial = plan.IsPartial,
            TestsFailed = run.Failure is not null,
            Shard = session.Options.Shard is { } part ? part with { Suite = plan.Graph.Fingerprint() } : null,
        };
        var measurement = located with
        {
            Facts = new TestRunAccounts(plan.Graph, run.Recordings, located, scope, rules).AddTo(facts, cancellation),
        };
        WarnOfFilteredProjects(measurement);
        if (
            facts is { Shard: null, IsPartial: false, TestsFailed: false }
            && !reported.Exists(assembly => assembly.Ran)
        )
            await ExplainSilenceAsync(measurement, cancellation);
        return measurement;
    }

    private void WarnOfFilteredProjects(Measurement measurement)
    {
        var filtered = measurement
            .Accounts.Where(account => account.State == FileState.Filtered)
            .Select(account => account.Assembly)
            .Intersect(plan.Graph.Code.Where(plan.Graph.IsReachedByATest).Select(project => project.Assembly));
        foreach (var assembly in filtered.Except(measurement.Files.Keys.Select(origin => origin.Assembly)))
            session.Log.Warn(
                $"{assembly} is referenced but absent from the reports: filters or attributes leave out all of its code."
            );
    }

    // Tests that run none of the code have measured 0%. Only if there is no code or no test has nothing been measured.
    private async Task ExplainSilenceAsync(Measurement measurement, CancellationToken cancellation)
    {
        if (measurement.Files.Count == 0)
            throw new InputException(
                measurement.Facts.Unmeasured.MinBy(project => project.IsUnreached) is { } first
                    ? $"Nothing was measured. {first.Project} is not in the reports: {first.Cause}."
                    : "Nothing was measured: the test projects reference no project with code, or filters leave out all of it."
            );
        foreach (var command in plan.Tests)
        {
            if (await session.DotnetAsync(command.Call(needsATest: true), cancellation) is { ExitCode: 0 })
                return;
        }
        throw new InputException("Nothing was measured: no test ran. Are there any, and does the filter match one?");
    }
}

using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Borrowing;
using CoverPrune.Measuring.Instrumenting;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>What a test run gave.</summary>
/// <param name="Assemblies">What became of the measured assemblies, with their hits.</param>
/// <param name="Builds">Those of them that are reported.</param>
/// <param name="Failure">Null if all tests passed.</param>
internal sealed record TestRunResult(AssemblyResults Assemblies, BuildIndex Builds, TestFailure? Failure);

/// <summary>Runs the tests of a plan, with the measured assemblies instrumented meanwhile.</summary>
/// <param name="plan">Which tests.</param>
/// <param name="session">The options of this run, and its means.</param>
/// <param name="locator">Finds the assemblies' sources.</param>
/// <param name="prepare">Is given each build while the tests run. What it works out stays with the build.</param>
internal sealed class TestRun(TestPlan plan, TestSession session, SourceLocator locator, Action<Build> prepare)
{
    public async Task<TestRunResult> RunAsync(UserBinaries binaries, CancellationToken cancellation)
    {
        var rounds = new List<Round>();
        foreach (var runners in Rounds())
            rounds.Add(await RunAsync(runners, binaries, cancellation));

        var assemblies = AssemblyResults.Joined([.. rounds.Select(round => round.Assemblies)]);
        var builds = ReportedBuilds.Of(assemblies, locator, rounds.LastOrDefault()?.Prepared);
        return new TestRunResult(assemblies, builds.Index, FailureOf(rounds.SelectMany(round => round.Results)));
    }

    // A folder holds one instrumented copy at a time, so tests that share it under different filters take turns.
    private IEnumerable<List<TestRunner>> Rounds() =>
        plan
            .Runners.GroupBy(runner => runner.Project.OutputFolder)
            .SelectMany(folder => folder.GroupBy(runner => runner.Filters).Index())
            .GroupBy(turn => turn.Index, (_, turns) => turns.SelectMany(turn => turn.Item).ToList());

    private async Task<Round> RunAsync(List<TestRunner> runners, UserBinaries binaries, CancellationToken cancellation)
    {
        var filters = runners
            .DistinctBy(runner => runner.Project.OutputFolder)
            .ToDictionary(runner => runner.Project.OutputFolder, runner => runner.Filters);
        var chosen = AssemblyChoice.Of(binaries, filters, session.Log, cancellation);
        var instrumented = new Instrumentation(session, locator).PutInPlace(chosen, binaries, cancellation);

        var prepared = ReportedBuilds.Of(instrumented.Read(), locator);
        var results = await BackgroundWork.BesideAsync(
            () => new TestSchedule(session).RunAsync(runners, plan.Tests, cancellation),
            [.. prepared.Index.All],
            prepare,
            cancellation
        );
        var round = new Round(results, instrumented.Read(), prepared);
        binaries.Restore();
        return round;
    }

    private TestFailure? FailureOf(IEnumerable<TestResult> results)
    {
        var failed = plan
            .Runners.Join(
                results.Where(result => result.Verdict == TestVerdict.Failed),
                runner => runner.Project,
                result => result.Project,
                (_, result) => result
            )
            .ToList();
        var hints = failed.Select(result => IlInspection.HintFor(result.Project)).OfType<string>();
        return failed.Count == 0
            ? null
            : new TestFailure(
                string.Join(
                    '\n',
                    hints.Prepend(
                        $"Tests failed in {string.Join(", ", failed.Select(result => result.Project.Title))}."
                    )
                ),
                string.Join("\n\n", failed.Select(result => result.Output))
            );
    }

    private sealed record Round(List<TestResult> Results, AssemblyResults Assemblies, ReportedBuilds Prepared);
}

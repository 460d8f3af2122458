using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Borrowing;
using CoverPrune.Measuring.Instrumenting;
using CoverPrune.Measuring.Projects;
using CoverPrune.Measuring.Reusing;
using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>What a test run gave.</summary>
/// <param name="Assemblies">What became of the measured assemblies, with their hits.</param>
/// <param name="Builds">Those of them that are reported.</param>
/// <param name="Results">Those of each test assembly.</param>
/// <param name="Failure">Null if all tests passed.</param>
internal sealed record TestRunResult(
    AssemblyResults Assemblies,
    BuildIndex Builds,
    IReadOnlyList<TestResult> Results,
    TestFailure? Failure
)
{
    /// <summary>Null unless the run was incremental.</summary>
    public LineTests? Tests { get; init; }
}

/// <summary>Runs the tests of a plan, with the measured assemblies instrumented meanwhile.</summary>
/// <param name="plan">Which tests.</param>
/// <param name="session">The options of this run, and its means.</param>
/// <param name="locator">Finds the assemblies' sources.</param>
/// <param name="prepare">Is given each build while the tests run. What it works out stays with the build.</param>
internal sealed class TestRun(TestPlan plan, TestSession session, SourceLocator locator, Action<Build> prepare)
{
    /// <summary>For an incremental run, the files that tests may read.</summary>
    public TestInputs? Inputs { get; init; }

    public async Task<TestRunResult> RunAsync(UserBinaries binaries, CancellationToken cancellation)
    {
        var rounds = new List<Round>();
        foreach (var runners in Rounds())
            rounds.Add(await RunAsync(runners, binaries, cancellation));

        var assemblies = AssemblyResults.Joined([.. rounds.Select(round => round.Assemblies)]);
        var builds = ReportedBuilds.Of(assemblies, locator, rounds.LastOrDefault()?.Prepared);
        var results = plan
            .Runners.Join(
                rounds.SelectMany(round => round.Results),
                runner => runner.Project,
                result => result.Project,
                (_, result) => result
            )
            .ToList();
        return new TestRunResult(assemblies, builds.Index, results, FailureOf(results))
        {
            Tests = Inputs is null
                ? null
                : new LineTests(path =>
                {
                    var each = rounds.ConvertAll(round => round.Coverage!.TestsIn(path, builds.Index));
                    return line => each.SelectMany(tests => tests(line));
                }),
        };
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
        var kind =
            Inputs is not null ? ProbeKind.MarksOfEachTest
            : session.Options.CountHits ? ProbeKind.Counts
            : ProbeKind.Marks;
        var builds = new InstrumentedBuilds(chosen, kind, session, locator, cancellation);
        return Inputs is null
            ? await RunAllAsync(runners, new PlacedAssemblies(builds, binaries, session), binaries, cancellation)
            : await RunSomeAsync(
                runners,
                new IncrementalRound(runners, plan.Graph, builds, Inputs, binaries, session, cancellation),
                binaries,
                cancellation
            );
    }

    private async Task<Round> RunAllAsync(
        List<TestRunner> runners,
        PlacedAssemblies placed,
        UserBinaries binaries,
        CancellationToken cancellation
    )
    {
        var prepared = ReportedBuilds.Of(placed.Read(), locator);
        var results = await BackgroundWork.BesideAsync(
            () => new TestSchedule(session).RunAsync(runners, RunAsync, cancellation),
            [.. prepared.Index.All],
            prepare,
            cancellation
        );
        var round = new Round(results, placed.Read(), prepared);
        binaries.Restore();
        return round;

        async Task<TestResult> RunAsync(TestRunner runner, CancellationToken token)
        {
            using var step = session.Log.Step($"Testing {runner.Project.Title}");
            return await runner.RunAsync(plan.Tests, token);
        }
    }

    private async Task<Round> RunSomeAsync(
        List<TestRunner> runners,
        IncrementalRound round,
        UserBinaries binaries,
        CancellationToken cancellation
    )
    {
        var prepared = ReportedBuilds.Of(round.Read(), locator);
        var schedule = new TestSchedule(session)
        {
            StopsAtAFailure = round.StopsAtAFailure,
            IsUrgent = runner => round[runner].HasFailedBefore,
        };
        var results = await BackgroundWork.BesideAsync(
            () =>
                schedule.RunAsync(runners, (runner, token) => round[runner].RunAsync(plan.Tests, token), cancellation),
            [.. prepared.Index.All],
            prepare,
            cancellation
        );
        round.Save(wasUndisturbed: binaries.Restore());
        return new Round(results, round.Read(), prepared, round.Coverage);
    }

    private static TestFailure? FailureOf(List<TestResult> results)
    {
        var failed = results.FindAll(result => result.Verdict != TestVerdict.Passed);
        if (failed.Count == 0)
            return null;
        var counts = TestCounts.Sum(results.Select(result => result.Counts));
        string[] lines =
        [
            $"Tests failed in {string.Join(", ", failed.Select(result => result.Project.Title))}.{(counts is { Failed: > 0 } ? $" In all, {counts}." : "")}",
            .. failed
                .Where(result => result.Verdict == TestVerdict.Unfinished)
                .Select(result =>
                    $"{result.Project.Title} ended before its tests had finished. A test or the code under it may have called Environment.Exit."
                ),
            .. failed.Select(result => IlInspection.HintFor(result.Project)).OfType<string>(),
        ];
        return new TestFailure(
            string.Join('\n', lines),
            string.Join("\n\n", failed.Select(result => result.Output).Where(output => output.Length > 0))
        )
        {
            IsOfTests = true,
        };
    }

    private sealed record Round(
        List<TestResult> Results,
        AssemblyResults Assemblies,
        ReportedBuilds Prepared,
        Coverage? Coverage = null
    );
}

using System.Collections.Concurrent;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>Runs test assemblies side by side, the longest first.</summary>
internal sealed class TestSchedule(TestSession session)
{
    private readonly Durations durations = new(session.Cache, session.Options.Arguments);

    /// <summary>In no order. One that cannot be tested at all is an error, which ends the others.</summary>
    public async Task<List<TestResult>> RunAsync(
        IEnumerable<TestRunner> runners,
        TestSelection tests,
        CancellationToken cancellation
    )
    {
        var results = new ConcurrentQueue<TestResult>();
        var queues = runners.GroupBy(runner =>
            runner.Project.Is("TestTfmsInParallel", "false") ? runner.Project.File : runner.Project.Output
        );
        var parallel = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = session.Arguments.MaxParallel,
        };
        await Parallel.ForEachAsync(
            durations.LongestFirst(queues, queue => queue.Select(runner => runner.Project)),
            parallel,
            async (queue, token) =>
            {
                foreach (var runner in queue)
                    results.Enqueue(await RunAsync(runner, tests, token));
            }
        );
        return [.. results];
    }

    private async Task<TestResult> RunAsync(TestRunner runner, TestSelection tests, CancellationToken cancellation)
    {
        var title = runner.Project.Title;
        using var step = session.Log.Step($"Testing {title}");
        var result = await runner.RunAsync(tests, cancellation);
        durations.Note(runner.Project, result.Duration);
        return result.Verdict switch
        {
            TestVerdict.Empty => throw new InputException(
                $"In {title} no test ran, which fails dotnet test too. If it is meant to have none, pass -- --ignore-exit-code 8."
            ),
            TestVerdict.NotStarted => throw new InputException(
                $"{title} wrote no coverage report, since it could not start. Install its runtime, or choose another with -- -f <framework>.\n{result.Output}"
            ),
            _ => result,
        };
    }
}

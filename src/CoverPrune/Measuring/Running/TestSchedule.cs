using System.Collections.Concurrent;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>Runs test assemblies side by side, the longest first.</summary>
internal sealed class TestSchedule(TestSession session)
{
    private readonly Durations durations = new(session.Cache, session.Options.Arguments);

    /// <summary>Whether the first assembly that fails ends the others, which then have no results.</summary>
    public bool StopsAtAFailure { get; init; }

    /// <summary>Those that start ahead of all others.</summary>
    public Func<TestRunner, bool> IsUrgent { get; init; } = _ => false;

    /// <summary>In no order. One that cannot be tested at all is an error, which ends the others.</summary>
    public async Task<List<TestResult>> RunAsync(
        IEnumerable<TestRunner> runners,
        Func<TestRunner, CancellationToken, Task<TestResult>> run,
        CancellationToken cancellation
    )
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var results = new ConcurrentQueue<TestResult>();
        var queues = runners.GroupBy(runner =>
            runner.Project.Is("TestTfmsInParallel", "false") ? runner.Project.File : runner.Project.Output
        );
        try
        {
            await Parallel.ForEachAsync(
                durations
                    .LongestFirst(queues, queue => queue.Select(runner => runner.Project))
                    .OrderByDescending(queue => queue.Any(IsUrgent)),
                new ParallelOptions
                {
                    CancellationToken = stop.Token,
                    MaxDegreeOfParallelism = session.Arguments.MaxParallel,
                },
                async (queue, token) =>
                {
                    foreach (var runner in queue)
                    {
                        var result = Checked(await run(runner, token));
                        results.Enqueue(result);
                        if (StopsAtAFailure && result.Verdict != TestVerdict.Passed)
                            await stop.CancelAsync();
                    }
                }
            );
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // The failure is among the results.
        }
        return [.. results];
    }

    private TestResult Checked(TestResult result)
    {
        var title = result.Project.Title;
        if (result.IsWhole)
            durations.Note(result.Project, result.Duration);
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

using System.Collections.Concurrent;
using System.Diagnostics;
using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Instrumenting;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>There is a <c>Failure</c> if tests failed, and the user wants the reports all the same.</summary>
internal sealed record TestRunResult(AssemblyResults Results, BuildIndex Builds, TestFailure? Failure);

/// <summary>Runs test projects side by side, with the measured assemblies instrumented meanwhile.</summary>
internal sealed class TestRun(ProjectGraph graph, TestSession session, SourceLocator locator, Action<Build> prepare)
{
    private readonly ConcurrentDictionary<TestCommand, string> failures = new();
    private readonly List<NotInstrumented> lost = [];
    private readonly List<Binary> filtered = [];
    private readonly BackgroundParsing background = new(locator, prepare);
    private readonly Durations durations = new(session.Cache, session.Options.Arguments);

    public async Task<TestRunResult> RunAsync(IReadOnlyList<TestCommand> tests, CancellationToken cancellation)
    {
        var locks = new List<IDisposable>();
        try
        {
            // Always in one order, so that two runs cannot wait for each other.
            foreach (
                var project in graph
                    .Built.DistinctBy(project => project.OutputFolder)
                    .OrderBy(project => project.OutputFolder, StringComparer.Ordinal)
            )
                locks.Add(await LockAsync(project, cancellation));
            var copies = new AssemblyCopies(graph, locator.Sources.Root, session.Log);
            var recorded = new List<AssemblyHits>();
            foreach (var round in Rounds(tests))
                recorded.AddRange(await RecordAsync(round, copies, cancellation));
            var failure = FailureOf([.. tests.Where(failures.ContainsKey)]);
            return failure is not null && !session.Options.ReportOnFailure
                ? throw new TestFailureException(failure)
                : new TestRunResult(
                    new AssemblyResults(recorded, lost, filtered),
                    background.BuildsOf(recorded),
                    failure
                );
        }
        finally
        {
            locks.ForEach(held => held.Dispose());
        }
    }

    private TestFailure? FailureOf(List<TestCommand> failed) =>
        failed.Count == 0
            ? null
            : new(
                string.Join(
                    '\n',
                    failed
                        .Select(test => IlInspection.HintFor(test.Project))
                        .OfType<string>()
                        .Prepend($"Tests failed in {string.Join(", ", failed.Select(test => test.Project.Title))}.")
                ),
                string.Join("\n\n", failed.Select(test => failures[test]))
            );

    // A folder holds one instrumented copy at a time, so tests that share it under different filters take turns.
    private static IEnumerable<List<TestCommand>> Rounds(IEnumerable<TestCommand> tests) =>
        tests
            .GroupBy(test => test.Project.OutputFolder)
            .SelectMany(folder => folder.GroupBy(test => test.Filters).Index())
            .GroupBy(turn => turn.Index, (_, turns) => turns.SelectMany(turn => turn.Item).ToList());

    private async Task<IDisposable> LockAsync(Project project, CancellationToken cancellation)
    {
        try
        {
            return await FolderLock.AcquireAsync(project.OutputFolder, session.Log, cancellation);
        }
        catch (Exception error) when (InputException.IsFileError(error))
        {
            throw new InputException($"{project.Title} wrote no coverage report: {error.Message}", error);
        }
    }

    private async Task<List<AssemblyHits>> RecordAsync(
        List<TestCommand> tests,
        AssemblyCopies copies,
        CancellationToken cancellation
    )
    {
        var filters = tests
            .DistinctBy(test => test.Project.OutputFolder)
            .ToDictionary(test => test.Project.OutputFolder, test => test.Filters);
        using var recording = new InstrumentedAssemblies(
            locator,
            new InstrumentedCache(session.Cache),
            session.Scratch,
            session.Log
        );
        var (measured, unreadable, refused) = copies.For(filters, cancellation);
        filtered.AddRange(refused);
        recording.Start(measured, session.Options.CountHits, cancellation);
        lost.AddRange([.. unreadable, .. recording.Failures]);
        await background.BesideAsync(() => RunAllAsync(tests, cancellation), recording.Read());
        return recording.Read();
    }

    private Task RunAllAsync(List<TestCommand> tests, CancellationToken cancellation)
    {
        var queues = tests.GroupBy(test =>
            test.Project.Is("TestTfmsInParallel", "false") ? test.Project.File : test.Project.Output
        );
        var parallel = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = session.Arguments.MaxParallel,
        };
        return Parallel.ForEachAsync(
            durations.LongestFirst(queues, queue => queue.Select(test => test.Project)),
            parallel,
            async (queue, token) =>
            {
                foreach (var test in queue)
                    await RunAsync(test, token);
            }
        );
    }

    private async Task RunAsync(TestCommand test, CancellationToken cancellation)
    {
        using var step = session.Log.Step($"Testing {test.Project.Title}");
        var watch = Stopwatch.StartNew();
        var result = await session.DotnetAsync(test.Call(), cancellation);
        durations.Note(test.Project, watch.Elapsed);
        var verdict = test.Judge(result);
        if (verdict == TestVerdict.Passed)
            return;
        if (verdict == TestVerdict.Empty)
            throw new InputException(
                $"In {test.Project.Title} no test ran, which fails dotnet test too. If it is meant to have none, pass -- --ignore-exit-code 8."
            );
        // The .NET host prints this address in any language when it has no runtime for a program.
        failures[test] = result.AllText.Contains("aka.ms/dotnet/app-launch-failed", StringComparison.Ordinal)
            ? throw new InputException(
                $"{test.Project.Title} wrote no coverage report, since it could not start. Install its runtime, or choose another with -- -f <framework>.\n{result.AllText}"
            )
            : result.AllText;
    }
}

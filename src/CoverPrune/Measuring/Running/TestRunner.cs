using System.Diagnostics;
using CoverPrune.Measuring.Instrumenting;
using CoverPrune.Measuring.Projects;
using CoverPrune.Measuring.Running.Results;
using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>Which of an assembly's tests to run.</summary>
/// <param name="Filter">As for <c>dotnet test --filter</c>. Null for all that the project itself does not filter out.</param>
internal sealed record TestSelection(string? Filter)
{
    /// <summary>Set if only some test methods are to run. A runner that does not filter by these names finds the others hidden.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>For the processes of the tests.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Variables { get; init; } = [];

    public bool StopsAtAFailure { get; init; }
}

internal enum TestVerdict
{
    Passed,
    Failed,

    /// <summary>Its process ended as if all were well, but before its tests had.</summary>
    Unfinished,

    /// <summary>It holds no test, although nothing filters them, and its runner takes that for a failure.</summary>
    Empty,

    /// <summary>Its runtime is not installed.</summary>
    NotStarted,
}

/// <summary>What happened when the tests of one assembly ran.</summary>
/// <param name="Project">That of the tests.</param>
/// <param name="Verdict">How the run ended.</param>
/// <param name="Counts">Null if its runner is too old to tell.</param>
/// <param name="Output">What it printed, if it failed and the failed tests do not explain that.</param>
/// <param name="Duration">That of the process.</param>
internal sealed record TestResult(
    Project Project,
    TestVerdict Verdict,
    TestCounts? Counts,
    string Output,
    TimeSpan Duration
)
{
    /// <summary>Whether its runner has reported the end of its tests.</summary>
    public bool HasFinished { get; init; }

    /// <summary>Whether all its tests were to run.</summary>
    public bool IsWhole { get; init; }
}

/// <summary>Runs the tests of one assembly in one way. It keeps nothing from one run to the next.</summary>
internal abstract class TestRunner(TestAssembly assembly)
{
    /// <summary>The exit code of the testing platform when no test ran.</summary>
    protected const int NoTestRan = 8;

    private const int OutputLimit = 128 << 10;

    /// <summary>The first that takes a test assembly runs it.</summary>
    private static readonly Func<TestAssembly, TestRunner?>[] Kinds = [PlatformRunner.Take, VsTestRunner.Take];

    public Project Project => assembly.Project;

    /// <summary>What the user's own coverlet would have counted under this runner.</summary>
    public CoverletFilters Filters =>
        field ??= CoverletFilters.Parse([
            .. Project.CoverletOptions,
            .. assembly.Settings.CoverletOptions,
            .. CoverletOptions,
        ]);

    /// <summary>The files in which the user tells Microsoft's collector what counts.</summary>
    public virtual IEnumerable<string> UnappliedSettings =>
        assembly.Settings.HasMicrosoftsFilters ? [assembly.SettingsFile!] : [];

    /// <summary>The line that the project needs before anything can run its tests, if it lacks one.</summary>
    public virtual string? MissingLine => null;

    /// <summary>All that it is told, besides which tests to run.</summary>
    public string Settings =>
        string.Join(
            '\0',
            Project.Settings,
            assembly.Settings,
            Filters,
            assembly.Session.PlatformIsSet,
            assembly.Session.Options.Folder
        );

    /// <summary>Whether its tests are compiled into a list, so that only a filter can choose among them.</summary>
    public virtual bool FiltersByName => false;

    protected TestAssembly Assembly => assembly;

    /// <summary>Those among the runner's arguments and files, as name=value.</summary>
    protected abstract IEnumerable<string> CoverletOptions { get; }

    /// <summary>Whether it reports each test on our pipe.</summary>
    protected virtual bool Reports => true;

    /// <summary>Whether it gives a failed test another attempt.</summary>
    protected virtual bool Retries => false;

    /// <summary>Whether the user has told it to pass although tests fail.</summary>
    protected virtual bool IgnoresFailures => false;

    public static TestRunner For(TestAssembly assembly) =>
        Kinds.Select(take => take(assembly)).OfType<TestRunner>().First();

    /// <summary>Whether it can run just the test methods of these names.</summary>
    public virtual bool CanRun(IReadOnlyList<string> names) => true;

    public async Task<TestResult> RunAsync(TestSelection tests, CancellationToken cancellation)
    {
        var (start, session) = (Stopwatch.GetTimestamp(), assembly.Session);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var ledger = new ResultLedger(Project.Title, session.Log)
        {
            AtAFailure = tests.StopsAtAFailure && !IgnoresFailures && !Retries ? stop.Cancel : null,
        };
        ProcessResult process;
        try
        {
            process = await RunAsync(tests, ledger, StartAsync, stop.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return new TestResult(
                Project,
                TestVerdict.Failed,
                ledger.Counts(hasPassed: false),
                "",
                Stopwatch.GetElapsedTime(start)
            );
        }
        var counts = Reports || process.ExitCode == NoTestRan ? ledger.Counts(hasPassed: process.ExitCode == 0) : null;
        var verdict = VerdictOn(process, ledger, counts, tests);
        var output = $"{ledger.Messages}{process.AllText}".TrimEnd();
        var isExplained = verdict == TestVerdict.Passed || (counts is { Failed: > 0 } && ledger.IsComplete);
        // The session has shown the output of a process that ended well.
        if (isExplained && (process.ExitCode == 0 ? ledger.Messages.TrimEnd() : output) is [_, ..] unshown)
            session.Log.Detail(unshown);
        return new TestResult(Project, verdict, counts, isExplained ? "" : output, Stopwatch.GetElapsedTime(start))
        {
            HasFinished = ledger.IsComplete,
            IsWhole = true,
        };

        Task<ProcessResult> StartAsync(ProcessCall call, CancellationToken token) =>
            session.DotnetAsync(
                call.With([
                    .. BuildHook.Environment("KeepInstrumented.targets", session.Scratch.Path),
                    .. assembly.Arguments.Variables,
                    .. tests.Variables,
                ]) with
                {
                    OutputLimit = OutputLimit,
                },
                token
            );
    }

    /// <param name="tests">Which to run.</param>
    /// <param name="ledger">Takes their results.</param>
    /// <param name="start">Starts a process with the environment that tests are to have.</param>
    /// <param name="cancellation">Ends it.</param>
    protected virtual async Task<ProcessResult> RunAsync(
        TestSelection tests,
        ResultLedger ledger,
        RunProcess start,
        CancellationToken cancellation
    )
    {
        await using var pipe = new ResultPipe(assembly.Session.Scratch.Path, ledger);
        return await start(CallFor(tests, pipe.Name), cancellation);
    }

    /// <param name="tests">Which to run.</param>
    /// <param name="pipe">The name of the pipe to report on.</param>
    protected abstract ProcessCall CallFor(TestSelection tests, string pipe);

    /// <summary>On an exit code other than 0.</summary>
    protected virtual TestVerdict VerdictOn(int exitCode, TestSelection tests) => TestVerdict.Failed;

    private TestVerdict VerdictOn(
        ProcessResult process,
        ResultLedger ledger,
        TestCounts? counts,
        TestSelection tests
    ) =>
        // The .NET host prints this address in any language when it has no runtime for a program.
        process.ExitCode != 0
        && counts is not { Total: > 0 }
        && process.AllText.Contains("aka.ms/dotnet/app-launch-failed", StringComparison.Ordinal)
            ? TestVerdict.NotStarted
        : counts is { Failed: > 0 } && !IgnoresFailures ? TestVerdict.Failed
        : process.ExitCode != 0 && VerdictOn(process.ExitCode, tests) is not TestVerdict.Passed and var verdict
            ? verdict
        : Reports && !ledger.IsComplete ? TestVerdict.Unfinished
        : TestVerdict.Passed;
}

using System.Diagnostics;
using CoverPrune.Measuring.Instrumenting;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>Which of an assembly's tests to run.</summary>
/// <param name="Filter">As for <c>dotnet test --filter</c>. Null for all that the project itself does not filter out.</param>
/// <param name="NeedsATest">Whether to fail if no test runs. No runner tells that otherwise, but in the user's language.</param>
internal sealed record TestSelection(string? Filter, bool NeedsATest = false);

internal enum TestVerdict
{
    Passed,
    Failed,

    /// <summary>It holds no test, although nothing filters them, and its runner takes that for a failure.</summary>
    Empty,

    /// <summary>Its runtime is not installed.</summary>
    NotStarted,
}

/// <summary>What happened when the tests of one assembly ran. Of tests that passed, the <c>Output</c> is not kept.</summary>
internal sealed record TestResult(Project Project, TestVerdict Verdict, string Output, TimeSpan Duration);

/// <summary>Runs the tests of one assembly in one way. It keeps nothing from one run to the next.</summary>
internal abstract class TestRunner(TestAssembly assembly)
{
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

    /// <summary>The line that the project needs before anything can run its tests, if it lacks one.</summary>
    public virtual string? MissingLine => null;

    protected TestAssembly Assembly => assembly;

    /// <summary>Those among the runner's arguments and files, as name=value.</summary>
    protected abstract IEnumerable<string> CoverletOptions { get; }

    public static TestRunner For(TestAssembly assembly) =>
        Kinds.Select(take => take(assembly)).OfType<TestRunner>().First();

    public async Task<TestResult> RunAsync(TestSelection tests, CancellationToken cancellation)
    {
        var start = Stopwatch.GetTimestamp();
        var call = CallFor(tests)
            .With([
                .. BuildHook.Environment("KeepInstrumented.targets", assembly.Session.Scratch.Path),
                .. assembly.Arguments.Variables,
            ]);
        var process = await assembly.Session.DotnetAsync(call, cancellation);
        var verdict = VerdictOn(process.ExitCode, tests);
        // The .NET host prints this address in any language when it has no runtime for a program.
        if (
            verdict == TestVerdict.Failed
            && process.AllText.Contains("aka.ms/dotnet/app-launch-failed", StringComparison.Ordinal)
        )
            verdict = TestVerdict.NotStarted;
        return new TestResult(
            Project,
            verdict,
            verdict == TestVerdict.Passed ? "" : process.AllText,
            Stopwatch.GetElapsedTime(start)
        );
    }

    protected abstract ProcessCall CallFor(TestSelection tests);

    protected abstract TestVerdict VerdictOn(int exitCode, TestSelection tests);
}

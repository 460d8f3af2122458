using CoverPrune.Coverage;
using CoverPrune.Git;
using CoverPrune.Measuring;
using CoverPrune.Platform;
using CoverPrune.Projects;
using CoverPrune.Sources;

namespace CoverPrune.Running;

/// <summary>Builds once, and runs the test projects side by side, recording what they run.</summary>
/// <param name="session">The options and means of this run.</param>
/// <param name="measurement">Receives the reports.</param>
/// <param name="scope">Which files and projects count.</param>
/// <param name="affectedBy">If set, only the tests that can reach one of these changes run.</param>
internal sealed class Tester(TestSession session, Measurement measurement, Scope scope, Changes? affectedBy)
{
    private SourceTree Sources => measurement.Builds.Sources;

    public async Task RunAsync(CancellationToken interruption)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(interruption);
        deadline.CancelAfter(session.Options.Timeout ?? Timeout.InfiniteTimeSpan);
        try
        {
            await MeasureAsync(
                new Suite(await new MsBuild(session).RunAsync(session.Options.Targets, deadline.Token), Sources),
                deadline.Token
            );
        }
        catch (OperationCanceledException) when (!interruption.IsCancellationRequested)
        {
            throw new TestFailureException(
                $"The build and the tests timed out after {session.Options.Timeout!.Value.TotalSeconds} s."
            );
        }
    }

    private async Task MeasureAsync(Suite suite, CancellationToken cancellation)
    {
        var commands = Runnable(suite);
        var dealt = session.Options.Shard is { } shard ? suite.InShard(commands.Keys, shard) : [.. commands.Keys];
        var tests = affectedBy is null ? dealt : suite.AffectedBy(dealt, affectedBy);
        var run = await new TestRun(suite, session, measurement.Builds).RunAsync(
            [.. tests.Select(test => commands[test])],
            cancellation
        );
        foreach (var (subject, report, _) in run.Assemblies.Where(item => item.Ran || item.Build.IsBesideTests))
        {
            var build = subject.Copies.Select(copy => measurement.Builds.Add(copy.Path, subject.Binary)).ToList()[0];
            measurement.Add(report, (file, location, _) => new Origin(file.Assembly, location.Path, build));
        }

        measurement.Compiled = suite.Code.SelectMany(project => project.Sources).Select(Sources.Relative).ToHashSet();
        measurement.Facts = new RunFacts
        {
            CountsHits = session.Options.CountHits,
            IsPartial = tests.Count < dealt.Count,
            Shard = session.Options.Shard is { } part ? part with { Suite = suite.Fingerprint() } : null,
            Unmeasured = new MissingAssemblies(suite, run, measurement, scope, session.Log).Find(),
        };
        if (
            tests.Count > 0
            && measurement.Facts is { Shard: null, IsPartial: false }
            && !run.Assemblies.Any(assembly => assembly.Ran)
        )
            await ExplainSilenceAsync(commands.Values, cancellation);
    }

    // Tests that run none of the code have measured 0%. Only if there is no code or no test has nothing been measured.
    private async Task ExplainSilenceAsync(IEnumerable<TestCommand> commands, CancellationToken cancellation)
    {
        if (measurement.Facts.Unmeasured is [var first, ..] && measurement.Coverage.Files.Count == 0)
            throw new InputException($"Nothing was measured. {first.Project} is not in the reports: {first.Cause}.");
        if (measurement.Coverage.Files.Count == 0)
            throw new InputException(
                "Nothing was measured: the test projects reference no project with code, or filters leave out all of it."
            );
        foreach (var command in commands)
        {
            if (await session.DotnetAsync(command.CallThatNeedsATest(), cancellation) is { ExitCode: 0 })
                return;
        }
        throw new InputException("Nothing was measured: no test ran. Are there any, and does the filter match one?");
    }

    private Dictionary<Project, TestCommand> Runnable(Suite suite)
    {
        var commands = new Dictionary<Project, TestCommand>();
        foreach (var test in suite.Tests)
        {
            if (!File.Exists(test.Output))
                throw new InputException(
                    $"{test.Title} is not built: {test.Output} is missing. Leave out --no-build, or pass the configuration that was built with -c."
                );
            var command = new TestCommand(test, session);
            // A library of test support references a test framework too, and has nothing to run.
            if (command.MissingLine is not { } line)
                commands[test] = command;
            else if (!suite.IsReferenced(test) && !scope.Excludes(test.Assembly, test.File))
                throw new InputException(
                    $"{test.Title} looks like a test project, but nothing can run its tests. Add this line to {Sources.Relative(test.File)}, or leave it out with --exclude {test.Assembly}:\n  {line}"
                );
        }
        return commands.Count > 0
            ? commands
            : throw new InputException(
                "No test project was found. One references Microsoft.NET.Test.Sdk or is a Microsoft.Testing.Platform application, and must be among the targets."
            );
    }
}

using CoverPrune.Code.Git;
using CoverPrune.Gating;
using CoverPrune.Gating.Gaps;
using CoverPrune.Measuring;
using CoverPrune.Measuring.Loading;
using CoverPrune.Measuring.Projects;
using CoverPrune.Measuring.Running;
using CoverPrune.Platform;
using CoverPrune.Pruning;
using CoverPrune.Reporting;
using CoverPrune.Reporting.Terminal;

namespace CoverPrune.Cli;

/// <summary>The main flow. Each step takes values and returns an immutable one.</summary>
internal sealed class Run(Options options, Host host, Screen output, Screen errors)
{
    private readonly ProgressLog log = new(errors, options.Verbose);
    private readonly Workspace workspace = Workspace.Of(options);

    private TestFailureException? failure;

    public async Task<int> ExecuteAsync(CancellationToken cancellation)
    {
        var outputs = new Outputs(options, workspace.Sources, log);
        Result result;
        try
        {
            result = await log.WhileAsync(() => ComputeAsync(outputs, cancellation));
        }
        // With failed tests, that nothing can be reported is only a consequence.
        catch (Exception error) when (error is TestFailureException || (error is InputException && failure is not null))
        {
            if (error is InputException)
                log.Warn(error.Message);
            outputs.NoteEarlier();
            throw failure ?? error;
        }
        new Presentation(options, workspace, output, errors, log, CiService.Detect(host.Variable)).Show(
            result,
            cancellation
        );
        return failure is not null ? throw failure
            : result.Gated.HasErrors ? ExitCode.Unusable
            : result.Gated.Fails ? ExitCode.GateFailed
            : ExitCode.Done;
    }

    private async Task<Result> ComputeAsync(Outputs outputs, CancellationToken cancellation)
    {
        var (targets, sources, locator, scope) = workspace;
        outputs.Probe();
        using var cache = new Cache(host.CacheFolder, host.Tool, log);
        var verdicts = new VerdictCache(cache, options.Rules);
        var baseline = new BaselineUse(options, log);
        var changes = options.Since is { } since
            ? await new GitChanges(host.Run, sources, cancellation).SinceAsync(since)
            : null;

        var measured =
            targets.Count > 0
                ? await TestAsync(options.Affected ? changes : null, cache, new RuleWarmUp(verdicts), cancellation)
                : new Loader(locator, scope, options.Rules, options.RulesInUse, log).Load(
                    outputs.ReportsToLoad(options.Load),
                    cancellation
                );
        var selected = Selection.From(measured, scope, log, cancellation);
        var judged = new Judge(measured, selected, options.Rules, verdicts).Run(log, cancellation);
        var pruned = Pruner.Prune(judged.Files, judged.Facts.CountsHits);
        // No gate applies to one shard, or to tests that failed.
        var required = options.Shard is null && failure is null ? options.Requirements : new();
        var gaps = new GapList(pruned, measured, judged, changes, cancellation);
        var accepted = baseline.Apply(gaps, judged.Facts);
        var gated = new Gate(required, measured, judged.Outdated, scope, changes, accepted).Assess(pruned, gaps);
        var summary = new Summary(pruned, selected, judged.Facts, gated, accepted, baseline.IsReplaced);
        var result = new Result(pruned, measured, judged, changes, gaps, accepted, gated, summary);
        outputs.Write(result);
        baseline.Save();
        return result;
    }

    private async Task<Measurement> TestAsync(
        Changes? affectedBy,
        Cache cache,
        RuleWarmUp warmUp,
        CancellationToken interruption
    )
    {
        var (targets, sources, locator, scope) = workspace;
        using var session = new TestSession(options.ForTests(), host.Run, cache, log);
        return await session.WithinTimeoutAsync(
            async cancellation =>
            {
                var graph = new ProjectGraph(
                    await new MsBuild(session, sources).RunAsync(targets, cancellation),
                    sources
                );
                var plan = TestPlan.Of(graph, session, scope, affectedBy);
                var run = await new TestRun(graph, session, locator, warmUp.Prepare).RunAsync(plan.Tests, cancellation);
                failure = run.Failure;
                return await new TestMeasurement(plan, session, locator, scope, options.Rules).OfAsync(
                    run,
                    cancellation
                );
            },
            interruption
        );
    }
}

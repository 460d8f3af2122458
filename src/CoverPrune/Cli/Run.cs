using CoverPrune.Gating;
using CoverPrune.Git;
using CoverPrune.Loading;
using CoverPrune.Measuring;
using CoverPrune.Projects;
using CoverPrune.Pruning;
using CoverPrune.Reporting;
using CoverPrune.Running;

namespace CoverPrune.Cli;

/// <summary>The main flow. Each step takes values and returns an immutable one.</summary>
internal sealed class Run(Options options, Host host, Screen output, Screen errors)
{
    private readonly ProgressLog log = new(errors, options.Verbose);
    private readonly Workspace workspace = Workspace.Of(options);

    public async Task<int> ExecuteAsync(CancellationToken cancellation)
    {
        var result = await log.WhileAsync(() => ComputeAsync(cancellation));
        new Presentation(options, workspace.Sources, output, errors, log, CiService.Detect(host.Variable)).Show(
            result,
            cancellation
        );
        return result.Gated.HasErrors ? ExitCode.Unusable
            : result.Gated.Fails ? ExitCode.GateFailed
            : ExitCode.Done;
    }

    private async Task<Result> ComputeAsync(CancellationToken cancellation)
    {
        var (targets, sources, locator, scope) = workspace;
        var outputs = new Outputs(options, sources, log);
        outputs.Probe();
        var changes = options.Since is { } since
            ? await new GitChanges(host.Run, sources, cancellation).SinceAsync(since)
            : null;

        var measured =
            targets.Count > 0
                ? await TestAsync(options.Affected ? changes : null, cancellation)
                : new Loader(locator, options.RulesInUse, log).Load(outputs.ReportsToLoad(options.Load), cancellation);
        var selected = Selection.From(measured, scope, log, cancellation);
        var judged = new Judge(measured, selected, options.Rules).Run(log, cancellation);
        var pruned = Pruner.Prune(judged.Files, judged.Facts.CountsHits);
        outputs.Write(pruned, judged.Facts);
        var gated = new Gate(options.Gated, measured, judged.Outdated, scope, changes).Assess(pruned);
        return new Result(pruned, new Summary(pruned, selected, judged.Facts, gated), gated, judged.CodeOf);
    }

    private async Task<Measurement> TestAsync(Changes? affectedBy, CancellationToken interruption)
    {
        var (targets, sources, locator, scope) = workspace;
        _ = Task.Run(WarmUp.Run, interruption);
        using var session = new TestSession(options.ForTests(host.CacheFolder), host.Run, log);
        return await session.WithinTimeoutAsync(
            async cancellation =>
            {
                var suite = new Suite(await new MsBuild(session).RunAsync(targets, cancellation), sources);
                var plan = TestPlan.Of(suite, session, scope, affectedBy);
                var recorded = await new TestRun(suite, session, locator).RunAsync(plan.Tests, cancellation);
                return await new TestMeasurement(plan, session, locator, scope).OfAsync(recorded, cancellation);
            },
            interruption
        );
    }
}

using CoverPrune.Code.Git;
using CoverPrune.Gating;
using CoverPrune.Gating.Gaps;
using CoverPrune.Measuring;
using CoverPrune.Measuring.Accounting;
using CoverPrune.Measuring.Loading;
using CoverPrune.Measuring.Projects;
using CoverPrune.Measuring.Running;
using CoverPrune.Platform;
using CoverPrune.Pruning;
using CoverPrune.Pruning.Rules;
using CoverPrune.Reporting;
using CoverPrune.Reporting.Terminal;

namespace CoverPrune.Cli;

/// <summary>The main flow. Each step takes values and returns an immutable one.</summary>
internal sealed class Run(Options options, Host host, Screen output, Screen errors)
{
    private readonly ProgressLog log = new(errors, options.Verbose);
    private readonly Workspace workspace = Workspace.Of(options);

    /// <summary>Null until it has ended with one.</summary>
    public Result? Result { get; private set; }

    public async Task<int> ExecuteAsync(CancellationToken interruption)
    {
        var outputs = new Outputs(options, workspace.Sources, log);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(interruption);
        deadline.CancelAfter(options.Timeout ?? Timeout.InfiniteTimeSpan);
        try
        {
            return Show(Result = await log.WhileAsync(() => ComputeAsync(outputs, deadline.Token)), deadline.Token);
        }
        catch (TestFailureException error)
        {
            outputs.NoteEarlier(error.Failure.IsOfTests);
            throw;
        }
        catch (OperationCanceledException) when (!interruption.IsCancellationRequested)
        {
            outputs.NoteEarlier(testsFailed: false);
            throw new TestFailureException(new($"The run timed out after {options.Timeout!.Value.TotalSeconds} s."));
        }
    }

    private int Show(Result result, CancellationToken cancellation)
    {
        new Presentation(options, workspace, output, errors, log, CiService.Detect(host.Variable)).Show(
            result,
            cancellation
        );
        return result.Measurement.Failure is { } failure ? throw new TestFailureException(failure)
            : result.Gated.HasErrors ? ExitCode.Unusable
            : result.Gated.Fails ? ExitCode.GateFailed
            : ExitCode.Done;
    }

    private async Task<Result> ComputeAsync(Outputs outputs, CancellationToken cancellation)
    {
        outputs.Probe();
        using var cache = new Cache(host.CacheFolder, host.Tool, log);
        // Loading reports waits for nothing, and a process that watches stays warm.
        using var profile =
            host.OwnsTheProcess && workspace.Targets.Count > 0 && !options.Watch
                ? new StartupProfile(cache, options.IsIncremental)
                : null;
        if (options is { IsIncremental: false } and ({ Incremental: true } or { Watch: true }))
            log.Note(
                "All tests run, since a baseline that is written, a shard and counts of hits each need a whole run."
            );
        var verdicts = new VerdictCache(cache, options.Rules);
        var baseline = new BaselineUse(options, log);
        var changes = options.Since is { } since
            ? await new GitChanges(host.Run, workspace.Sources, cancellation).SinceAsync(since)
            : null;

        var measured = await MeasurerFor(outputs, changes, cache, verdicts).MeasureAsync(cancellation);
        return TestFailureException.After(measured.Failure, log, () =>
        {
            var selected = Selection.From(measured, workspace.Scope, log, cancellation);
            var judged = new Judge(measured, selected, options.Rules, verdicts).Run(log, cancellation);
            var pruned = Pruner.Prune(judged.Files, judged.Facts.CountsHits);

            // No gate applies to one shard, or to tests that failed.
            var required = options.Tests.Shard is null && measured.Failure is null ? options.Requirements : new();
            var gaps = new GapList(pruned, measured, judged, changes, cancellation);
            var accepted = baseline.Apply(gaps, judged.Facts);
            var gated = new Gate(required, measured, judged.Outdated, workspace.Scope, changes, accepted).Assess(
                pruned,
                gaps
            );

            var fresh = accepted is null ? [] : gaps.NewIn(accepted);
            var summary = new Summary(pruned, selected, judged.Facts, gated, accepted, fresh, baseline.IsReplaced);
            var result = new Result(pruned, measured, judged, changes, gaps, accepted, gated, summary);
            outputs.Write(result);
            baseline.Save();
            return result;
        });
    }

    private IMeasurer MeasurerFor(Outputs outputs, Changes? changes, Cache cache, VerdictCache verdicts)
    {
        var (targets, _, locator, scope) = workspace;
        var warmUp = new RuleWarmUp(verdicts);

        ReadMarkers markers = source => AllRules.MarkersIn(source, options.Rules);
        return targets.Count == 0
            ? new Loader(outputs.ReportsToLoad(options.Load), locator, scope, markers, options.RulesInUse, log)
            : new TestMeasurer(
                async cancellation => new TestSession(
                    options.Tests with
                    {
                        IsIncremental = options.IsIncremental,
                        UsesBuildServer = options.Watch && host.Variable(MsBuild.ServerVariable) is null,
                    },
                    await RunnerChoice.IsThePlatformAsync(
                        options.Folder,
                        host.Variable(RunnerChoice.Variable),
                        host.Run,
                        cancellation
                    ),
                    host.Run,
                    cache,
                    log
                ),
                targets,
                locator,
                scope,
                markers
            )
            {
                AffectedBy = options.Affected ? new ChangeReach(changes!, workspace.IsNoTestInput) : null,
                IsNoInput = workspace.IsNoTestInput,
                WarmUp = warmUp.Start,
                Prepare = warmUp.Prepare,
            };
    }
}

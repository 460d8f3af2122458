using CoverPrune.Binaries;
using CoverPrune.Coverage;
using CoverPrune.Gating;
using CoverPrune.Git;
using CoverPrune.Loading;
using CoverPrune.Measuring;
using CoverPrune.Projects;
using CoverPrune.Pruning;
using CoverPrune.Reporting;
using CoverPrune.Running;
using CoverPrune.Sources;

namespace CoverPrune.Cli;

/// <summary>The main flow: measure or load, select, judge, prune, write, gate.</summary>
internal sealed class Run
{
    private readonly Options options;
    private readonly Host host;
    private readonly ProgressLog log;
    private readonly IReadOnlyList<string> targets;
    private readonly SourceTree sources;
    private readonly Scope scope;
    private readonly Presentation presentation;

    public Run(Options options, Host host, Screen output, Screen errors)
    {
        (this.options, this.host) = (options, host);
        log = new ProgressLog(errors, options.Verbose);
        targets = options.Load.Count > 0 ? [] : Targets.Resolve(options.Targets, options.Folder);
        sources = new SourceTree(SourceRoot.Find(options.SourceRoot, options.Folder, targets));
        scope = new Scope(
            sources,
            [.. new[] { options.Folder, options.ConfigFolder ?? sources.Root }.Except([sources.Root])],
            options.Include,
            options.Exclude,
            options.IncludeGenerated
        );
        presentation = new Presentation(options, sources, output, errors, log, CiService.Detect(host.Variable));
    }

    public async Task<int> ExecuteAsync(CancellationToken cancellation)
    {
        var result = await log.WhileAsync(() => ComputeAsync(cancellation));
        presentation.Show(result, cancellation);
        return result.GateResult.HasErrors ? ExitCode.Unusable
            : result.GateResult.Fails ? ExitCode.GateFailed
            : ExitCode.Done;
    }

    private async Task<Result> ComputeAsync(CancellationToken cancellation)
    {
        var outputs = new Outputs(options, sources, log);
        outputs.Probe();
        var changes = options.Since is { } since
            ? await new GitChanges(host.Run, sources, cancellation).SinceAsync(since)
            : null;

        var measurement = new Measurement(
            new BuildIndex(sources, new SourceLocator(sources, options.PathMaps, builtHere: targets.Count > 0))
        );
        if (targets.Count > 0)
            await TestAsync(measurement, changes, cancellation);
        else
            new Loader(measurement, options.RulesInUse, log).Load(
                ReportPaths.Resolve(options.Load, options.Folder, outputs.Files, log),
                cancellation
            );

        var selection = Selection.From(measurement, scope, log, cancellation);
        var judged = new Judge(measurement, selection, options.Rules).Run(log, cancellation);
        var files = Pruner.Prune(judged, measurement.Facts.CountsHits);

        outputs.Write(files, measurement.Facts);
        var gated = new Gate(options.Shard is null ? options.Requirements : new(), measurement, scope, changes).Assess(
            files
        );
        return new Result(files, new Summary(files, selection, measurement.Facts, gated), gated);
    }

    private async Task TestAsync(Measurement measurement, Changes? changes, CancellationToken cancellation)
    {
        var test = new TestOptions(options.Folder, targets, host.CacheFolder)
        {
            Configuration = options.Configuration,
            NoBuild = options.NoBuild,
            Timeout = options.Timeout,
            Arguments = options.TestArguments,
            Shard = options.Shard,
            CountHits = options.CountHits,
        };
        _ = Task.Run(WarmUp.Run, cancellation);
        using var session = new TestSession(test, host.Run, log);
        await new Tester(session, measurement, scope, options.Affected ? changes : null).RunAsync(cancellation);
    }
}

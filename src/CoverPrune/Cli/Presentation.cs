using CoverPrune.Analysis;
using CoverPrune.Coverage;
using CoverPrune.Gating;
using CoverPrune.Measuring;
using CoverPrune.Platform;
using CoverPrune.Reporting;

namespace CoverPrune.Cli;

internal sealed record Result(
    IReadOnlyList<PrunedFile> Files,
    Measurement Measurement,
    Summary Summary,
    GateResult Gated,
    Func<string, BoundFile?> CodeOf
);

/// <summary>Tells the user, and the CI service if there is one, how the run came out.</summary>
internal sealed class Presentation(
    Options options,
    Workspace workspace,
    Screen output,
    Screen errors,
    ILog log,
    CiService? service
)
{
    // On a worker, since labelling a gap binds its source.
    public void Show(Result result, CancellationToken cancellation) => Workers.ForEach([result], Show, cancellation);

    private void Show(Result result)
    {
        var (files, measurement, summary, gated, codeOf) = result;
        var sources = workspace.Sources;
        var labels = new GapLabels(codeOf);
        var console = new ConsoleReport(output, sources, labels);
        foreach (var problem in gated.Problems.Where(problem => problem.Severity == Severity.Warning))
            log.Warn(problem.ToString());
        console.Table(summary);
        if (options.Explain is { } request)
            new Explanation(output, new FileStates(measurement, workspace.Scope), sources, options.Folder, codeOf).Show(
                request,
                files
            );
        if (options.Shard is null && (gated.MissesAThreshold || gated.Since is not null))
            console.Gaps(gated.Gaps, all: options.Verbose);
        if (service is not null && options.Shard is null)
        {
            var repository = Paths.GitRoot(sources.Root) ?? sources.Root;
            service.Annotate(output, gated, labels, path => Paths.Relative(repository, sources.Full(path)));
            if (service.SummaryFile is { Length: > 0 } file)
                JobSummary.Append(file, summary, gated, labels, log);
        }
        foreach (var problem in gated.Problems.Where(problem => problem.Severity != Severity.Warning))
            errors.Line($"error: {problem}", Tone.Bad);
        foreach (var (text, tone) in summary.Verdicts())
            output.Line(text, tone);
    }
}

using CoverPrune.Gating;
using CoverPrune.Platform;
using CoverPrune.Reporting;
using CoverPrune.Reporting.Terminal;

namespace CoverPrune.Cli;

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
    // On a worker, since explaining a line binds its source.
    public void Show(Result result, CancellationToken cancellation) => Workers.ForEach([result], Show, cancellation);

    private string Shown(string path) => workspace.PathFrom(options.Folder, path);

    private string Shown(Problem problem) => (problem with { Path = Shown(problem.Path) }).ToString();

    private void Show(Result result)
    {
        var (sources, summary, gated) = (workspace.Sources, result.Summary, result.Gated);
        foreach (var problem in gated.Problems.Where(problem => problem.Severity == Severity.Warning))
            log.Warn(Shown(problem));
        SummaryTable.Show(output, summary);
        if (options.Explain is { } request)
            new Explanation(
                output,
                new FileStates(result.Measurement, workspace.Scope),
                result.Gaps,
                sources,
                options.Folder,
                result.Judged.CodeOf,
                Shown
            ).Show(request, result.Files);
        if (options is { Tests.Shard: null, ErrorFormat: MsBuildLines.Name })
            MsBuildLines.Show(output, result);
        else if (options.Tests.Shard is null && (gated.MissesAThreshold || gated.Since is not null))
            new GapListing(output, result.Gaps, Shown).Show(gated.Gaps.Value, all: options.Verbose);
        if (service is not null && options.Tests.Shard is null)
        {
            var repository = Paths.GitRoot(sources.Root) ?? sources.Root;
            service.Annotate(output, gated, result.Gaps, path => Paths.Relative(repository, sources.Full(path)));
            if (service.SummaryFile is { Length: > 0 } file)
                JobSummary.Append(file, summary, gated, result.Gaps, log);
        }
        foreach (var problem in gated.Problems.Where(problem => problem.Severity != Severity.Warning))
            errors.Line($"error: {Shown(problem)}", Tone.Bad);
        foreach (var (text, tone) in summary.Verdicts())
            output.Line(text, tone);
    }
}

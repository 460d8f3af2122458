using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Loading;
using CoverPrune.Platform;
using CoverPrune.Reporting;
using CoverPrune.Reporting.Formats;

namespace CoverPrune.Cli;

/// <summary>The files that a run writes.</summary>
internal sealed class Outputs(Options options, SourceTree sources, ILog log)
{
    private const int GitLabLimit = 10 << 20;

    private readonly HashSet<string> written = [];

    private IReadOnlyList<string> Files { get; } =
    [
        .. new[] { options.Output, options.Json }
            .OfType<string>()
            .Where(path => !Paths.IsDevice(path))
            .Select(Paths.Real),
    ];

    /// <summary>The reports that these patterns name, without what this run writes.</summary>
    public List<string> ReportsToLoad(IReadOnlyList<string> patterns) =>
        ReportPaths.Resolve(patterns, options.Folder, Files, log);

    public void Probe()
    {
        if (Files is [var first, var second] && first == second)
            throw new InputException($"--output and --json both name {first}.");
        if (options.Baseline is { } baseline && Files.Contains(Paths.Real(baseline)))
            throw new InputException($"{baseline} is the baseline, and cannot be an output too.");
        if (options is { Tests.Shard: not null, Json: null })
            log.Warn("Without --json, shards cannot be merged exactly, and a missing one goes unnoticed.");
        foreach (
            var file in options.Reports.Count > 0
                ? Files.Append(Path.Combine(options.ReportFolder, "index.html"))
                : Files
        )
            AtomicFile.Probe(file);
    }

    public void Write(Result result)
    {
        var files = result.Files;
        using var step = log.Step("Writing", quiet: true);
        if (MayWrite(options.Output))
        {
            AtomicFile.Write(options.Output, stream =>
                CoberturaWriter.Write(stream, files, sources.Root, DateTimeOffset.UtcNow)
            );
            written.Add(Paths.Real(options.Output));
            if (!Paths.IsDevice(options.Output) && new FileInfo(options.Output).Length > GitLabLimit)
                log.Warn($"{options.Output} is above 10 MiB, which is more than GitLab reads.");
        }
        // The job that merges shards needs the result of each, also of one without tests.
        if (options.Json is { } json && (options.Tests.Shard is not null || MayWrite(json)))
        {
            AtomicFile.Write(json, stream =>
                ResultJsonWriter.Write(
                    stream,
                    files,
                    result.AllGaps,
                    result.Gated,
                    result.Judged.Facts,
                    options.RulesInUse,
                    sources.ChecksumOf
                )
            );
            written.Add(Paths.Real(json));
        }
        if (options.Reports.Count > 0 && MayWrite(options.ReportFolder))
        {
            ReportKinds.Write(options.Reports, new ReportInput(result, options.ReportFolder));
            written.Add(options.ReportFolder);
            log.Note($"Wrote {string.Join(", ", options.Reports)} to {options.ReportFolder}");
        }

        bool MayWrite(string path)
        {
            var isKept =
                files.Count == 0
                && (
                    Directory.Exists(path)
                        ? Directory.EnumerateFileSystemEntries(path).Any()
                        : new FileInfo(path) is { Exists: true, Length: > 0 }
                );
            if (isKept)
                log.Note($"{path} stays as it is, since this run measured nothing.");
            return !isKept;
        }
    }

    /// <summary>For a run that fails, so that nobody takes what is on disk for its result.</summary>
    public void NoteEarlier(bool testsFailed)
    {
        foreach (
            var file in Files
                .Append(options.ReportFolder)
                .Except(written)
                .Where(file => File.Exists(file) || (options.Reports.Count > 0 && Directory.Exists(file)))
        )
            log.Warn(
                $"{file} is from an earlier run.{(!testsFailed || options.Tests.ReportOnFailure ? "" : " To get reports although tests fail, pass --report-on-failure.")}"
            );
    }
}

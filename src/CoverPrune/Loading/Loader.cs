using CoverPrune.Binaries;
using CoverPrune.Coverage;
using CoverPrune.Formats;
using CoverPrune.Measuring;
using CoverPrune.Platform;
using CoverPrune.Sources;

namespace CoverPrune.Loading;

/// <summary>Reads existing reports, several at a time, and merges each as soon as it is read.</summary>
/// <param name="locator">Finds their files.</param>
/// <param name="rules">This run's rules.</param>
/// <param name="log">For warnings.</param>
internal sealed class Loader(SourceLocator locator, RulesInUse rules, ILog log)
{
    public Measurement Load(IReadOnlyList<string> files, CancellationToken cancellation)
    {
        using var step = log.Step(
            files is [var only] ? $"Loading {Path.GetFileName(only)}" : $"Loading {files.Count} reports"
        );
        var merger = new ReportMerger(locator);
        var parts = Workers.Map(
            files,
            path => Add(merger, path, ReportFile.Open(path, stream => ReportFile.Read(stream, cancellation))),
            cancellation
        );
        Shards.Check([.. files.Zip(parts, (path, part) => (path, part.Facts.Shard))]);
        var measurement = merger.Finish(origins =>
            BuildIndex.Search(
                locator,
                origins.Where(origin => !origin.IsJudged).Select(origin => origin.Assembly).Distinct()
            )
        );
        return measurement with
        {
            Outdated = parts.SelectMany(part => part.Outdated).ToHashSet(),
            Facts = new RunFacts
            {
                CountsHits = parts.Any(part => part.Facts.CountsHits),
                IsPartial = parts.Any(part => part.Facts.IsPartial),
                IsApproximate = parts.Any(part => part.Facts.IsApproximate),
                Unmeasured =
                [
                    .. parts
                        .SelectMany(part => StillUnmeasured(part.Facts, measurement))
                        .DistinctBy(item => item.Project),
                ],
            },
        };
    }

    // Another report may make up for what a run lacks, but shards must come out as one run would.
    private static IEnumerable<Unmeasured> StillUnmeasured(RunFacts run, Measurement measurement) =>
        run.Unmeasured.Where(item =>
            (run.Shard is not null && !item.IsUnreached) || !measurement.Holds(item.Assembly, item.Project, [])
        );

    private Part Add(ReportMerger merger, string path, ReportFile file)
    {
        if (file.Stored is { } stored)
            return Add(merger, path, stored);
        merger.Add(file.Plain!, (reported, location, lines) => (new Origin(reported.Assembly, location.Path), lines));
        return new Part(new RunFacts { CountsHits = true }, []);
    }

    private Part Add(ReportMerger merger, string path, StoredResult stored)
    {
        var verdicts = stored
            .Files.SelectMany(file => file.Coverage.Lines.Values)
            .SelectMany(line => line.Branches.SelectMany(layout => layout.Verdicts).Append(line.Verdict));
        if (
            verdicts.FirstOrDefault(verdict => verdict is not null && !rules.Names.Contains(verdict.Rule)) is
            { } unknown
        )
            throw new InputException($"Cannot read {path}: it is damaged: the rule '{unknown.Rule}' is not possible.");
        if (stored.Rules != rules.Fingerprint)
            log.Warn($"{path} was pruned with other rule settings, and is pruned again with this run's.");
        var report = new Report();
        var checksums = new Dictionary<ReportedFile, string?>();
        foreach (var file in stored.Files.Where(file => file.Coverage.Lines.Count > 0))
        {
            var reported = new ReportedFile(file.Coverage.Lines.Values.First().Owner.Assembly, file.Path);
            report.Add(reported, () => file.Coverage);
            checksums[reported] = file.Checksum;
        }
        if (report.Files.Count == 0 && stored.Facts is { Shard: null, IsPartial: false })
            throw new InputException($"Cannot read {path}: the result holds no lines.");
        var outdated = new List<string>();
        merger.Add(report, (reported, location, lines) =>
        {
            var checksum = checksums[reported];
            var differs = checksum is not null && Differs(path, stored, location, checksum);
            if (differs)
                outdated.Add(location.Path);
            var isJudged = checksum is not null && !differs && stored.Rules == rules.Fingerprint;
            return (
                new Origin(reported.Assembly, location.Path, IsJudged: isJudged),
                isJudged ? lines : lines.WithoutVerdicts()
            );
        });
        return new Part(stored.Facts, outdated);
    }

    private bool Differs(string path, StoredResult stored, Location location, string checksum)
    {
        var differs = !location.IsFound || Fingerprint.Of(locator.Sources.Find(location.Path)!.Content) != checksum;
        return differs && stored.Facts.Shard is { } shard
            ? throw new InputException(
                $"Shard {shard} ({path}) was measured on other sources: {location.Path} {(location.IsFound ? "differs" : "is not")} here. Check out the commit that the shards ran on."
            )
            : differs;
    }

    /// <summary>What one file says besides its lines, and which of its sources have changed since.</summary>
    private sealed record Part(RunFacts Facts, IReadOnlyList<string> Outdated);
}

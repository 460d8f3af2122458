using System.Collections.Concurrent;
using CoverPrune.Coverage;
using CoverPrune.Formats;
using CoverPrune.Measuring;
using CoverPrune.Platform;
using CoverPrune.Sources;

namespace CoverPrune.Loading;

/// <summary>Reads existing reports, several at a time, and merges each as soon as it is read.</summary>
/// <param name="measurement">Receives the reports.</param>
/// <param name="rules">This run's rules.</param>
/// <param name="log">For warnings.</param>
internal sealed class Loader(Measurement measurement, RulesInUse rules, ILog log)
{
    public void Load(IReadOnlyList<string> files, CancellationToken cancellation)
    {
        using var step = log.Step(
            files is [var only] ? $"Loading {Path.GetFileName(only)}" : $"Loading {files.Count} reports"
        );
        var facts = new ConcurrentDictionary<string, RunFacts>();
        Workers.ForEach(
            files,
            path => facts[path] = Add(path, ReportFile.Open(path, stream => ReportFile.Read(stream, cancellation))),
            cancellation
        );
        Shards.Check([.. files.Select(path => (path, facts[path].Shard))]);

        measurement.Facts = new RunFacts
        {
            CountsHits = facts.Values.Any(part => part.CountsHits),
            IsPartial = facts.Values.Any(part => part.IsPartial),
            IsApproximate = facts.Values.Any(part => part.IsApproximate),
            Unmeasured = [.. files.SelectMany(path => StillUnmeasured(facts[path])).DistinctBy(item => item.Project)],
        };
        foreach (
            var assembly in measurement
                .Coverage.Files.Keys.Where(origin => !origin.IsJudged)
                .Select(origin => origin.Assembly)
                .Distinct()
        )
            measurement.Builds.Search(assembly);
    }

    // Another report may make up for what a run lacks, but shards must come out as one run would.
    private IEnumerable<Unmeasured> StillUnmeasured(RunFacts run) =>
        run.Unmeasured.Where(item =>
            (run.Shard is not null && !item.IsUnreached) || !measurement.Holds(item.Assembly, item.Project, [])
        );

    private RunFacts Add(string path, ReportFile file)
    {
        if (file.Stored is { } stored)
            return Add(path, stored);
        measurement.Add(file.Plain!, (reported, location, _) => new Origin(reported.Assembly, location.Path));
        return new RunFacts { CountsHits = true };
    }

    private RunFacts Add(string path, StoredResult stored)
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
        measurement.Add(report, (reported, location, lines) =>
        {
            var same = IsSameSource(path, stored, location, checksums[reported]);
            if (!same || stored.Rules != rules.Fingerprint)
                lines.ForgetVerdicts();
            return new Origin(reported.Assembly, location.Path, IsJudged: same && stored.Rules == rules.Fingerprint);
        });
        return stored.Facts;
    }

    private bool IsSameSource(string path, StoredResult stored, Location location, string? checksum)
    {
        if (checksum is null)
            return false;
        if (location.IsFound && Fingerprint.Of(measurement.Builds.Sources.Find(location.Path)!.Content) == checksum)
            return true;
        if (stored.Facts.Shard is { } shard)
            throw new InputException(
                $"Shard {shard} ({path}) was measured on other sources: {location.Path} {(location.IsFound ? "differs" : "is not")} here. Check out the commit that the shards ran on."
            );
        measurement.Outdated[location.Path] = true;
        return false;
    }
}

using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Accounting;
using CoverPrune.Measuring.Loading.Formats;
using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Loading;

/// <summary>Reads existing reports, several at a time, and merges each as soon as it is read.</summary>
/// <param name="files">Their paths.</param>
/// <param name="locator">Finds their sources.</param>
/// <param name="scope">Which files count.</param>
/// <param name="markers">Tells which code needs no report.</param>
/// <param name="rules">This run's rules, as results store them.</param>
/// <param name="log">For warnings.</param>
internal sealed class Loader(
    IReadOnlyList<string> files,
    SourceLocator locator,
    Scope scope,
    ReadMarkers markers,
    RulesInUse rules,
    ILog log
) : IMeasurer
{
    public Task<Measurement> MeasureAsync(CancellationToken cancellation)
    {
        using var step = log.Step(
            files is [var only] ? $"Loading {Path.GetFileName(only)}" : $"Loading {files.Count} reports"
        );
        var merger = new ReportMerger(locator);
        var parts = Workers.Map(
            files,
            path => Add(merger, path, ReportFile.Open(path, stream => ReportFile.Read(stream, path, cancellation))),
            cancellation
        );
        Shards.Check([.. files.Zip(parts, (path, part) => (path, part.Facts.Shard))]);

        var assemblies = merger.Files.Select(file => file.Assembly).Distinct().ToList();
        var evidence = new ReportEvidence(locator, new(() => ReportEvidence.Search(locator, assemblies)));
        var merged = merger.Finish(evidence);
        var tests = TestAssembliesIn(merged, evidence);
        var measurement = merged with
        {
            Facts = new MergedFacts(parts, merged).Merge(),
            Outdated = parts.SelectMany(part => part.Outdated).ToHashSet(),
            Labels = parts.SelectMany(part => part.Labels).ToLookup(label => label.Key, label => label.Value),
            MayBeOlder = true,
            TestAssemblies = tests,
            LacksOutcomes = !merged.Files.Any(file =>
                file.Value.Lines.Values.Any(line => line.Branches.Length > 0)
                && Counts(file.Key)
                && !tests.Contains(file.Key.Assembly)
            ),
        };
        var accounts = new ReportAccounts(measurement, locator, files.Min(File.GetLastWriteTimeUtc), scope, markers);
        return Task.FromResult(
            measurement with
            {
                Inferred = accounts.Find(parts.All(part => part.Facts.Accounts is not null), cancellation),
            }
        );
    }

    private bool Counts(MeasuredFile file) => scope.Of(file.Assembly, file.Path) == Inclusion.Counts;

    // Our own results never hold a test assembly that the user did not ask for.
    private List<string> TestAssembliesIn(Measurement measurement, ReportEvidence evidence) =>
        [
            .. measurement
                .Files.Keys.Where(file => !file.IsJudged)
                .GroupBy(file => file.Assembly)
                .Where(assembly =>
                    evidence.IsTest(assembly.Key, assembly.Where(Counts).Select(file => file.Path), measurement)
                )
                .Select(assembly => assembly.Key)
                .Order(StringComparer.Ordinal),
        ];

    private LoadedReport Add(ReportMerger merger, string path, ReportFile file)
    {
        if (file.Stored is { } stored)
            return Add(merger, path, stored);
        merger.Add(file.Plain!, (reported, location, lines) =>
            reported.Assembly == Report.NoAssembly
            && location.IsFound
            && locator.Sources.ProjectOf(location.Path) is { Assembly: var assembly }
                ? (
                    new MeasuredFile(assembly, location.Path),
                    lines.Map((_, line) => line with { Owner = line.Owner with { Assembly = assembly } })
                )
                : (new MeasuredFile(reported.Assembly, location.Path), lines)
        );
        return new LoadedReport(new RunFacts { CountsHits = true }, new HashSet<string>(), []);
    }

    private LoadedReport Add(ReportMerger merger, string path, StoredResult stored)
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
        var (paths, outdated, judged) = (new HashSet<string>(), new List<string>(), new HashSet<string>());
        merger.Add(report, (reported, location, lines) =>
        {
            paths.Add(location.Path);
            var checksum = checksums[reported];
            var differs = checksum is not null && Differs(path, stored, location, checksum);
            if (differs)
                outdated.Add(location.Path);
            var isJudged = checksum is not null && !differs && stored.Rules == rules.Fingerprint;
            if (isJudged)
                judged.Add(location.Path);
            return (
                new MeasuredFile(reported.Assembly, location.Path, IsJudged: isJudged),
                isJudged ? lines : lines.WithoutVerdicts()
            );
        });
        return new LoadedReport(stored.Facts, paths, outdated)
        {
            Labels = stored.Labels.Where(label => judged.Contains(label.Key.Path)),
        };
    }

    private bool Differs(string path, StoredResult stored, Location location, string checksum)
    {
        var differs = !location.IsFound || locator.Sources.ChecksumOf(location.Path) != checksum;
        return differs && stored.Facts.Shard is { } shard
            ? throw new InputException(
                $"Shard {shard} ({path}) was measured on other sources: {location.Path} {(location.IsFound ? "differs" : "is not")} here. Check out the commit that the shards ran on."
            )
            : differs;
    }
}

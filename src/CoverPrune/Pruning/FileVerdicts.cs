using CoverPrune.Code.Binaries;
using CoverPrune.Code.Decisions;
using CoverPrune.Code.Sources;
using CoverPrune.Model;
using CoverPrune.Pruning.Analysis;
using CoverPrune.Pruning.Rules;

namespace CoverPrune.Pruning;

/// <summary>One build's verdicts on one file. Where several builds may be behind a report, they must agree.</summary>
internal sealed class FileVerdicts
{
    private readonly FileRegions regions;
    private readonly LineVerdicts lines;
    private readonly CountedOutcomes evidence;
    private readonly (FileDecisions Decisions, OutcomeVerdicts Outcomes, CoverletOutcomes Coverlet)? built;

    public FileVerdicts(SourceSet build, ParsedSource source, string path, FileCoverage coverage, RuleContext rules)
    {
        var gaps = coverage
            .Lines.Where(line => line.Value.HasGap)
            .Select(line => source.Line(line.Key)?.Span)
            .OfType<Microsoft.CodeAnalysis.Text.TextSpan>()
            .Order();
        regions = AllRules.Find(new BoundFile(build, source, rules), [.. gaps]);
        lines = new LineVerdicts(source, regions);
        evidence = new CountedOutcomes(source, regions, lines, coverage, rules.Settings);
        if (build is not Build binary)
            return;
        var decisions = new FileDecisions(binary.Binary, binary.DocumentOf(path)!, source);
        var outcomes = new OutcomeVerdicts(decisions, regions, rules.Settings);
        built = (decisions, outcomes, new CoverletOutcomes(decisions, outcomes.Judge));
    }

    /// <summary>The file with the verdicts on which all the builds agree.</summary>
    public static FileCoverage Agreed(IReadOnlyList<FileVerdicts> builds, FileCoverage coverage) =>
        coverage.Map((number, line) => line.HasGap ? Judged(builds, number, line) : line) with
        {
            Markers = [.. builds.SelectMany(build => build.regions.Markers).Distinct()],
        };

    private static Line Judged(IReadOnlyList<FileVerdicts> builds, int number, Line line)
    {
        var verdict = line.Hits == 0 ? builds.Select(build => build.lines.Of(number)).Aggregate(Verdict.Agreed) : null;
        return line with
        {
            Verdict = verdict,
            Unrun = line.Unrun.RemoveAll(column => builds.All(build => build.lines.IsPruned(number, column))),
            KeptBecause = line.Hits == 0 && verdict is null ? builds.Max(build => build.lines.WhyKept(number)) : null,
            Branches =
            [
                .. line.Branches.Select(layout => layout.Tally.Missed > 0 ? Judged(builds, number, layout) : layout),
            ],
        };
    }

    private LineOutcomes? Follow(int number, LineOutcomes set) =>
        built is not var (decisions, outcomes, coverlet) ? null
        : !set.IsProbed ? coverlet.Judge(number, set)
        : (set.Parts[0].Id is null ? StoredOutcomes.Find(set, number, decisions) : set)?.Map(outcomes.Judge);

    private static LineOutcomes Judged(IReadOnlyList<FileVerdicts> builds, int number, LineOutcomes set)
    {
        var followed = builds.Select(build => build.Follow(number, set)).OfType<LineOutcomes>().ToList();
        return (followed.Count > 0 ? followed : builds.Select(build => build.evidence.Judge(number, set))).Aggregate(
            (first, second) => first.Merge(second)
        );
    }
}

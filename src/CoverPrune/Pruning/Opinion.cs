using CoverPrune.Coverage;
using CoverPrune.Rules;
using CoverPrune.Sources;

namespace CoverPrune.Pruning;

/// <summary>One build's view of one file. Where several builds may be behind a report, they must agree.</summary>
internal sealed class Opinion
{
    private readonly Findings findings;
    private readonly LineVerdicts lines;
    private readonly HitEvidence evidence;
    private readonly ExactOutcomes? exact;

    public Opinion(Build build, ParsedSource source, string path, FileCoverage coverage, RuleSet rules)
    {
        var gaps = coverage
            .Lines.Where(line => line.Value.HasGap)
            .Select(line => source.Line(line.Key)?.Span)
            .OfType<Microsoft.CodeAnalysis.Text.TextSpan>()
            .Order();
        findings = rules.Find(build, source, [.. gaps]);
        lines = new LineVerdicts(source, findings);
        evidence = new HitEvidence(source, findings, lines, coverage, rules.Settings);
        exact = build is BinaryBuild binary
            ? new ExactOutcomes(binary, binary.DocumentOf(path)!, source, findings, rules.Settings)
            : null;
    }

    public static void Record(IReadOnlyList<Opinion> opinions, FileCoverage coverage)
    {
        foreach (var (number, line) in coverage.Lines)
        {
            if (line.Hits == 0)
            {
                line.Verdict = opinions.Select(opinion => opinion.lines.Of(number)).Aggregate(Verdict.Agreed);
                line.KeptBecause = line.Verdict is null ? opinions.Max(opinion => opinion.lines.WhyKept(number)) : null;
            }
            for (var index = 0; index < line.Branches.Length; index++)
            {
                if (line.Branches[index] is { Tally.Missed: > 0 } set)
                    line.Branches[index] = Judged(opinions, number, set);
            }
        }
        foreach (var opinion in opinions)
            coverage.Markers.UnionWith(opinion.findings.Markers);
    }

    private static BranchSet Judged(IReadOnlyList<Opinion> opinions, int number, BranchSet set)
    {
        var followed = opinions.Select(opinion => opinion.exact?.Judge(number, set)).OfType<BranchSet>().ToList();
        return (
            followed.Count > 0 ? followed : opinions.Select(opinion => opinion.evidence.Judge(number, set))
        ).Aggregate((first, second) => first.Merge(second));
    }
}

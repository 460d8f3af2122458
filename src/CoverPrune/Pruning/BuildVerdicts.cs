using CoverPrune.Coverage;
using CoverPrune.Decisions;
using CoverPrune.Rules;
using CoverPrune.Sources;

namespace CoverPrune.Pruning;

/// <summary>One build's view of one file. Where several builds may be behind a report, they must agree.</summary>
internal sealed class Opinion
{
    private readonly Findings findings;
    private readonly LineVerdicts lines;
    private readonly HitEvidence evidence;
    private readonly Lazy<(ProbedOutcomes Probed, CoverletOutcomes Coverlet)>? followers;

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
        if (build is BinaryBuild binary)
            followers = new(() => Followers(binary, binary.DocumentOf(path)!, source, rules.Settings));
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

    private (ProbedOutcomes, CoverletOutcomes) Followers(
        BinaryBuild build,
        Document document,
        ParsedSource source,
        RuleSettings settings
    )
    {
        var methods = build
            .Symbols.MethodsIn(document)
            .Select(method => new MethodCode(method, () => build.Binary.BodyOf(method.Token), document.Handle, source))
            .ToList();
        return (new(methods, findings, settings), new(methods, findings, settings));
    }

    private BranchSet? Follow(int number, BranchSet set) =>
        set.IsProbed ? followers?.Value.Probed.Judge(number, set) : followers?.Value.Coverlet.Judge(number, set);

    private static BranchSet Judged(IReadOnlyList<Opinion> opinions, int number, BranchSet set)
    {
        var followed = opinions.Select(opinion => opinion.Follow(number, set)).OfType<BranchSet>().ToList();
        return (
            followed.Count > 0 ? followed : opinions.Select(opinion => opinion.evidence.Judge(number, set))
        ).Aggregate((first, second) => first.Merge(second));
    }
}

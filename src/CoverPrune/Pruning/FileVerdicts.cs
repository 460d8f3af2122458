using CoverPrune.Code.Binaries;
using CoverPrune.Code.Decisions;
using CoverPrune.Code.Il;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring;
using CoverPrune.Model;
using CoverPrune.Pruning.Analysis;
using CoverPrune.Pruning.Rules;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Pruning;

/// <summary>One build's verdicts on one file. Where a file may have been measured in several builds, they must agree.</summary>
internal sealed class FileVerdicts : IVerdicts
{
    private readonly FileRegions regions;
    private readonly LineVerdicts lines;
    private readonly OutcomeVerdicts? outcomes;
    private readonly RuleSettings settings;

    public FileVerdicts(SourceSet build, ParsedSource source, string path, FileCoverage coverage, RuleContext rules)
    {
        var gaps = coverage
            .Lines.Where(line => line.Value.HasGap)
            .Select(line => source.Line(line.Key)?.Span)
            .OfType<TextSpan>()
            .Order();
        (Source, settings) = (source, rules.Settings);
        regions = AllRules.Find(new BoundFile(build, source, rules), [.. gaps]);
        lines = new LineVerdicts(source, regions);
        if (build is not Build built)
            return;
        Decisions = new FileDecisions(built, built.DocumentOf(path)!, source);
        outcomes = new OutcomeVerdicts(Decisions, regions, settings);
    }

    public ParsedSource Source { get; }
    public FileDecisions? Decisions { get; }

    /// <summary>The file with the verdicts on which all the builds agree.</summary>
    public static FileCoverage Agreed(IReadOnlyList<FileVerdicts> builds, FileCoverage coverage, IEvidence evidence)
    {
        var judge = evidence.JudgeOf(coverage, builds);
        return coverage.Map((number, line) => line.HasGap ? Judged(builds, number, line, judge) : line) with
        {
            Markers = [.. builds.SelectMany(build => build.regions.Markers).Distinct()],
        };
    }

    public Verdict? OnLine(int number) => lines.Of(number);

    public Verdict? OnCode(TextSpan span) => regions.Covering(span)?.Verdict;

    public Verdict? OnEntering(TextSpan span) => regions.ClosedCovering(span)?.Verdict;

    public Verdict? OnHeader(SyntaxNode code) => regions.OnHeader(code);

    public Verdict? OnEntering(CompilersCode code, int line) => AllRules.Judge(code, line, settings);

    public Verdict? OnEdge(MethodCode method, Edge edge) => outcomes!.Judge(method, edge);

    public OutcomeCount Judge(OutcomeCount outcome) => outcomes!.Judge(outcome);

    private static Line Judged(IReadOnlyList<FileVerdicts> builds, int number, Line line, JudgeOutcomes judge)
    {
        var verdict = line.Hits == 0 ? builds.Select(build => build.OnLine(number)).Aggregate(Verdict.Agreed) : null;
        return line with
        {
            Verdict = verdict,
            Unrun = line.Unrun.RemoveAll(column => builds.All(build => build.lines.IsPruned(number, column))),
            KeptBecause = line.Hits == 0 && verdict is null ? builds.Max(build => build.lines.WhyKept(number)) : null,
            Branches = [.. line.Branches.Select(layout => layout.Tally.Missed > 0 ? judge(number, layout) : layout)],
        };
    }
}

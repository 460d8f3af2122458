using CoverPrune.Model;

namespace CoverPrune.Pruning;

internal readonly record struct Totals(Tally Lines, Tally RawLines, Tally Branches, Tally RawBranches)
{
    public static Totals Of(IEnumerable<PrunedLine> lines)
    {
        Tally kept = default,
            raw = default,
            branches = default,
            rawBranches = default;
        foreach (var line in lines)
        {
            var own = new Tally(line.Hits > 0 ? 1 : 0, 1);
            raw += own;
            kept += line.Verdict is null ? own : default;
            branches += line.Branches;
            rawBranches += line.Branches + new Tally(0, line.RemovedOutcomes.Count);
        }
        return new Totals(kept, raw, branches, rawBranches);
    }
}

internal sealed record RuleCount(int Lines, int Branches);

/// <summary>A line after pruning: removed if it has a <c>Verdict</c>. <c>Branches</c> are the outcomes that are left.</summary>
internal sealed record PrunedLine(
    int Number,
    Member Owner,
    long Hits,
    Verdict? Verdict,
    Tally Branches,
    IReadOnlyList<Verdict> RemovedOutcomes
)
{
    public bool IsGap => Hits == 0 && Verdict is null;

    public static Dictionary<string, RuleCount> CountByRule(IEnumerable<PrunedLine> lines, IEnumerable<string> rules)
    {
        var touched = lines.Where(line => line.Verdict is not null || line.RemovedOutcomes.Count > 0).ToList();
        return rules.ToDictionary(
            rule => rule,
            rule => new RuleCount(
                touched.Count(line => line.Verdict?.Rule == rule),
                touched.Sum(line => line.RemovedOutcomes.Count(verdict => verdict.Rule == rule))
            )
        );
    }
}

/// <summary><c>Path</c> is relative to the source root. The lines are in order, the removed ones among them.</summary>
internal sealed record PrunedFile(string Path, IReadOnlyList<PrunedLine> Lines, FileCoverage Measured)
{
    /// <summary>An entry for each outcome that a line has left and never took; null if it has no name.</summary>
    public IEnumerable<OutcomeName?> MissedOn(PrunedLine line)
    {
        var (removed, names) = (line.RemovedOutcomes.Count, new List<OutcomeName?>());
        foreach (var part in Measured.Lines[line.Number].CountedBranches?.Parts ?? [])
        {
            var own = Math.Min(removed, part.Verdicts.Count);
            removed -= own;
            if (part.Missed > own && part.Name is not null)
                names.Add(part.Name);
        }
        return names.Concat(Enumerable.Repeat<OutcomeName?>(null, int.MaxValue)).Take((int)line.Branches.Missed);
    }
}

namespace CoverPrune.Coverage;

/// <summary>A measured line. Pruning flags it and never deletes it.</summary>
internal sealed class Line(Member owner, long hits)
{
    public Member Owner { get; set; } = owner;

    public long Hits { get; set; } = hits;

    public OutcomeLayout[] Branches { get; set; } = [];

    /// <summary>Our own probes measured it, so these are all its outcomes, and no other recorder's count.</summary>
    public bool IsProbed { get; set; }

    /// <summary>Set if the line never ran and may be removed.</summary>
    public Verdict? Verdict { get; set; }

    /// <summary>Why a line that never ran stays, where a rule came close to taking it.</summary>
    public string? KeptBecause { get; set; }

    /// <summary>The layout that counts: the one with most outcomes, then the best covered.</summary>
    public OutcomeLayout? CountedBranches =>
        Branches.Length < 2
            ? Branches.FirstOrDefault()
            : Branches
                .OrderByDescending(set => (set.Tally.Total, set.Tally.Covered, set.IsExact))
                .ThenBy(set => set.Layout, StringComparer.Ordinal)
                .First();

    /// <summary>The verdicts of the layout that counts, but no more of them than another build's layout allows.</summary>
    public Verdict[] RemovableOutcomes =>
        CountedBranches is { Tally.Missed: > 0 } counted
            ?
            [
                .. counted.Verdicts.Take(
                    Branches
                        .Where(set => set.IsExact == counted.IsExact && set.Tally.Missed > 0)
                        .Min(set => set.Verdicts.Count())
                ),
            ]
            : [];

    public bool HasGap => Hits == 0 || Branches.Any(set => set.Tally.Missed > 0);

    /// <summary>Adds what another run saw. The result depends on neither order nor grouping.</summary>
    public void Add(Line other)
    {
        Hits = Hits > long.MaxValue - other.Hits ? long.MaxValue : Hits + other.Hits;
        Owner = Member.First(Owner, other.Owner);
        Verdict = Verdict.Agreed(Verdict, other.Verdict);
        if (string.CompareOrdinal(other.KeptBecause, KeptBecause) > 0)
            KeptBecause = other.KeptBecause;
        if (other.IsProbed && !IsProbed)
            (IsProbed, Branches) = (true, []);
        foreach (var set in other.IsProbed == IsProbed ? other.Branches : [])
            Add(set);
    }

    private void Add(OutcomeLayout set)
    {
        for (var index = 0; index < Branches.Length; index++)
        {
            if (Branches[index].HasLayoutOf(set))
            {
                Branches[index] = Branches[index].Merge(set);
                return;
            }
        }
        Branches = [.. Branches, set];
    }
}

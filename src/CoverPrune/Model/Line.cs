using System.Collections.Immutable;

namespace CoverPrune.Model;

/// <summary>A measured line. Pruning flags it and never deletes it.</summary>
internal sealed record Line(Member Owner, long Hits)
{
    public ImmutableArray<LineOutcomes> Branches { get; init; } = [];

    /// <summary>
    /// Of a line with several statements, the columns of those that never ran and are not pruned. A baseline notes them,
    /// since each becomes a gap when it is given a line of its own.
    /// </summary>
    public ImmutableArray<int> Unrun { get; init; } = [];

    /// <summary>Our own probes measured it, so these are all its outcomes, and no other recorder's count.</summary>
    public bool IsProbed { get; init; }

    /// <summary>Set if the line never ran and may be removed.</summary>
    public Verdict? Verdict { get; init; }

    /// <summary>Why a line that never ran stays, where a rule came close to taking it.</summary>
    public string? KeptBecause { get; init; }

    /// <summary>The layout that counts: the one with most outcomes, then the best covered.</summary>
    public LineOutcomes? CountedBranches =>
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

    /// <summary>
    /// With what another run saw, but for its hits. The result depends on neither order nor grouping, and is this very
    /// line if nothing is new.
    /// </summary>
    public Line Merge(Line other)
    {
        var merged = (
            Owner: Member.First(Owner, other.Owner),
            IsProbed: IsProbed || other.IsProbed,
            Unrun: IsProbed != other.IsProbed ? (IsProbed ? Unrun : other.Unrun)
            : Unrun.IsEmpty ? Unrun
            : Unrun.RemoveAll(column => !other.Unrun.Contains(column)),
            Verdict: Verdict.Agreed(Verdict, other.Verdict),
            KeptBecause: string.CompareOrdinal(other.KeptBecause, KeptBecause) > 0 ? other.KeptBecause : KeptBecause,
            Branches: IsProbed == other.IsProbed ? other.Branches.Aggregate(Branches, With)
            : IsProbed ? Branches
            : other.Branches
        );
        return merged == (Owner, IsProbed, Unrun, Verdict, KeptBecause, Branches)
            ? this
            : new Line(merged.Owner, Hits)
            {
                IsProbed = merged.IsProbed,
                Unrun = merged.Unrun,
                Verdict = merged.Verdict,
                KeptBecause = merged.KeptBecause,
                Branches = merged.Branches,
            };
    }

    private static ImmutableArray<LineOutcomes> With(ImmutableArray<LineOutcomes> layouts, LineOutcomes added)
    {
        for (var index = 0; index < layouts.Length; index++)
        {
            if (layouts[index].HasLayoutOf(added))
                return layouts[index].Merge(added) is var merged && merged == layouts[index]
                    ? layouts
                    : layouts.SetItem(index, merged);
        }
        return layouts.Add(added);
    }
}

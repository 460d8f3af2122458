using CoverPrune.Code.Git;
using CoverPrune.Code.Sources;

namespace CoverPrune.Gating.Gaps;

/// <summary>The gaps of one file that a baseline holds: lines, and outcomes by their index on the line.</summary>
internal sealed record AcceptedGaps(IReadOnlySet<int> Lines, IReadOnlySet<(int Line, int Index)> Outcomes)
{
    public static readonly AcceptedGaps None = new(new HashSet<int>(), new HashSet<(int, int)>());
}

/// <summary>A baseline held against the gaps of a run.</summary>
internal sealed class BaselineMatch
{
    private readonly Dictionary<string, AcceptedGaps> files = [];

    /// <param name="baseline">Null to accept all that there is.</param>
    /// <param name="items">Those of each measured file whose source is at hand as it was measured.</param>
    /// <param name="sources">Tells which files are gone.</param>
    /// <param name="changes">Of two equal gaps, a changed one is the new one.</param>
    /// <param name="hasOutcomes">False if the reports cannot tell whether an outcome is still missed.</param>
    public BaselineMatch(
        Baseline? baseline,
        IReadOnlyDictionary<string, UntestedItems> items,
        SourceTree sources,
        Changes? changes,
        bool hasOutcomes
    )
    {
        var today = items.Values.SelectMany(file => file.All).ToLookup(item => item.Key);
        var counts = baseline is null
            ? today.ToDictionary(same => same.Key, same => same.Count())
            : FollowRenames(baseline, items, sources);
        var held = today
            .SelectMany(same =>
                same.OrderBy(item => (changes?.Contains(item.Key.Path, item.Line), item.Line))
                    .Take(counts.GetValueOrDefault(same.Key))
            )
            .ToHashSet();
        foreach (var (path, own) in items)
            files[path] = new AcceptedGaps(
                own.Lines.Where(line => line.Value.TrueForAll(held.Contains)).Select(line => line.Key).ToHashSet(),
                own.Outcomes.Where(outcome => outcome.Value.TrueForAll(held.Contains))
                    .Select(outcome => outcome.Key)
                    .ToHashSet()
            );

        // Of a file that is there and was not measured, nothing is known.
        Open = new Baseline(
            counts
                .Select(gap =>
                    (
                        gap.Key,
                        Count: (
                            items.ContainsKey(gap.Key.Path)
                                ? hasOutcomes || gap.Key.Never is null
                                : IsGone(gap.Key.Path, sources)
                        )
                            ? Math.Min(gap.Value, today[gap.Key].Count())
                            : gap.Value
                    )
                )
                .Where(gap => gap.Count > 0)
                .ToDictionary()
        );
        Closed = counts.Values.Sum(count => (long)count) - Open.Counts.Values.Sum(count => (long)count);
    }

    /// <summary>The baseline without what is closed, and with the paths of today.</summary>
    public Baseline Open { get; }

    public long Closed { get; }

    public AcceptedGaps In(string path) => files.GetValueOrDefault(path, AcceptedGaps.None);

    private static bool IsGone(string path, SourceTree sources) => !File.Exists(sources.Full(path));

    // By content, which also works in a shallow clone: a file that is gone became the new one that has most of its gaps.
    private static Dictionary<GapKey, int> FollowRenames(
        Baseline baseline,
        IReadOnlyDictionary<string, UntestedItems> items,
        SourceTree sources
    )
    {
        var byPath = baseline.Counts.ToLookup(gap => gap.Key.Path);
        var newcomers = items
            .Where(file => !byPath.Contains(file.Key))
            .SelectMany(file => file.Value.All, (_, item) => item.Key)
            .Distinct()
            .ToLookup(key => key with { Path = "" }, key => key.Path);
        var moves = byPath
            .Where(file =>
                !items.ContainsKey(file.Key)
                && (IsGone(file.Key, sources) || items.ContainsKey(sources.Canonical(file.Key)))
            )
            .SelectMany(
                file => file.SelectMany(gap => newcomers[gap.Key with { Path = "" }]).CountBy(path => path),
                (file, to) => (From: file.Key, To: to.Key, Shared: to.Value)
            )
            .OrderByDescending(move => (move.Shared, Path.GetFileName(move.From) == Path.GetFileName(move.To)))
            .ThenBy(move => $"{move.From} {move.To}", StringComparer.Ordinal);
        var (renamed, taken) = (new Dictionary<string, string>(), new HashSet<string>());
        foreach (var (from, to, _) in moves)
        {
            if (!renamed.ContainsKey(from) && taken.Add(to))
                renamed[from] = to;
        }
        return baseline.Counts.ToDictionary(
            gap => gap.Key with { Path = renamed.GetValueOrDefault(gap.Key.Path, gap.Key.Path) },
            gap => gap.Value
        );
    }
}

using CoverPrune.Code.Git;
using CoverPrune.Code.Sources;

namespace CoverPrune.Gating.Gaps.Baselines;

/// <summary>The gaps of one file that a baseline holds: lines, and outcomes by their index on the line.</summary>
internal sealed record AcceptedGaps(IReadOnlySet<int> Lines, IReadOnlySet<(int Line, int Index)> Outcomes)
{
    public static readonly AcceptedGaps None = new(new HashSet<int>(), new HashSet<(int, int)>());
}

/// <summary>A baseline held against the gaps of a run.</summary>
internal sealed class BaselineMatch
{
    private readonly Dictionary<string, AcceptedGaps> files = [];
    private readonly HashSet<UntestedItem> held = [];
    private readonly IReadOnlyDictionary<string, UntestedItems> items;
    private readonly SourceTree sources;
    private readonly Declarations declarations;
    private readonly bool hasOutcomes;

    // How many of each accepted gap were not found.
    private readonly Dictionary<GapKey, int> left = [];
    private readonly Dictionary<GapKey, int> leftOfVersion1 = [];

    /// <param name="baseline">Null to accept all that there is.</param>
    /// <param name="items">Those of each measured file whose source is at hand as it was measured.</param>
    /// <param name="sources">Tells which files are gone.</param>
    /// <param name="declarations">Tell what was renamed or moved.</param>
    /// <param name="changes">Of two equal gaps, a changed one is the new one.</param>
    /// <param name="hasOutcomes">False if the reports cannot tell whether an outcome is still missed.</param>
    public BaselineMatch(
        Baseline? baseline,
        IReadOnlyDictionary<string, UntestedItems> items,
        SourceTree sources,
        Declarations declarations,
        Changes? changes,
        bool hasOutcomes
    )
    {
        (this.items, this.sources, this.declarations, this.hasOutcomes) = (items, sources, declarations, hasOutcomes);
        var today = items
            .Values.SelectMany(file => file.All)
            .OrderBy(item => changes?.Contains(item.Key.Path, item.Line))
            .ThenBy(item => item.Key.Path, StringComparer.Ordinal)
            .ThenBy(item => item.Line)
            .ToList();
        if (baseline is null)
            held.UnionWith(today);
        else
            Hold(today, baseline);

        foreach (var (path, own) in items)
            files[path] = new AcceptedGaps(
                own.Lines.Where(line => line.Value.TrueForAll(held.Contains)).Select(line => line.Key).ToHashSet(),
                own.Outcomes.Where(outcome => outcome.Value.Concat(own.Behind[outcome.Key]).All(held.Contains))
                    .Select(outcome => outcome.Key)
                    .ToHashSet()
            );
        Closed = left.Concat(leftOfVersion1)
            .Where(gap => gap.Key.Never != GapKey.Run && IsKnown(gap.Key))
            .Sum(gap => (long)gap.Value);
    }

    public long Closed { get; }

    /// <summary>The baseline without what is closed, and with the paths and names of today.</summary>
    public Baseline Open()
    {
        var counts = held.Select(item => KeyValuePair.Create(item.Key, 1))
            .Concat(Unknown(left))
            .AggregateBy(gap => gap.Key, 0, (count, gap) => count + gap.Value)
            .ToDictionary();
        return new Baseline(counts, Unknown(leftOfVersion1).ToDictionary(), declarations.Around(counts.Keys));
    }

    public AcceptedGaps In(string path) => files.GetValueOrDefault(path, AcceptedGaps.None);

    private IEnumerable<KeyValuePair<GapKey, int>> Unknown(Dictionary<GapKey, int> counts) =>
        counts.Where(gap => gap.Value > 0 && !IsKnown(gap.Key));

    // Of a file that is there and was not measured, nothing is known.
    private bool IsKnown(GapKey gap) =>
        items.ContainsKey(gap.Path) ? hasOutcomes || gap.Never is null : IsGone(gap.Path);

    private bool IsGone(string path) => !items.ContainsKey(path) && !File.Exists(sources.Full(path));

    // The baseline may come from a system that ignores letter case.
    private string Spelled(string path) =>
        !items.ContainsKey(path) && sources.Canonical(path) is var own && items.ContainsKey(own) ? own : path;

    private void Hold(List<UntestedItem> today, Baseline baseline)
    {
        if (baseline.Version1.Count > 0)
            HoldAsVersion1(today, baseline.Version1);
        foreach (var (gap, count) in baseline.Counts)
        {
            var key = gap with { Path = Spelled(gap.Path) };
            left[key] = Math.Max(count, left.GetValueOrDefault(key));
        }
        foreach (var item in today.FindAll(item => !held.Contains(item)))
            Take(left, item.Key, item);

        var refactorings = new Refactorings(
            [
                .. baseline
                    .Types.Select(type => type with { Path = Spelled(type.Path) })
                    .DistinctBy(type => (type.Path, type.Name)),
            ],
            declarations,
            IsGone
        );
        var missing = left.Where(gap => gap.Value > 0).Select(gap => gap.Key).ToLookup(Refactorings.KindOf);
        foreach (var item in today.FindAll(item => missing.Count > 0 && !held.Contains(item)))
        {
            var accepted = missing[Refactorings.KindOf(item.Key)]
                .OrderByDescending(gap =>
                    (gap.Member == item.Key.Member, Path.GetFileName(gap.Path) == Path.GetFileName(item.Key.Path))
                )
                .FirstOrDefault(gap => left[gap] > 0 && refactorings.IsSame(gap, item));
            Take(left, accepted, item);
        }
    }

    // That version accepted an outcome with whatever code was behind it.
    private void HoldAsVersion1(List<UntestedItem> today, IReadOnlyDictionary<GapKey, int> counts)
    {
        foreach (var (gap, count) in RenamedFiles.Follow(counts, items, sources))
            leftOfVersion1[gap] = count;
        foreach (var item in today)
            Take(leftOfVersion1, item.Version1Key, item);
        held.UnionWith([
            .. items.Values.SelectMany(file =>
                file.Outcomes.Where(outcome => outcome.Value.TrueForAll(held.Contains))
                    .SelectMany(outcome => file.Behind[outcome.Key])
            ),
        ]);
    }

    private void Take(Dictionary<GapKey, int> counts, GapKey? key, UntestedItem item)
    {
        if (key is null || counts.GetValueOrDefault(key) == 0)
            return;
        counts[key]--;
        held.Add(item);
    }
}

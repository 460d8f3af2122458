using CoverPrune.Code.Sources;

namespace CoverPrune.Gating.Gaps.Baselines;

/// <summary>
/// The one change that gaps of format version 1 follow. It goes by content, which also works in a shallow clone: a
/// file that is gone became the new one that has most of its gaps.
/// </summary>
internal static class RenamedFiles
{
    public static Dictionary<GapKey, int> Follow(
        IReadOnlyDictionary<GapKey, int> counts,
        IReadOnlyDictionary<string, UntestedItems> items,
        SourceTree sources
    )
    {
        var byPath = counts.ToLookup(gap => gap.Key.Path);
        var newcomers = items
            .Where(file => !byPath.Contains(file.Key))
            .SelectMany(file => file.Value.All, (_, item) => item.Version1Key)
            .OfType<GapKey>()
            .Distinct()
            .ToLookup(key => key with { Path = "" }, key => key.Path);
        var moves = byPath
            .Where(file =>
                !items.ContainsKey(file.Key)
                && (!File.Exists(sources.Full(file.Key)) || items.ContainsKey(sources.Canonical(file.Key)))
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
        return counts.ToDictionary(
            gap => gap.Key with { Path = renamed.GetValueOrDefault(gap.Key.Path, gap.Key.Path) },
            gap => gap.Value
        );
    }
}

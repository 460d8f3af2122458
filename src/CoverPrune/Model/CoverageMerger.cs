using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace CoverPrune.Model;

/// <summary>Collects files by some key within one step, and merges those of one key. Safe to add to from any thread.</summary>
internal sealed class CoverageMerger<TKey>
    where TKey : notnull
{
    private readonly ConcurrentDictionary<TKey, Pile> piles = [];

    public IEnumerable<TKey> Keys => piles.Keys;

    public void Add(TKey key, FileCoverage file)
    {
        var pile = piles.GetOrAdd(key, _ => new Pile());
        lock (pile)
            pile.Add(file);
    }

    /// <summary>Hands the files over, and starts empty again.</summary>
    public IReadOnlyDictionary<TKey, FileCoverage> Take()
    {
        return piles.Keys.ToDictionary(
            key => key,
            key =>
                piles.TryRemove(key, out var pile)
                    ? pile.Finish()
                    : throw new InvalidOperationException("It was taken twice at once.")
        );
    }

    private sealed class Pile
    {
        private readonly HashSet<Marker> markers = [];
        private FileCoverage? first;

        // From the second file on. Most lines differ in their hits alone, and a new object each time would fill the heap.
        private Dictionary<int, (Line Line, long Hits)>? lines;

        public void Add(FileCoverage file)
        {
            markers.UnionWith(file.Markers);
            if (lines is null && first is null)
            {
                first = file;
                return;
            }
            (lines, first) = (
                lines ?? first!.Lines.ToDictionary(line => line.Key, line => (line.Value, line.Value.Hits)),
                null
            );
            foreach (var (number, line) in file.Lines)
            {
                ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(lines, number, out var seen);
                known = (
                    seen ? known.Line.Merge(line) : line,
                    Math.Min(known.Hits, long.MaxValue - line.Hits) + line.Hits
                );
            }
        }

        public FileCoverage Finish() =>
            first
            ?? new FileCoverage(
                lines!.ToDictionary(line => line.Key, line => line.Value.Line with { Hits = line.Value.Hits })
            )
            {
                Markers = markers,
            };
    }
}

using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace CoverPrune.Coverage;

/// <summary>Collects files by some key within one step, and merges those of one key. Safe to add to from any thread.</summary>
internal sealed class CoverageSet<TKey>
    where TKey : notnull
{
    private readonly ConcurrentDictionary<TKey, Pile> piles = [];

    public void Add(TKey key, FileCoverage file)
    {
        var pile = piles.GetOrAdd(key, _ => new Pile());
        lock (pile)
            pile.Add(file);
    }

    /// <summary>Hands the files over, and starts empty again.</summary>
    public IReadOnlyDictionary<TKey, FileCoverage> Take()
    {
        var files = piles.ToDictionary(pile => pile.Key, pile => pile.Value.File!);
        piles.Clear();
        return files;
    }

    private sealed class Pile
    {
        // Our own copy of the lines, from the second file on.
        private Dictionary<int, Line>? lines;

        public FileCoverage? File { get; private set; }

        public void Add(FileCoverage other)
        {
            if (File is null)
            {
                File = other;
                return;
            }
            lines ??= new Dictionary<int, Line>(File.Lines);
            foreach (var (number, line) in other.Lines)
            {
                ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(lines, number, out _);
                known = known?.Merge(line) ?? line;
            }
            File = new FileCoverage(lines) { Markers = [.. File.Markers.Union(other.Markers)] };
        }
    }
}

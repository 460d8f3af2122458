namespace CoverPrune.Coverage;

/// <summary>Files by some key. Adding under a key that is there merges the two. Safe to add to from any thread.</summary>
internal sealed class CoverageSet<TKey>
    where TKey : notnull
{
    private readonly Dictionary<TKey, FileCoverage> files = [];

    public IReadOnlyDictionary<TKey, FileCoverage> Files => files;

    public FileCoverage this[TKey key]
    {
        get
        {
            lock (files)
                return files.TryGetValue(key, out var file) ? file : files[key] = new FileCoverage();
        }
    }

    public void Add(TKey key, FileCoverage file)
    {
        var merged = this[key];
        lock (merged)
            merged.Add(file);
    }
}

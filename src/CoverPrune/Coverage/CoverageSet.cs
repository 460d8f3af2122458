namespace CoverPrune.Coverage;

/// <summary>Files by some key. Adding under a key that is there merges the two. Safe to add to from any thread.</summary>
internal sealed class CoverageSet<TKey>
    where TKey : notnull
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<TKey, FileCoverage> files = [];

    public IReadOnlyDictionary<TKey, FileCoverage> Files => files;

    /// <summary>Takes the file over; it must not be used afterwards.</summary>
    public void Add(TKey key, FileCoverage file)
    {
        var merged = files.GetOrAdd(key, file);
        if (merged == file)
            return;
        lock (merged)
            merged.Add(file);
    }
}

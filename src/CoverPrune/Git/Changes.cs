namespace CoverPrune.Git;

/// <summary>What changed since a git ref. Paths are relative to the source root.</summary>
internal sealed class Changes(string since)
{
    private readonly Dictionary<string, HashSet<int>?> files = [];

    public string Since => since;

    /// <summary>Every file that was added, edited, renamed or deleted.</summary>
    public IReadOnlyCollection<string> Paths => files.Keys;

    /// <summary>Null lines mean that the whole file changed.</summary>
    public void Set(string path, HashSet<int>? lines) => files[path] = lines;

    public bool Touches(string path) => files.TryGetValue(path, out var lines) && lines is not { Count: 0 };

    public bool Contains(string path, int line) =>
        files.TryGetValue(path, out var lines) && (lines is null || lines.Contains(line));
}

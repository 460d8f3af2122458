using System.Collections.Concurrent;
using CoverPrune.Code.Sources;

namespace CoverPrune.Code.Git;

/// <summary>
/// What changed since a git ref. Paths are relative to the source root, and may be asked for in any spelling that leads
/// to the file.
/// </summary>
internal sealed class Changes(string since, SourceTree sources)
{
    private static readonly HashSet<int> None = [];

    private readonly Dictionary<string, HashSet<int>?> files = [];
    private readonly HashSet<string> links = [];
    private readonly HashSet<string> ignored = [];
    private readonly ConcurrentDictionary<string, HashSet<int>?> answers = new();

    public string Since => since;

    /// <summary>Every file that was added, edited, renamed or deleted.</summary>
    public IReadOnlyCollection<string> Paths => files.Keys;

    /// <summary>Null lines mean that the whole file changed.</summary>
    public void Add(string path, HashSet<int>? lines)
    {
        var key = sources.Canonical(path);
        files[key] = lines is not null && files.GetValueOrDefault(key, None) is { } known ? [.. known, .. lines] : null;
    }

    /// <summary>A link that is new or leads elsewhere: all that is reached through it is new in that place.</summary>
    public void AddLink(string path)
    {
        links.Add(path);
        files.TryAdd(path, []);
    }

    /// <summary>A file or folder of which git keeps no history, so that any of its lines may be new.</summary>
    public void AddIgnored(string path) => ignored.Add(path);

    public bool Touches(string path) => LinesOf(path) is not { Count: 0 };

    public bool Contains(string path, int line) => LinesOf(path)?.Contains(line) != false;

    private static IEnumerable<string> AndAbove(string path) =>
        Platform.Paths.Upward(path).Select(Platform.Paths.Slashed);

    private HashSet<int>? LinesOf(string path) =>
        answers.GetOrAdd(path, _ =>
            sources.Canonical(path) is var key
            && (
                AndAbove(path).Any(links.Contains)
                || (AndAbove(key).Any(ignored.Contains) && !sources.HasGeneratedPath(key))
            )
                ? null
                : files.GetValueOrDefault(key, None)
        );
}

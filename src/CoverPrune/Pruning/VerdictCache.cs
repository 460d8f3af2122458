using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using System.Text.Json;
using CoverPrune.Code.Binaries;
using CoverPrune.Model;
using CoverPrune.Platform;
using CoverPrune.Pruning.Analysis;

namespace CoverPrune.Pruning;

/// <summary>
/// Keeps the verdicts of each build from one run to the next. A file's are used again if the rules would see the same
/// code, and the same of it has run.
/// </summary>
internal sealed class VerdictCache(Cache cache, RuleSettings settings)
{
    private const string Kind = "verdicts";

    private readonly ConcurrentDictionary<string, Lazy<Entry>> entries = new();
    private readonly ConcurrentDictionary<Build, string> measured = new();
    private int reused;

    public bool IsEmpty => !cache.HasAny(Kind);

    /// <summary>Whether an earlier run has judged this very build.</summary>
    public bool Knows(Build build) => EntryOf(build)?.Earlier is not null;

    /// <summary>A file of the build with its verdicts. Null, and not kept, if that is what the judge gives.</summary>
    public FileCoverage? GetOrAdd(
        Build build,
        string path,
        FileCoverage coverage,
        RuleContext rules,
        Func<FileCoverage?> judge
    )
    {
        if (EntryOf(build) is not { } entry)
            return judge();
        var question = Fingerprint.Exact($"{path}\0{MeasuredIn(build, rules)}\0{ShapeOf(coverage)}");
        if (entry.Earlier?.GetValueOrDefault(question) is { } kept)
        {
            Interlocked.Increment(ref reused);
            return (entry.Now[question] = kept).On(coverage);
        }
        var judged = judge();
        if (judged is not null)
            entry.Now[question] = CachedVerdicts.Of(judged);
        return judged;
    }

    /// <summary>Each entry then holds the files of this run alone, so that none grows.</summary>
    public void Save(ILog log)
    {
        log.Detail($"The cache had the verdicts on {Plural.Of(reused, "file")}.");
        foreach (var (key, entry) in entries.Where(entry => entry.Value.Value.IsNew))
            cache.Put(
                key,
                JsonSerializer.SerializeToUtf8Bytes(entry.Value.Now.ToDictionary(), CachedVerdictsContext.Default.Files)
            );
    }

    // All that judging reads of the lines. How often one ran is no part of it.
    private static StringBuilder ShapeOf(FileCoverage coverage)
    {
        var shape = new StringBuilder();
        foreach (var (number, line) in coverage.Lines)
        {
            shape.Append(CultureInfo.InvariantCulture, $"\n{number} {line.Hits > 0} ").AppendJoin(',', line.Unrun);
            foreach (var part in line.Branches.SelectMany(layout => layout.Parts))
                shape.Append(CultureInfo.InvariantCulture, $" {part.Group} {part.Jump} {part.Covered}");
        }
        return shape;
    }

    // A rule may trust a method only if it is held to coverage itself.
    private string MeasuredIn(Build build, RuleContext rules) =>
        measured.GetOrAdd(build, _ =>
            Fingerprint.Exact(string.Concat(build.Identity!.Files.Select(file => rules.IsMeasured(file) ? '+' : '-')))
        );

    private Entry? EntryOf(Build build) =>
        build.Identity is { } identity
            ? entries.GetOrAdd(cache.Key(Kind, settings.Identity, identity.Text), key => new(() => Read(key))).Value
            : null;

    private Entry Read(string key) =>
        new(
            cache.Find(key) is { } bytes ? JsonSerializer.Deserialize(bytes, CachedVerdictsContext.Default.Files) : null
        );

    private sealed record Entry(Dictionary<string, CachedVerdicts>? Earlier)
    {
        public ConcurrentDictionary<string, CachedVerdicts> Now { get; } = new();

        public bool IsNew => Earlier is null || !Now.Keys.All(Earlier.ContainsKey);
    }
}

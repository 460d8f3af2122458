using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Code.Sources;

/// <summary>
/// <c>Path</c> is relative to the source root if the file was found, else the best name for it. <c>Rivals</c> are
/// local files that fit equally well.
/// </summary>
internal sealed record Location(string Path, bool IsFound, IReadOnlyList<string> Rivals);

/// <summary>Finds the local file behind each path of a report, and never guesses between equal candidates.</summary>
/// <param name="sources">The source root.</param>
/// <param name="maps">The user's path maps.</param>
/// <param name="builtHere">The paths are this machine's, so a file that exists is the one, also outside the root.</param>
internal sealed class SourceLocator(SourceTree sources, IReadOnlyList<PathMap> maps, bool builtHere)
{
    private const int Exact = int.MaxValue;

    public SourceTree Sources => sources;

    public FileIndex Index { get; } = new(sources.Root);

    /// <summary>The files whose reported names are known beforehand, as full paths.</summary>
    private ILookup<ReportedFile, string>? Known { get; init; }

    public SourceLocator Knowing(ILookup<ReportedFile, string> files) =>
        new(sources, maps, builtHere) { Known = files };

    /// <summary>The files of one report are located together: where most of them lie says where the others must.</summary>
    public Dictionary<ReportedFile, Location> Locate(IEnumerable<ReportedFile> files, IReadOnlyList<string> roots)
    {
        var matches = files.ToDictionary(
            file => file,
            file => Match(file.Assembly, ReportedPath.Spellings(file.Path, roots))
        );
        // A local file goes to the reported path that fits it best; its namesakes are of projects that are not here.
        var bestFit = matches
            .Values.Where(match => match.Files.Count == 1)
            .ToLookup(match => match.Files[0], match => match.SharedParts);
        foreach (
            var (file, match) in matches
                .Where(item => item.Value.Files is [var only] && item.Value.SharedParts < bestFit[only].Max())
                .ToList()
        )
            matches[file] = match with { Files = [] };
        var votes = matches
            .Values.Where(match => match.Files.Count == 1)
            .CountBy(MapOf)
            .OrderByDescending(vote => vote.Value)
            .ThenBy(vote => vote.Key.From.Length)
            .ThenBy(vote => vote.Key.To, StringComparer.Ordinal)
            .ToList();
        return matches.ToDictionary(item => item.Key, item => Decide(item.Key, item.Value, votes));
    }

    private SuffixMatch Match(string assembly, IReadOnlyList<string> spellings)
    {
        var mapped = spellings.Select(Mapped).OfType<string>().ToList();
        var paths =
            mapped.Count > 0 ? mapped
            : Known?[new ReportedFile(assembly, spellings[0])].ToList() is [_, ..] known ? known
            : spellings;
        var present = paths
            .Where(path => IsPresent(path, trusted: builtHere || mapped.Count > 0))
            .Select(sources.Full)
            .Distinct()
            .ToList();
        if (present.Count > 0)
            return new SuffixMatch(Paths.Slashed(present[0]), present, Exact);
        // A mapped path is where the user said, and one of our own build is where the compiler saw it.
        if (mapped.Count > 0 || (builtHere && Paths.IsInside(sources.Root, sources.Full(paths[0]))))
            return new SuffixMatch(paths[0], [], 0);
        var best = paths.Select(Index.Closest).GroupBy(match => match.SharedParts).MaxBy(group => group.Key)!;
        return best.First() with { Files = [.. best.SelectMany(match => match.Files).Distinct()] };
    }

    private string? Mapped(string path) =>
        maps.Where(map => map.Apply(path) is not null).MaxBy(map => map.From.Length)?.Apply(path);

    private bool IsPresent(string path, bool trusted) =>
        sources.Full(path) is var full && Path.Exists(full) && (trusted || Paths.IsInside(sources.Root, full));

    private PathMap MapOf(SuffixMatch match) =>
        match.SharedParts == Exact
            ? PathMap.Between(
                match.Reported,
                match.Files[0],
                Paths.IsInside(sources.Root, match.Files[0]) ? sources.Relative(match.Files[0]).Count('/') + 1 : 1
            )
            : PathMap.Between(match.Reported, match.Files[0], match.SharedParts);

    private Location Decide(ReportedFile file, SuffixMatch match, List<KeyValuePair<PathMap, int>> votes)
    {
        if (match is { SharedParts: Exact, Files: [var exact] })
            return Found(exact);
        var own = match.Files.Count == 1 ? MapOf(match) : null;
        var usual = votes.Select(vote => vote.Key).FirstOrDefault(map => map.Apply(match.Reported) is not null);
        var expected = usual == own || match.SharedParts == Exact ? null : usual?.Apply(match.Reported);
        if (File.Exists(expected))
            return Found(sources.Full(expected));
        var confirmed = votes.Exists(vote => vote.Key == own && vote.Value > 1);
        if (own is not null && (confirmed || (expected is null && StandsAlone(file, match))))
            return Found(match.Files[0]);
        if (match.Files.Count < 2 && IsPresent(match.Reported, trusted: true))
            return Found(sources.Full(match.Reported));
        var name = expected ?? match.Reported;
        var inside = Path.IsPathFullyQualified(name) && Paths.IsInside(sources.Root, name);
        return new Location(
            inside ? sources.Relative(name) : name,
            false,
            match.Files.Count > 1 ? [.. match.Files.Select(sources.Relative)] : []
        );
    }

    // A file name alone is weak evidence: the folders must agree too, or the file lie in the assembly's folder.
    private bool StandsAlone(ReportedFile file, SuffixMatch match) =>
        match.SharedParts > 1
        || !match.Reported.Contains('/')
        || sources.Relative(match.Files[0]).Split('/') is var parts
            && (parts.Length == 1 || parts.Contains(file.Assembly));

    private Location Found(string fullPath) => new(sources.Relative(fullPath), true, []);
}

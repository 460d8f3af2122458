using Microsoft.Extensions.FileSystemGlobbing;

namespace CoverPrune.Platform;

/// <summary>A pattern for relative paths. One without a slash matches at any depth; a folder matches all in it.</summary>
internal sealed class Glob
{
    private static readonly string Anywhere = Path.GetFullPath("/a/b/c/d/e/f/g/h");
    private readonly Matcher matcher = new(StringComparison.OrdinalIgnoreCase);

    public Glob(string pattern)
    {
        Pattern = pattern;
        var path = DriveAsFolder(Paths.Slashed(pattern).TrimEnd('/'));
        path = path.Contains('/') ? path : "**/" + path;
        Add(matcher, path, pattern);
        Add(matcher, path + "/**", pattern);
    }

    public string Pattern { get; }

    /// <summary>A file outside the folder that paths start at is matched without its leading "../".</summary>
    public bool Matches(string path) =>
        matcher
            .Match(
                Anywhere,
                Pattern.StartsWith("..", StringComparison.Ordinal)
                    ? path
                    : string.Join('/', DriveAsFolder(path).Split('/').SkipWhile(part => part is "" or ".."))
            )
            .HasMatches;

    /// <summary>The files on disk that a pattern names, in a stable order.</summary>
    public static IEnumerable<string> Files(string pattern, string folder)
    {
        var parts = Paths.Slashed(pattern).Split('/');
        var plain = Array.FindIndex(parts, part => part.Contains('*'));
        var start = Path.GetFullPath(plain == 0 ? "." : string.Join('/', parts[..plain]) + "/", folder);
        var files = new Matcher();
        Add(files, string.Join('/', parts[plain..]), pattern);
        return files.GetResultsInFullPath(start).Order(StringComparer.Ordinal);
    }

    // The matcher takes only relative paths.
    private static string DriveAsFolder(string path) =>
        path is [var drive, ':', '/', ..] ? $"drive-{drive}{path[2..]}" : path;

    private static void Add(Matcher matcher, string path, string pattern)
    {
        try
        {
            matcher.AddInclude(path);
        }
        catch (ArgumentException error)
        {
            throw new InputException($"The pattern '{pattern}' is not valid: {error.Message}", error);
        }
    }
}

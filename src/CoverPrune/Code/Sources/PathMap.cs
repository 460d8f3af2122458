using CoverPrune.Platform;

namespace CoverPrune.Code.Sources;

/// <summary>Paths that start with <c>From</c> are found under <c>To</c>. Both end in a slash, unless empty.</summary>
internal sealed record PathMap(string From, string To)
{
    public static PathMap Parse(string text, string folder) =>
        text.LastIndexOf('=') is > 0 and var split
            ? new PathMap(
                Folder(ReportedPath.Normalize(text[..split])),
                Folder(Paths.Real(Path.Combine(folder, text[(split + 1)..])))
            )
            : throw new InputException($"A path map is written <from>=<to>, which '{text}' is not.");

    /// <summary>The map that leads from a reported path to the file found for it: what is left beside their common end.</summary>
    public static PathMap Between(string reported, string local, int sharedParts) =>
        new(Head(reported, sharedParts), Head(Paths.Slashed(local), sharedParts));

    public string? Apply(string path) =>
        path.StartsWith(From, StringComparison.OrdinalIgnoreCase) ? To + path[From.Length..] : null;

    private static string Folder(string path) => Paths.Slashed(path).TrimEnd('/') + "/";

    private static string Head(string path, int droppedParts) =>
        string.Concat(path.Split('/').SkipLast(droppedParts).Select(part => part + "/"));
}

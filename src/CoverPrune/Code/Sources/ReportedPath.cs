using System.Web;
using CoverPrune.Platform;

namespace CoverPrune.Code.Sources;

/// <summary>Paths as reports spell them: from any system, or as SourceLink URLs.</summary>
internal static class ReportedPath
{
    /// <summary>Each way to read a reported name, given its report's source folders.</summary>
    public static IReadOnlyList<string> Spellings(string name, IReadOnlyList<string> roots)
    {
        var path = Normalize(name);
        return IsAbsolute(path) || roots.Count == 0
            ? [path]
            : [.. roots.Select(root => Normalize($"{root}/{name}")).Distinct()];
    }

    /// <summary>With forward slashes and no dot segments. Of a URL only the path is left, so nothing can fetch it.</summary>
    public static string Normalize(string path)
    {
        if (path.Contains("://", StringComparison.Ordinal) && Uri.TryCreate(path, UriKind.Absolute, out var url))
            path =
                "/"
                + (
                    HttpUtility.ParseQueryString(url.Query)["path"] ?? Uri.UnescapeDataString(url.AbsolutePath)
                ).TrimStart('/');
        path = Paths.Slashed(path).Replace('\0', '?');
        var parts = new List<string>();
        foreach (var part in path.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            if (part == ".." && parts is [.., not ".."])
                parts.RemoveAt(parts.Count - 1);
            else if (part != ".")
                parts.Add(part);
        }
        var start =
            OperatingSystem.IsWindows() && path.StartsWith("//", StringComparison.Ordinal) ? "//"
            : path.StartsWith('/') ? "/"
            : "";
        return start + string.Join('/', parts);
    }

    public static string FileName(string path) => path[(path.LastIndexOf('/') + 1)..];

    private static bool IsAbsolute(string path) => path is ['/', ..] or [_, ':', '/', ..];
}

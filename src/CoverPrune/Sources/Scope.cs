using System.Text.RegularExpressions;
using CoverPrune.Platform;

namespace CoverPrune.Sources;

internal enum Standing
{
    Counts,
    Excluded,
    Generated,
}

/// <summary>Decides which files count.</summary>
/// <param name="sources">The source root.</param>
/// <param name="folders">The folders besides the root that patterns may start from.</param>
/// <param name="include">If there are any, only what they match counts.</param>
/// <param name="exclude">What they match never counts.</param>
/// <param name="includeGenerated">Whether generated sources count.</param>
internal sealed partial class Scope(
    SourceTree sources,
    IReadOnlyList<string> folders,
    IReadOnlyList<Glob> include,
    IReadOnlyList<Glob> exclude,
    bool includeGenerated
)
{
    public Standing Of(string assembly, string path)
    {
        if (!includeGenerated && SourceFile.HasGeneratedPath(path))
            return Standing.Generated;
        if (include.Count + exclude.Count > 0 && !Admits(assembly, path, sources.ProjectOf(path)?.Path))
            return Standing.Excluded;
        return !includeGenerated && sources.Find(path) is { HasGeneratedHeader: true }
            ? Standing.Generated
            : Standing.Counts;
    }

    public bool Excludes(string assembly, string project) => exclude.Any(glob => Matches(glob, assembly, project));

    /// <summary>For loaded reports. A name alone is not enough: a product may well be called Tests.</summary>
    public bool IsTestAssembly(string assembly, IReadOnlyList<string> paths)
    {
        var found = paths.Select(sources.Find).OfType<SourceFile>().ToList();
        return found.Count > 0 && found.TrueForAll(file => sources.ProjectOf(file.Path) is { IsTest: true })
            || (TestName().IsMatch(assembly) && (found.Count == 0 || found.Exists(HasTests)));
    }

    public static bool HasTests(SourceFile file) => TestAttribute().IsMatch(file.Content);

    public bool Matches(Glob glob, string? assembly, params string?[] paths) =>
        (assembly is { Length: > 0 } && glob.Matches(assembly))
        || paths
            .OfType<string>()
            .Select(sources.Full)
            .Any(path =>
                glob.Matches(sources.Relative(path))
                || (Path.IsPathRooted(glob.Pattern) && glob.Matches(Paths.Slashed(path)))
                || folders.Any(folder => Paths.IsInside(folder, path) && glob.Matches(Paths.Relative(folder, path)))
            );

    private bool Admits(string assembly, string path, string? project) =>
        (include.Count == 0 || include.Any(glob => Matches(glob, assembly, path, project)))
        && !exclude.Any(glob => Matches(glob, assembly, path, project));

    [GeneratedRegex("(Tests?|Specs?)$")]
    private static partial Regex TestName();

    [GeneratedRegex(@"^\s*\[(\w+\.)*(Fact|Theory|Test|TestCase|TestMethod)\b", RegexOptions.Multiline)]
    private static partial Regex TestAttribute();
}

using CoverPrune.Platform;

namespace CoverPrune.Code.Sources;

internal enum Inclusion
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
internal sealed class Scope(
    SourceTree sources,
    IReadOnlyList<string> folders,
    IReadOnlyList<Glob> include,
    IReadOnlyList<Glob> exclude,
    bool includeGenerated
)
{
    public bool HasExclusions => exclude.Count > 0;

    /// <summary>Without a <c>project</c>, the file is taken for one of the nearest.</summary>
    public Inclusion Of(string assembly, string path, string? project = null)
    {
        if (!includeGenerated && sources.HasGeneratedPath(path))
            return Inclusion.Generated;
        if (include.Count + exclude.Count > 0 && !Admits(assembly, path, project ?? sources.ProjectOf(path)?.Path))
            return Inclusion.Excluded;
        return !includeGenerated && sources.Find(path)?.HasGeneratedHeader() == true
            ? Inclusion.Generated
            : Inclusion.Counts;
    }

    /// <summary>Whether a file of a project counts, and that project too.</summary>
    public bool Counts(string assembly, string path, string project) =>
        !Excludes(assembly, project) && Of(assembly, path, project) == Inclusion.Counts;

    public bool Excludes(string assembly, string project) => exclude.Any(glob => Matches(glob, assembly, project));

    /// <summary>The exclusions that are plain paths, and lead neither to anything on disk nor to one of these files.</summary>
    public IEnumerable<string> MistypedExclusions(IEnumerable<string> paths) =>
        exclude
            .Where(glob =>
                glob.Pattern.AsSpan().ContainsAny('/', '\\')
                && !glob.Pattern.Contains('*')
                && !folders
                    .Append(sources.Root)
                    .Any(folder => Path.Exists(Path.Combine(folder, Paths.Slashed(glob.Pattern))))
                && !paths.Any(path => Matches(glob, assembly: null, path))
            )
            .Select(glob => glob.Pattern);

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
}

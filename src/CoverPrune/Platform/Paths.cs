namespace CoverPrune.Platform;

internal static class Paths
{
    private static readonly string[] Skipped = [".git", ".vs", "node_modules"];

    public static string Slashed(string path) => path.Replace('\\', '/');

    public static string Relative(string root, string path) =>
        Path.GetRelativePath(root, path).Replace(Path.DirectorySeparatorChar, '/');

    public static bool IsInside(string folder, string path) =>
        Relative(folder, path) is var relative
        && !Path.IsPathRooted(relative)
        && relative != ".."
        && !relative.StartsWith("../", StringComparison.Ordinal);

    /// <summary>A full path as its folders spell it.</summary>
    public static string InListedCase(string full) =>
        Path.GetDirectoryName(full) is { } parent
            ? Path.Join(InListedCase(parent), LetterCase.OnDisk(parent, Path.GetFileName(full)))
            : LetterCase.OfRoot(full);

    /// <summary>The full path with symbolic links resolved, and as its folders spell it, so that a file has one name.</summary>
    public static string Real(string path)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent)
            return LetterCase.OfRoot(full);
        var folder = Real(parent);
        var entry = new FileInfo(Path.Combine(folder, LetterCase.OnDisk(folder, Path.GetFileName(full))));
        return entry.LinkTarget is null ? entry.FullName : Real(entry.ResolveLinkTarget(true)!.FullName);
    }

    /// <summary>The folder itself, then each one above it.</summary>
    public static IEnumerable<string> Upward(string folder)
    {
        for (var current = folder; current is not null; current = Path.GetDirectoryName(current))
            yield return current;
    }

    public static string? FindUpward(string folder, string name) =>
        Upward(folder).Select(current => Path.Combine(current, name)).FirstOrDefault(Path.Exists);

    public static string? GitRoot(string folder) => Path.GetDirectoryName(FindUpward(folder, ".git"));

    /// <summary>The files below a folder, but for those in tool folders, behind links and in the named folders.</summary>
    public static IEnumerable<string> FilesBelow(string folder, params string[] without) =>
        new System.IO.Enumeration.FileSystemEnumerable<string>(
            folder,
            (ref entry) => entry.ToFullPath(),
            new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 }
        )
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory,
            ShouldRecursePredicate = (ref entry) =>
                entry.FileName.ToString() is var name
                && !Skipped.Contains(name)
                && !without.Contains(name, StringComparer.OrdinalIgnoreCase)
                && !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        };

    /// <summary>Such as <c>/dev/null</c>, or <c>NUL</c>, whose full path is <c>\\.\NUL</c>.</summary>
    public static bool IsDevice(string full) =>
        (full.StartsWith(@"\\.\", StringComparison.Ordinal) && !full.Contains(':'))
        || Path.GetDirectoryName(full) == "/dev"
        || Path.GetDirectoryName(Real(full)) == "/dev";

    public static bool HasExtension(string path, params string[] extensions) =>
        extensions.Any(extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase));

    public static bool IsProject(string path) => HasExtension(path, ".csproj", ".fsproj", ".vbproj");

    public static bool IsSolution(string path) => HasExtension(path, ".sln", ".slnx", ".slnf");
}

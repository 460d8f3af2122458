using System.Collections.Concurrent;
using CoverPrune.Platform;

namespace CoverPrune.Code.Sources;

/// <summary>The source root and the files in it, each read once.</summary>
internal sealed class SourceTree(string root)
{
    private readonly ConcurrentDictionary<string, SourceFile?> files = new();
    private readonly ConcurrentDictionary<string, ProjectFile?> projects = new();
    private readonly ConcurrentDictionary<string, string> spellings = new();

    public string Root => root;

    public string Relative(string fullPath) => Paths.Relative(root, InListedCase(fullPath));

    /// <summary>As <see cref="Paths.InListedCase"/>, and quick for many files.</summary>
    public string InListedCase(string fullPath) =>
        spellings.GetOrAdd(fullPath, _ =>
            Path.GetDirectoryName(fullPath) is { } parent
                ? Path.Join(InListedCase(parent), LetterCase.OnDisk(parent, Path.GetFileName(fullPath)))
                : LetterCase.OfRoot(fullPath)
        );

    public string Full(string path) => Path.GetFullPath(path.Replace('\0', '?'), root);

    /// <summary>Null if there is no such file.</summary>
    public SourceFile? Find(string path) =>
        files.GetOrAdd(Full(path), full => Path.Exists(full) ? SourceFile.Read(full) : null);

    /// <summary>The project in the file's folder or the nearest one above it, up to the root.</summary>
    public ProjectFile? ProjectOf(string path) => ProjectIn(Path.GetDirectoryName(Full(path)));

    /// <summary>Under the root, and not the output of a build.</summary>
    public bool IsOwn(string path) => Paths.IsInside(root, Full(path)) && !this.HasGeneratedPath(path);

    public string? ChecksumOf(string path) => Find(path) is { } file ? Fingerprint.Of(file.Content) : null;

    /// <summary>The one name of a file: without links, and in the letter case that its folders list.</summary>
    public string Canonical(string path) => Relative(Closest(Paths.Real(Full(path))));

    /// <summary>The sources of a project, as far as its folder and its file tell.</summary>
    public IEnumerable<string> FilesOf(ProjectFile project)
    {
        var removed = project.Compile("Remove").Select(pattern => new Glob("./" + pattern)).ToList();
        string[] kinds = Paths.HasExtension(project.Path, ".vbproj") ? [".vb"] : [".cs", ".razor", ".cshtml"];
        return (project.HasDefaultItems ? Paths.FilesBelow(project.Folder) : [])
            .Where(path =>
                Paths.HasExtension(path, kinds) && (ProjectOf(path)?.Folder ?? project.Folder) == project.Folder
            )
            .Where(path =>
                Paths.Relative(project.Folder, path) is var relative
                && relative.Split('/')[0] is not ("bin" or "obj")
                && !removed.Exists(glob => glob.Matches(relative))
            )
            .Union(
                project
                    .Compile("Include")
                    .SelectMany(pattern =>
                        pattern.Contains('*')
                            ? Glob.Files(pattern, project.Folder)
                            : [Path.GetFullPath(pattern, project.Folder)]
                    )
            )
            .Where(File.Exists);
    }

    // A name may come from a system that ignores letter case, as in a baseline that was written on Windows.
    private string Closest(string full)
    {
        if (Path.Exists(full) || !Paths.IsInside(root, full))
            return full;
        var folder = Closest(Path.GetDirectoryName(full)!);
        return Path.Combine(folder, LetterCase.Closest(folder, Path.GetFileName(full)));
    }

    private ProjectFile? ProjectIn(string? folder) =>
        folder is null || !Paths.IsInside(root, folder)
            ? null
            : projects.GetOrAdd(folder, _ =>
                Directory.Exists(folder)
                && Directory.EnumerateFiles(folder, "*proj").Where(Paths.IsProject).Min(StringComparer.Ordinal)
                    is { } project
                    ? new ProjectFile(project)
                    : ProjectIn(Path.GetDirectoryName(folder))
            );
}

using System.Collections.Concurrent;
using CoverPrune.Platform;

namespace CoverPrune.Sources;

/// <summary>The source root and the files in it, each read once.</summary>
internal sealed class SourceTree(string root)
{
    private readonly ConcurrentDictionary<string, SourceFile?> files = new();
    private readonly ConcurrentDictionary<string, ProjectFile?> projects = new();

    public string Root => root;

    public string Relative(string fullPath) => Paths.Relative(root, fullPath);

    public string Full(string path) => Path.GetFullPath(path.Replace('\0', '?'), root);

    /// <summary>Null if there is no such file.</summary>
    public SourceFile? Find(string path) =>
        files.GetOrAdd(Full(path), full => Path.Exists(full) ? SourceFile.Read(full) : null);

    /// <summary>The project in the file's folder or the nearest one above it, up to the root.</summary>
    public ProjectFile? ProjectOf(string path) => ProjectIn(Path.GetDirectoryName(Full(path)));

    private ProjectFile? ProjectIn(string? folder) =>
        folder is null || !Paths.IsInside(root, folder)
            ? null
            : projects.GetOrAdd(folder, _ =>
                Directory.Exists(folder)
                && Directory.EnumerateFiles(folder, "*proj").Where(Paths.IsProject).Min(StringComparer.Ordinal)
                    is { } project
                    ? new ProjectFile(project, SourceFile.Read(project).Content)
                    : ProjectIn(Path.GetDirectoryName(folder))
            );
}

using CoverPrune.Code.Sources;
using CoverPrune.Platform;

namespace CoverPrune.Code.Git;

/// <summary>The files under the source root that the user has made: those that git does not ignore, without build output.</summary>
internal static class RepositoryFiles
{
    /// <summary>As full paths. Without git, no file counts as ignored.</summary>
    public static async Task<List<string>> ListAsync(
        SourceTree sources,
        RunProcess run,
        CancellationToken cancellation
    ) =>
        [
            .. (await BelowAsync(sources.Root, run, cancellation))
                .Where(file => !IsBuildOutput(file, sources))
                .Select(sources.InListedCase)
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];

    public static bool IsBuildOutput(string file, SourceTree sources) =>
        Paths.Relative(sources.ProjectOf(file)?.Folder ?? sources.Root, file).Split('/') is var parts
        && (
            parts.Contains("TestResults")
            || parts is ["artifacts", "bin" or "obj", ..]
            || (parts is ["bin" or "obj", ..] && sources.ProjectOf(file) is not null)
        );

    private static async Task<IEnumerable<string>> BelowAsync(
        string folder,
        RunProcess run,
        CancellationToken cancellation
    )
    {
        if (await NamesAsync(folder, run, cancellation) is not { } names)
            return Paths.FilesBelow(folder);
        var files = new List<string>();
        foreach (var path in names.Select(name => Path.TrimEndingDirectorySeparator(Path.GetFullPath(name, folder))))
        {
            // A folder is a submodule, or a link.
            if (Directory.Exists(path))
                files.AddRange(
                    Path.Exists(Path.Combine(path, ".git"))
                        ? await BelowAsync(path, run, cancellation)
                        : Paths.FilesBelow(path)
                );
            else if (File.Exists(path))
                files.Add(path);
        }
        return files;
    }

    private static async Task<string[]?> NamesAsync(string folder, RunProcess run, CancellationToken cancellation)
    {
        try
        {
            // A folder that git ignores as a whole lists nothing.
            return
                Paths.GitRoot(folder) is not null
                && await run(
                    GitChanges.Call(
                        folder,
                        index: null,
                        "ls-files",
                        "--cached",
                        "--others",
                        "--exclude-standard",
                        "-z"
                    ),
                    cancellation
                )
                    is { ExitCode: 0, Output: [_, ..] listing }
                ? listing.Split('\0', StringSplitOptions.RemoveEmptyEntries)
                : null;
        }
        catch (InputException)
        {
            return null;
        }
    }
}

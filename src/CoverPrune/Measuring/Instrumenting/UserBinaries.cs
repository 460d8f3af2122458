using CoverPrune.Code.Binaries;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>
/// The user's built assemblies, for as long as a run borrows them. Nothing else writes to them. It locks their folders,
/// puts back what a killed run has left, replaces files, and at the latest when it is disposed restores the originals.
/// Those are kept beside the assemblies, so that the next run can restore them if this one is killed.
/// </summary>
internal sealed class UserBinaries : IDisposable
{
    private const string Suffix = ".coverprune-original";

    private readonly List<IDisposable> locks = [];
    private readonly List<string> replaced = [];
    private readonly ILog log;

    private UserBinaries(ProjectGraph graph, ILog log) =>
        (Outputs, this.log) = (graph.Code.Select(project => project.Output).ToHashSet(), log);

    /// <summary>The assembly that each project with code has built.</summary>
    public IReadOnlySet<string> Outputs { get; }

    /// <summary>
    /// Every file from which a test might load one of those: in the projects' output folders, and wherever else under the
    /// source root a build has copied it.
    /// </summary>
    public IReadOnlyList<string> Copies { get; private set; } = [];

    /// <summary>Waits while another run has one of the output folders.</summary>
    public static async Task<UserBinaries> BorrowAsync(ProjectGraph graph, ILog log, CancellationToken cancellation)
    {
        var binaries = new UserBinaries(graph, log);
        try
        {
            // Always in one order, so that two runs cannot wait for each other.
            var owners = graph
                .Built.DistinctBy(project => project.OutputFolder)
                .OrderBy(project => project.OutputFolder, StringComparer.Ordinal)
                .ToList();
            foreach (var project in owners)
                await binaries.LockAsync(project, cancellation);
            var folders = owners.ConvertAll(project => project.OutputFolder);
            binaries.Copies = binaries.FindCopies(graph, folders);
            binaries.Recover(folders);
            return binaries;
        }
        catch
        {
            binaries.Dispose();
            throw;
        }
    }

    // The file itself is set aside and not written to, since a build may have hard-linked it to others.
    public void Replace(string module, byte[] image)
    {
        File.Move(module, module + Suffix, overwrite: true);
        replaced.Add(module);
        File.WriteAllBytes(module, image);
    }

    /// <summary>Puts back all that has been replaced, and keeps the locks.</summary>
    public void Restore()
    {
        foreach (var module in replaced)
        {
            try
            {
                PutBack(module);
            }
            catch (Exception error) when (InputException.IsFileError(error))
            {
                log.Warn($"{module} is still instrumented, until the next run or build: {error.Message}");
            }
        }
        replaced.Clear();
    }

    public void Dispose()
    {
        Restore();
        locks.ForEach(held => held.Dispose());
    }

    private static void PutBack(string module)
    {
        foreach (var file in Files(module).Where(file => File.Exists(file + Suffix)))
            Retry(() => File.Move(file + Suffix, file, overwrite: true));
    }

    // A killed run of version 0.1.0 has also set the PDB aside.
    private static string[] Files(string module) => [Path.ChangeExtension(module, ".pdb"), module];

    // Windows holds a file for a moment after the process that used it was killed.
    internal static void Retry(Action move, int attemptsLeft = 20)
    {
        try
        {
            move();
        }
        catch (Exception error) when (attemptsLeft > 0 && InputException.IsFileError(error))
        {
            Thread.Sleep(100);
            Retry(move, attemptsLeft - 1);
        }
    }

    /// <summary>Undoes what a killed run left, unless a build has replaced the assembly since.</summary>
    private static void Recover(string module)
    {
        if (Binary.Read(module + Suffix) is not { } original)
            return;
        if (Binary.Read(module) is not { IsInstrumented: false } current || current.Id == original.Id)
            PutBack(module);
        foreach (var file in Files(module))
            File.Delete(file + Suffix);
    }

    private async Task LockAsync(Project project, CancellationToken cancellation)
    {
        try
        {
            locks.Add(await FolderLock.AcquireAsync(project.OutputFolder, log, cancellation));
        }
        catch (Exception error) when (InputException.IsFileError(error))
        {
            throw new InputException($"{project.Title} wrote no coverage report: {error.Message}", error);
        }
    }

    private List<string> FindCopies(ProjectGraph graph, List<string> outputFolders)
    {
        var names = Outputs.Select(Path.GetFileName).ToHashSet(StringComparer.OrdinalIgnoreCase);
        // No build would undo a killed run's change to the compiler's own output.
        var intermediate = graph.Code.Select(project => project.Intermediate).Except(Outputs).ToHashSet();
        return
        [
            .. outputFolders
                .Append(graph.Sources.Root)
                .SelectMany(folder => Paths.FilesBelow(folder, "obj"))
                .Select(path => path.EndsWith(Suffix, StringComparison.Ordinal) ? path[..^Suffix.Length] : path)
                .Where(path => names.Contains(Path.GetFileName(path)) && !intermediate.Contains(path))
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];
    }

    // Outside the locked folders, only our own builds: a run of another configuration may be under way.
    private void Recover(List<string> locked)
    {
        var left = Copies
            .Where(path => File.Exists(path + Suffix))
            .ToLookup(path => locked.Exists(folder => Paths.IsInside(folder, path)));
        foreach (var path in left[true])
            Recover(path);
        var ours = left[false].Any() ? Outputs.Select(path => Binary.Read(path)?.Id).ToHashSet() : [];
        foreach (
            var path in left[false]
                .Where(path =>
                    ours.Contains(Binary.Read(path + Suffix)?.Id) || Binary.Read(path) is { IsInstrumented: false }
                )
        )
            Recover(path);
    }
}

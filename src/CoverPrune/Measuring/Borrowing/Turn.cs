using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Borrowing;

/// <summary>
/// Makes runs that share an output folder take turns, from before they build. Only MSBuild knows those folders, and
/// asking it first would slow every run. So a run that is alone in its repository keeps others from starting until it has
/// built and locked its folders, and only a run that has company asks first.
/// </summary>
internal sealed class Turn : IDisposable
{
    private const string LockName = ".coverprune.lock";

    private readonly Dictionary<string, IDisposable> locks = [];
    private readonly ILog log;
    private IDisposable? entrance;

    private Turn(IDisposable? entrance, Journal journal, ILog log) =>
        (this.entrance, Journal, this.log, IsAlone) = (entrance, journal, log, !journal.HasCompany);

    public Journal Journal { get; }

    /// <summary>If not, it must lock its folders before it builds.</summary>
    public bool IsAlone { get; }

    public static async Task<Turn> TakeAsync(string root, Cache cache, ILog log, CancellationToken cancellation)
    {
        var repository = Paths.GitRoot(root) ?? root;
        var prefix = cache.FolderFor("runs") is { } folder
            ? Path.Combine(folder, Fingerprint.Exact(repository)[..32])
            : null;
        try
        {
            var entrance = prefix is null
                ? null
                : await FileLock.AcquireAsync(prefix + ".lock", repository, log, cancellation);
            return new Turn(entrance, new Journal(prefix), log);
        }
        catch (Exception error) when (InputException.IsFileError(error))
        {
            log.Detail($"Other runs cannot be seen before the build: {error.Message}");
            return new Turn(null, new Journal(null), log);
        }
    }

    /// <summary>Waits while another run has one of their output folders, and lets other runs start.</summary>
    public async Task LockAsync(IEnumerable<Project> projects, CancellationToken cancellation)
    {
        // The run that is waited for may itself start one, from a test.
        if (!IsAlone)
            Open();
        // Always in one order, so that two runs cannot wait for each other.
        foreach (
            var project in projects
                .OrderBy(project => project.OutputFolder, StringComparer.Ordinal)
                .Where(project => !locks.ContainsKey(project.OutputFolder))
        )
        {
            try
            {
                var folder = Directory.CreateDirectory(project.OutputFolder).FullName;
                locks[project.OutputFolder] = await FileLock.AcquireAsync(
                    Path.Combine(folder, LockName),
                    folder,
                    log,
                    cancellation
                );
            }
            catch (Exception error) when (InputException.IsFileError(error))
            {
                throw new InputException($"{project.Title} wrote no coverage report: {error.Message}", error);
            }
        }
        Open();
    }

    public void Dispose()
    {
        Journal.Dispose();
        foreach (var held in locks.Values)
            held.Dispose();
        Open();
    }

    private void Open()
    {
        entrance?.Dispose();
        entrance = null;
    }
}

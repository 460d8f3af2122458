using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Borrowing;

/// <summary>
/// The user's built assemblies, for as long as a run borrows them. Nothing else writes to them. It puts back what a
/// killed run has left, replaces files, and at the latest when it is disposed restores the originals.
/// </summary>
internal sealed class UserBinaries : IDisposable
{
    private readonly HashSet<string> replaced = [];
    private readonly List<string> disturbed = [];
    private readonly DateTime start = DateTime.UtcNow;
    private readonly string root;
    private readonly Journal journal;
    private readonly Swaps swaps;
    private readonly Leftovers leftovers;
    private readonly ILog log;
    private IReadOnlyList<string> folders = [];
    private HashSet<string> testNames = [];
    private bool hasBorrowed;

    /// <summary>Puts back what killed runs have noted. That comes before the build, which may fail, or change the originals.</summary>
    public UserBinaries(string root, Journal journal, Disk disk, ILog log)
    {
        (this.root, this.journal, this.log, swaps) = (root, journal, log, new Swaps(disk));
        leftovers = new Leftovers(swaps, log);
        journal.Recover(left =>
        {
            if (left.Length > 0)
                leftovers.Clear(
                    FilesBelow(left.Select(path => Path.GetDirectoryName(path)!)),
                    NamesOf(left),
                    journal.Lent()
                );
        });
    }

    /// <summary>Whether the assemblies of test projects are borrowed too.</summary>
    public bool IncludesTests { get; init; }

    /// <summary>The assembly that each project has built.</summary>
    public IReadOnlySet<string> Outputs { get; private set; } = new HashSet<string>();

    /// <summary>
    /// Every file from which a test might load one of those: in the projects' output folders, and wherever else under the
    /// source root a build has copied it.
    /// </summary>
    public IReadOnlyList<string> Copies { get; private set; } = [];

    /// <summary>Finds the assemblies of projects that are built, and whose folders are locked.</summary>
    public void Find(ProjectGraph graph)
    {
        var projects = IncludesTests ? graph.Projects : graph.Code;
        Outputs = projects.Select(project => project.Output).ToHashSet();
        testNames = NamesOf(Outputs);
        testNames.ExceptWith(NamesOf(graph.Code.Select(project => project.Output)));
        folders = [.. graph.Built.Select(project => project.OutputFolder)];
        // No build would undo a killed run's change to the compiler's own output.
        var intermediate = projects.Select(project => project.Intermediate).Except(Outputs);
        Copies = [.. leftovers.Clear(FilesBelow(folders), NamesOf(Outputs), journal.Lent()).Except(intermediate)];
    }

    public bool IsOfTests(string module) => testNames.Contains(Path.GetFileName(module));

    public bool IsReplaced(string module) => replaced.Contains(module);

    /// <summary>One that is replaced already gets the new image.</summary>
    public void Replace(string module, byte[] image)
    {
        if (replaced.Remove(module) && !leftovers.PutBack(module))
        {
            disturbed.Add(module);
            return;
        }
        journal.Note(module);
        hasBorrowed = true;
        try
        {
            swaps.Replace(module, image);
            replaced.Add(module);
        }
        catch (Exception error) when (InputException.IsFileError(error))
        {
            leftovers.PutBack(module);
            throw;
        }
    }

    /// <summary>Puts back all that has been replaced, but for what a build has replaced in turn.</summary>
    /// <returns>False if there is such a file.</returns>
    public bool Restore()
    {
        List<string> changed = [.. disturbed, .. replaced.Where(module => !leftovers.PutBack(module))];
        if (changed is [var first, .. var more])
            log.Warn(
                $"{first}{(more.Count > 0 ? $" and {Plural.Of(more.Count, "other file")}" : "")} changed while the tests ran, as in a build. That change stays, and code that ran after it may show as untested."
            );
        replaced.Clear();
        disturbed.Clear();
        return changed.Count == 0;
    }

    /// <summary>Also looks for the copies that tests and builds have made of the instrumented assemblies.</summary>
    public void Dispose()
    {
        Restore();
        if (!hasBorrowed)
            return;
        var files = FilesBelow(folders);
        leftovers.Clear(files, NamesOf(Outputs), journal.Lent());
        leftovers.NamePackages(files, NamesOf(Outputs), start);
    }

    private static HashSet<string> NamesOf(IEnumerable<string> paths) =>
        paths.Select(path => Path.GetFileName(path)).ToHashSet(StringComparer.OrdinalIgnoreCase);

    private List<string> FilesBelow(IEnumerable<string> others) =>
        [
            .. others
                .Append(root)
                .Distinct()
                .Where(Directory.Exists)
                .SelectMany(folder => Paths.FilesBelow(folder, "obj"))
                .Distinct(),
        ];
}

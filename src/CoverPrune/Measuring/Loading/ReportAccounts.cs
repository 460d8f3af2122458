using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Accounting;
using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Loading;

/// <summary>
/// Accounts for the source files that loaded reports say nothing of. MSBuild does not run, so the projects and their
/// files are those that are found under the source root.
/// </summary>
/// <param name="measurement">What the reports hold.</param>
/// <param name="locator">Finds the projects and their binaries.</param>
/// <param name="written">When the oldest of them was written.</param>
/// <param name="scope">Which files count.</param>
/// <param name="readMarkers">Tells which code needs no test.</param>
internal sealed class ReportAccounts(
    Measurement measurement,
    SourceLocator locator,
    DateTime written,
    Scope scope,
    ReadMarkers readMarkers
)
{
    private readonly ILookup<string, string> measured = measurement.Files.Keys.ToLookup(
        origin => measurement.Sources.Canonical(origin.Path),
        origin => origin.Assembly
    );
    private readonly ILookup<string, Account> stated = (measurement.Facts.Accounts ?? []).ToLookup(account =>
        account.Path
    );

    private SourceTree Sources => measurement.Sources;

    /// <param name="listsAll">Each report is a result with accounts, and so tells which projects were its targets.</param>
    /// <param name="cancellation">Ends the search.</param>
    public List<Account> Find(bool listsAll, CancellationToken cancellation)
    {
        var all = locator
            .Index.All.Where(Paths.IsProject)
            .Select(Sources.ProjectOf)
            .OfType<ProjectFile>()
            .Distinct()
            .ToList();
        var known = measured
            .Select(file => Sources.ProjectOf(file.Key)?.Path)
            .Concat(stated.SelectMany(file => file).Select(account => Sources.Full(account.Project)))
            .ToHashSet();
        // Those of a solution, if there is one, so that samples and test data do not count.
        var wanted = listsAll ? [] : Solutions.ProjectsAt(Sources.Root) ?? all.Select(project => project.Path);
        known.UnionWith(wanted);
        return Account.InOrder(
            Workers
                .Map(all.FindAll(project => known.Contains(project.Path)), Of, cancellation)
                .SelectMany(accounts => accounts)
        );
    }

    private List<Account> Of(ProjectFile project)
    {
        var writer = new AccountWriter(project.Path, project.Assembly, Sources, readMarkers);
        var paths = Sources.FilesOf(project).Select(Sources.Relative).ToList();
        var absent = paths.FindAll(path => !measured.Contains(Sources.Canonical(path)) && !stated.Contains(path));
        if (
            absent.Count == 0
            || scope.Excludes(project.Assembly, project.Path)
            || measurement.Facts.Unmeasured.Any(item => item.Project == writer.Project)
        )
            return [];

        var isHeld = absent.Count < paths.Count;
        var builds = ReportEvidence
            .Search(locator, [project.Assembly])
            .All.Where(build => paths.Exists(path => build.DocumentOf(path) is not null))
            .ToList();
        if (
            project.IsTest
            ?? (
                builds.Exists(build => build.IsTest)
                || paths
                    .SelectMany(path => stated[path])
                    .Any(account => account.Project == writer.Project && account.State == FileState.Test)
            )
        )
            return absent.ConvertAll(writer.Test);
        return
        [
            .. absent
                .Where(path => scope.Of(project.Assembly, path, project.Path) == Inclusion.Counts)
                .Select(path =>
                    // The report has other files of a build that had this one, so its recorder was told to leave it out.
                    isHeld
                    && Sources.Find(path) is { } file
                    && builds.Exists(build => build.HasCodeIn(path) && build.IsCurrent(file) && IsBehindAReport(build))
                        ? writer.Filtered(path)
                        : writer.Absent(
                            path,
                            builds,
                            builds.Count > 0 ? builds.Select(build => build.Defines?.ToArray()) : [null],
                            isHeld ? FileState.Unmeasured : FileState.WithItsProject,
                            isHeld ? "it is in no report" : "no report holds it"
                        )
                ),
        ];
    }

    // A later build may have files that no recorder ever saw.
    private bool IsBehindAReport(Build build) =>
        File.GetLastWriteTimeUtc(build.Binary.Location) <= written
        && build.PathsWithCode.Any(path => measured[Sources.Canonical(path)].Contains(build.Binary.Name));
}

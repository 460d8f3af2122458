using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Accounting;
using CoverPrune.Measuring.Projects;
using CoverPrune.Model;

namespace CoverPrune.Measuring.Running;

/// <summary>
/// Accounts for every source file of one project of a test run. A file that is not measured needs evidence that it may be
/// left out, and is unmeasured without it.
/// </summary>
internal sealed class ProjectAccounts
{
    private readonly ProjectGraph graph;
    private readonly TestRunResult run;
    private readonly UntestedFilters filters;
    private readonly ReadMarkers readMarkers;
    private readonly AccountWriter writer;
    private readonly Project first;
    private readonly HashSet<string> listed;

    /// <summary>The frameworks in which it is no test project, each with its assembly if that is built.</summary>
    private readonly Dictionary<Project, Binary?> code;

    /// <param name="frameworks">The project, once for each of its frameworks.</param>
    /// <param name="graph">All projects.</param>
    /// <param name="run">What became of their assemblies.</param>
    /// <param name="filters">They leave out code that no test has loaded too.</param>
    /// <param name="readMarkers">Tells which code needs no test.</param>
    public ProjectAccounts(
        List<Project> frameworks,
        ProjectGraph graph,
        TestRunResult run,
        UntestedFilters filters,
        ReadMarkers readMarkers
    )
    {
        (this.graph, this.run, this.filters, this.readMarkers) = (graph, run, filters, readMarkers);
        code = frameworks
            .Where(project => !project.IsTest)
            .ToDictionary(project => project, project => Binary.Read(project.Output));
        first = code.Keys.FirstOrDefault(
            project => File.Exists(project.Output),
            code.Keys.FirstOrDefault(frameworks[0])
        );
        writer = new AccountWriter(first.File, first.Assembly, Sources, readMarkers);
        listed =
        [
            .. (code.Count > 0 ? code.Keys.AsEnumerable() : frameworks)
                .SelectMany(project => project.Sources.Concat(project.Pages))
                .Select(Sources.Relative),
        ];
    }

    private SourceTree Sources => graph.Sources;

    /// <param name="scope">Which files count.</param>
    /// <param name="measured">The assemblies that each file was measured in, by its path.</param>
    /// <returns>The project itself, if nothing of it is measured, and the accounts of its files.</returns>
    public (Unmeasured? Project, List<Account> Files) Find(Scope scope, ILookup<string, string> measured)
    {
        if (code.Count == 0)
            return (null, [.. listed.Where(Sources.IsOwn).Select(writer.Test)]);

        var built = code.Values.Select(BuildOf).OfType<Build>().ToList();
        var seen = BuildsSeen(built);
        List<string> paths =
        [
            .. listed
                .Union((seen.Count > 0 ? seen : built).SelectMany(build => build.PathsWithCode))
                .Where(path => scope.Counts(first.Assembly, path, first.File)),
        ];
        return Absence(seen) is { } absence
            ? OfAbsent(paths, built, absence)
            : (null, OfMeasured(paths, seen, measured, path => scope.Counts(first.Assembly, path, first.File)));
    }

    // An assembly beside the tests is this project's if its PDB says so. A name may be another project's too.
    private List<Build> BuildsSeen(List<Build> built) =>
        [
            .. run
                .Assemblies.Seen.Where(binary => IsNamed(binary.Name))
                .Select(BuildOf)
                .OfType<Build>()
                .Where(build =>
                    built.Exists(own => own.Binary.Id == build.Binary.Id)
                    || (!IsAnothers(build) && listed.Any(path => build.DocumentOf(path) is not null))
                ),
        ];

    /// <summary>Null if the project is measured.</summary>
    private (string Cause, bool IsUnreached)? Absence(List<Build> seen)
    {
        var own = run.Assemblies.Failures.Where(failure => IsNamed(failure.Assembly)).ToList();
        // One framework's report does not stand in for that of another which tests ran on.
        if (own.Where(failure => failure.SpareBuild is null).Min(failure => failure.Cause) is { } beside)
            return (beside, false);
        if (seen.Count > 0)
            return null;
        var ids = code.Values.Select(binary => binary?.Id).ToList();
        return own.Where(failure => ids.Contains(failure.SpareBuild)).Min(failure => failure.Cause) is { } spare
                ? (spare, false)
            : code.Keys.First().IsSkipped ? ("the solution lists it and does not build it", true)
            : code.Keys.Any(graph.IsReachedByATest)
                ? ("its assembly is not copied beside any tests that ran, and none loaded it", true)
            : ("no test project references it, and no test loaded it", true);
    }

    private (Unmeasured?, List<Account>) OfAbsent(
        List<string> paths,
        List<Build> built,
        (string Cause, bool IsUnreached) absence
    )
    {
        var isFiltered = absence.IsUnreached && filters.LeaveOut(first);
        var files = paths.ConvertAll(path =>
            isFiltered
            || (absence.IsUnreached && built.Count > 0 && built.TrueForAll(build => filters.LeaveOut(build, path)))
                ? writer.Filtered(path)
                : writer.Absent(path, built, DefinesOf(path, code.Keys), FileState.WithItsProject, absence.Cause)
        );
        var project = new Unmeasured(writer.Project, first.Assembly, absence.Cause, absence.IsUnreached)
        {
            HasOtherTests = absence.IsUnreached && code.Keys.Any(graph.IsReachedByATest),
        };
        return (files.Exists(file => file.State == FileState.WithItsProject) ? project : null, files);
    }

    private List<Account> OfMeasured(
        List<string> paths,
        List<Build> seen,
        ILookup<string, string> measured,
        Func<string, bool> counts
    )
    {
        var others = new OtherFrameworks(code, seen, writer, BuildOf, readMarkers);
        var dropped = seen.SelectMany(run.Assemblies.DroppedFrom).ToLookup(item => item.Path, item => item.Line);
        return [.. paths.SelectMany(AccountsOf)];

        List<Account> AccountsOf(string path)
        {
            var accounts = others.In(path).ToList();
            if (dropped[path].Any())
                accounts.Add(
                    writer.Of(
                        path,
                        FileState.CompilerMade,
                        "your filter for an attribute drops code that is written here, since the compiler or a generator has marked it",
                        dropped[path]
                    )
                );
            if (seen.SelectMany(build => HiddenLines.In(path, build, counts, readMarkers)).ToList() is [_, ..] hidden)
                accounts.Add(
                    writer.Of(path, FileState.CompilerMade, "a #line directive hides code that is written here", hidden)
                );
            if (measured[path].Any(IsNamed))
                return accounts;
            var whole = OfFileWithoutLines(path, seen, others.Tested);
            return accounts.Count == 0 || whole.State == FileState.Unmeasured ? [.. accounts, whole] : accounts;
        }
    }

    private Account OfFileWithoutLines(string path, List<Build> seen, IEnumerable<Project> tested)
    {
        var file = Sources.Find(path);
        var current = seen.FindAll(build =>
            build.DocumentOf(path) is not null && (file is null || build.IsCurrent(file))
        );
        return current.Exists(build => build.HasCodeIn(path)) ? writer.Filtered(path)
            : current.Count > 0 ? writer.WithoutCode(path)
            : writer.Absent(
                path,
                seen,
                DefinesOf(path, tested),
                FileState.Unmeasured,
                "it is newer than the build that was tested. Build and test again"
            );
    }

    private bool IsNamed(string assembly) => code.Keys.Any(project => project.Assembly == assembly);

    private bool IsAnothers(Build build) =>
        graph.Code.Any(other =>
            other.File != first.File
            && other.Assembly == build.Binary.Name
            && Binary.Read(other.Output)?.Id == build.Binary.Id
        );

    private IEnumerable<string[]?> DefinesOf(string path, IEnumerable<Project> frameworks) =>
        frameworks.Where(project => project.Sources.Contains(Sources.Full(path))).Select(project => project.Defines);

    private Build? BuildOf(Binary? binary) =>
        binary is null
            ? null
            : run.Builds.Of(binary) ?? new BuildIndex(run.Builds.Locator, [(binary.Location, binary)]).Of(binary);
}

using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Accounting;
using CoverPrune.Measuring.Instrumenting;
using CoverPrune.Measuring.Projects;
using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>
/// Accounts for every source file of a test run's projects. A file that is not measured needs evidence that it may be
/// left out, and is unmeasured without it.
/// </summary>
internal sealed class TestRunAccounts(
    ProjectGraph graph,
    AssemblyResults run,
    BuildIndex builds,
    Measurement measurement,
    Scope scope,
    ReadMarkers readMarkers
)
{
    private readonly ILookup<string, string> measured = measurement.Files.Keys.ToLookup(
        origin => origin.Path,
        origin => origin.Assembly
    );

    private SourceTree Sources => graph.Sources;

    public RunFacts AddTo(RunFacts facts, CancellationToken cancellation)
    {
        var entries = Workers.Map(
            [.. graph.Projects.GroupBy(project => project.File)],
            frameworks => Of([.. frameworks]),
            cancellation
        );
        return facts with
        {
            Unmeasured = [.. entries.Select(entry => entry.Project).OfType<Unmeasured>()],
            Accounts = Account.InOrder(entries.SelectMany(entry => entry.Files)),
        };
    }

    private (Unmeasured? Project, IEnumerable<Account> Files) Of(List<Project> frameworks)
    {
        var code = frameworks.FindAll(project => !project.IsTest);
        var first = code.FirstOrDefault(project => File.Exists(project.Output), code.FirstOrDefault(frameworks[0]));
        var writer = new AccountWriter(first.File, first.Assembly, Sources, readMarkers);
        var listed = (code.Count > 0 ? code : frameworks)
            .SelectMany(project => project.Sources.Concat(project.Pages))
            .Select(Sources.Relative)
            .ToHashSet();
        if (code.Count == 0)
            return (null, listed.Where(Sources.IsOwn).Select(writer.Test));

        var built = code.Select(project => BuildOf(Binary.Read(project.Output))).OfType<Build>().ToList();
        // An assembly beside the tests is this project's if its PDB says so. A name may be another project's too.
        var seen = run
            .Seen.Where(binary => code.Exists(project => project.Assembly == binary.Name))
            .Select(BuildOf)
            .OfType<Build>()
            .Where(build =>
                built.Exists(own => own.Binary.Id == build.Binary.Id)
                || (!IsAnothers(build, first) && listed.Any(path => build.DocumentOf(path) is not null))
            )
            .ToList();
        List<string> paths =
        [
            .. listed
                .Union((seen.Count > 0 ? seen : built).SelectMany(build => build.PathsWithCode))
                .Where(path => scope.Counts(first.Assembly, path, first.File)),
        ];

        if (Absence(code, seen) is { } absence)
        {
            var files = paths.ConvertAll(path =>
                writer.Absent(path, built, DefinesOf(path, code), FileState.WithItsProject, absence.Cause)
            );
            return (
                files.Exists(file => file.State == FileState.WithItsProject)
                    ? new Unmeasured(writer.Project, first.Assembly, absence.Cause, absence.IsUnreached)
                    {
                        HasOtherTests = absence.IsUnreached && code.Exists(graph.IsReachedByATest),
                    }
                    : null,
                files
            );
        }
        var others = new OtherFrameworks(code, seen, writer, Sources, readMarkers);
        var dropped = seen.SelectMany(run.DroppedFrom).ToLookup(item => item.Path, item => item.Line);
        return (null, paths.SelectMany(AccountsOf).ToList());

        List<Account> AccountsOf(string path)
        {
            var accounts = others.In(path).ToList();
            if (dropped[path].Any())
                accounts.Add(
                    writer.Of(
                        path,
                        FileState.CompilerMade,
                        "your filter for CompilerGeneratedAttribute drops code that is written here",
                        dropped[path]
                    )
                );
            if (
                !measured[path].Any(assembly => code.Exists(project => project.Assembly == assembly))
                && Rest(path, seen, others, writer) is { } rest
                && (accounts.Count == 0 || rest.State == FileState.Unmeasured)
            )
                accounts.Add(rest);
            return accounts;
        }
    }

    private Account Rest(string path, List<Build> seen, OtherFrameworks others, AccountWriter writer)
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
                DefinesOf(path, others.Tested),
                FileState.Unmeasured,
                "it is newer than the build that was tested. Build and test again"
            );
    }

    /// <summary>Null if the project is measured.</summary>
    private (string Cause, bool IsUnreached)? Absence(List<Project> code, List<Build> seen)
    {
        var own = run.Failures.Where(failure => code.Exists(project => project.Assembly == failure.Assembly)).ToList();
        // One framework's report does not stand in for that of another which tests ran on.
        if (own.Where(failure => failure.SpareBuild is null).Min(failure => failure.Cause) is { } beside)
            return (beside, false);
        if (seen.Count > 0)
            return null;
        var ids = code.Select(project => Binary.Read(project.Output)?.Id).ToList();
        return own.Where(failure => ids.Contains(failure.SpareBuild)).Min(failure => failure.Cause) is { } spare
                ? (spare, false)
            : code[0].IsSkipped ? ("the solution lists it and does not build it", true)
            : code.Exists(graph.IsReachedByATest)
                ? ("its assembly is not copied beside any tests that ran, and none loaded it", true)
            : ("no test project references it, and no test loaded it", true);
    }

    private bool IsAnothers(Build build, Project project) =>
        graph.Code.Any(other =>
            other.File != project.File
            && other.Assembly == build.Binary.Name
            && Binary.Read(other.Output)?.Id == build.Binary.Id
        );

    private IEnumerable<string[]?> DefinesOf(string path, IEnumerable<Project> frameworks) =>
        frameworks.Where(project => project.Sources.Contains(Sources.Full(path))).Select(project => project.Defines);

    private Build? BuildOf(Binary? binary) =>
        binary is null
            ? null
            : builds.Of(binary) ?? new BuildIndex(builds.Locator, [(binary.Location, binary)]).Of(binary);
}

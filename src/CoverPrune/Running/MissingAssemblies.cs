using CoverPrune.Binaries;
using CoverPrune.Coverage;
using CoverPrune.Measuring;
using CoverPrune.Platform;
using CoverPrune.Projects;
using CoverPrune.Sources;

namespace CoverPrune.Running;

/// <summary>Finds the projects with code that counts but is in no report. Unnoticed, they would let a gate pass.</summary>
internal sealed class MissingAssemblies(Suite suite, TestRunResult run, Measurement measurement, Scope scope, ILog log)
{
    private readonly List<Binary> absent = [];

    /// <summary>Also gives the binaries of the absent projects, which tell the gate what their sources were.</summary>
    public (List<Unmeasured> Projects, List<Binary> Absent) Find()
    {
        // One framework's report does not stand in for another's, which may have other code.
        var lost = run
            .Failures.Where(failure => failure.SpareBuild is null)
            .Select(failure => failure.Assembly)
            .ToHashSet();
        List<Unmeasured> missing =
        [
            .. suite
                .Code.Where(project =>
                    lost.Contains(project.Assembly)
                    || !measurement.Holds(project.Assembly, project.File, project.Sources)
                )
                .GroupBy(project => project.File)
                .Select(frameworks =>
                    Explain(frameworks.FirstOrDefault(candidate => File.Exists(candidate.Output), frameworks.First()))
                )
                .OfType<Unmeasured>(),
        ];
        return (missing, absent);
    }

    private Unmeasured? Explain(Project project)
    {
        var reached = suite.IsReachedByATest(project);
        // An assembly may also get beside the tests without a project reference; or it is that of a namesake.
        var mayBeCopied =
            reached || !suite.Code.Any(other => other.Assembly == project.Assembly && other.File != project.File);
        var offered = mayBeCopied && run.Offered.Contains(project.Assembly);
        // Its tests may be in another shard, or unaffected.
        if (
            mayBeCopied
            && !offered
            && suite.Tests.Any(test => File.Exists(Path.Combine(test.OutputFolder, Path.GetFileName(project.Output))))
        )
            return null;
        var binary = Binary.Read(project.Output);
        if (binary is { IsExcluded: true } || !HasCodeThatCounts(project, binary))
            return null;
        var path = measurement.Sources.Relative(project.File);
        var failure = run
            .Failures.Where(item =>
                item.Assembly == project.Assembly && item.SpareBuild == (offered ? null : binary?.Id ?? Guid.Empty)
            )
            .Min(item => item.Cause);
        if (failure is not null)
            return new Unmeasured(path, project.Assembly, failure);
        if (!offered)
            return new Unmeasured(
                path,
                project.Assembly,
                reached
                    ? "its assembly is not copied beside any tests, and none loaded it"
                    : "no test project references it, and no test loaded it",
                IsUnreached: true
            );
        log.Warn(
            $"{project.Assembly} is referenced but absent from the reports: filters or attributes leave out all of its code."
        );
        return null;
    }

    private bool HasCodeThatCounts(Project project, Binary? binary)
    {
        var sources = measurement.Sources;
        var build = binary is null
            ? null
            : new BuildIndex(measurement.Builds.Locator, [(project.Output, binary)]).Of(binary);
        if (build is not null)
            absent.Add(build.Binary);
        var paths = build?.PathsWithCode ?? project.Sources.Select(sources.Relative);
        return !scope.Excludes(project.Assembly, project.File)
            && paths.Any(path => scope.Of(project.Assembly, path) == Standing.Counts);
    }
}

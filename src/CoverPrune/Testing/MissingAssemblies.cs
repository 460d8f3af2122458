using CoverPrune.Coverage;
using CoverPrune.Platform;
using CoverPrune.Sources;

namespace CoverPrune.Testing;

/// <summary>Finds the projects with code that counts but is in no report. Unnoticed, they would let a gate pass.</summary>
internal sealed class MissingAssemblies(
    Suite suite,
    IReadOnlyList<TestRun> runs,
    Measurement measurement,
    Scope scope,
    ILog log
)
{
    public List<Unmeasured> Find()
    {
        var missing = new List<Unmeasured>();
        // One framework's report does not stand in for another's, which may have other code.
        var lost = runs.SelectMany(run => run.Lost).ToHashSet();
        var absent = suite.Code.Where(project =>
            lost.Contains(project.Assembly) || !measurement.Holds(project.Assembly, project.File, project.Sources)
        );
        foreach (var frameworks in absent.GroupBy(project => project.File))
        {
            var project = frameworks.FirstOrDefault(candidate => File.Exists(candidate.Output), frameworks.First());
            if (Cause(project) is { } cause)
                missing.Add(new Unmeasured(measurement.Builds.Sources.Relative(project.File), project.Assembly, cause));
        }
        return missing;
    }

    private string? Cause(Project project)
    {
        var reached = suite.IsReachedByATest(project);
        // An assembly may also get beside the tests without a project reference; or it is that of a namesake.
        var mayBeCopied =
            reached || !suite.Code.Any(other => other.Assembly == project.Assembly && other.File != project.File);
        var offered = runs.Where(run => mayBeCopied && run.Offered.Contains(project.Assembly)).ToList();
        // Its tests may be in another shard, or unaffected.
        if (
            mayBeCopied
            && offered.Count == 0
            && suite.Tests.Any(test => File.Exists(Path.Combine(test.OutputFolder, Path.GetFileName(project.Output))))
        )
            return null;
        var binary = Binary.Read(project.Output);
        if (binary is { IsExcluded: true } || !HasCodeThatCounts(project, binary))
            return null;
        if (offered.Count == 0)
            return reached ? "its assembly is not copied beside any tests" : "no test project references it";
        if (binary?.Symbols is null)
            return "it has no portable PDB; set <DebugType>portable</DebugType>";
        if (offered.Exists(run => run.Lost.Contains(project.Assembly)))
            return "coverlet could not instrument it";
        log.Warn(
            $"{project.Assembly} is referenced but absent from the reports: filters or attributes leave out all of its code."
        );
        return null;
    }

    private bool HasCodeThatCounts(Project project, Binary? binary)
    {
        var sources = measurement.Builds.Sources;
        var paths = measurement.Builds.Add(project.Output, binary)?.PathsWithCode
            ?? project.Sources.Select(sources.Relative);
        return !scope.Excludes(project.Assembly, project.File)
            && paths.Any(path => scope.Of(project.Assembly, path) == Standing.Counts);
    }
}

using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Accounting;
using CoverPrune.Measuring.Projects;

namespace CoverPrune.Measuring.Running;

/// <summary>
/// Finds the projects that are left out as tests and have none. A stray package makes product code look so. A library of
/// test helpers looks just the same, which is why they are only named.
/// </summary>
internal static class TestLookAlikes
{
    public static IEnumerable<string> Warnings(
        ProjectGraph graph,
        IReadOnlyList<TestResult> results,
        Scope scope,
        ReadMarkers readMarkers
    )
    {
        var ran = results.ToLookup(result => result.Project.File);
        return from frameworks in graph.Projects.GroupBy(project => project.File)
            let project = frameworks.First()
            where frameworks.All(each => each.IsTest) && (ran.Contains(project.File) || graph.IsReferenced(project))
            where
                ran[project.File].All(result => result is { Verdict: TestVerdict.Passed, Counts.Total: 0 })
                && !frameworks.Where(each => File.Exists(each.Output)).Any(DeclaresATest)
            where project.Sources.Select(graph.Sources.Relative).Any(path => HasCode(project, path))
            select $"{graph.Sources.Relative(project.File)}: not measured: it is marked as a test project, and has no test. If it is product code, remove its test packages or set <IsTestProject>false</IsTestProject>. If it only helps tests, say so with --exclude {project.Assembly}";

        bool HasCode(Project project, string path) =>
            graph.Sources.IsOwn(path)
            && scope.Counts(project.Assembly, path, project.File)
            && graph.Sources.Find(path) is { } file
            && (!file.IsCSharp || CodeLines.Of(file, project.Defines, readMarkers).Unmarked.Count > 0);
    }

    // A filter, a shard or the choice of targets may have kept its tests from running.
    private static bool DeclaresATest(Project project)
    {
        using var file = new PEReader(File.OpenRead(project.Output));
        return Attributes.HasATest(file.GetMetadataReader());
    }
}

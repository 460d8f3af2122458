using CoverPrune.Code.Git;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Projects;

/// <summary>Which test projects a change can reach. Only that of a source file is known, and only along references.</summary>
/// <param name="changes">What differs from the merge base.</param>
/// <param name="isNoInput">Whether no test reads the file at a full path.</param>
internal sealed class ChangeReach(Changes changes, Func<string, bool> isNoInput)
{
    public List<Project> Among(List<Project> tests, ProjectGraph graph, ILog log)
    {
        var sources = graph.Sources;
        var compilers = graph
            .Projects.SelectMany(
                project => project.Sources.Concat(project.Pages),
                (project, file) => (project, Path: sources.Relative(file))
            )
            .ToList();
        var owners = compilers.ToLookup(item => sources.Canonical(item.Path), item => item.project);
        var changed = changes
            .Paths.Where(path => owners.Contains(path) || !isNoInput(sources.Full(path)))
            .Order(StringComparer.Ordinal)
            .ToList();
        if (changed.Find(path => !owners.Contains(path)) is { } unowned)
            return All($"any of them may read {unowned}");

        var touched = changed
            .SelectMany(path => owners[path])
            .Concat(compilers.Where(item => changes.Touches(item.Path)).Select(item => item.project))
            .ToHashSet();
        // A test needs no reference to start a program or to load a plug-in.
        if (
            graph.Code.FirstOrDefault(project =>
                (project.IsProgram || !graph.IsReachedByATest(project)) && graph.Reachable(project).Overlaps(touched)
            ) is
            { } loose
        )
            return All($"any of them may start or load {loose.Assembly}, which the change reaches");

        // Nor a project reference to get an assembly, which a build step or a plain reference may copy.
        var names = touched
            .Select(project => Path.GetFileName(project.Output))
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        return tests.FindAll(test =>
            graph.Reachable(test).Overlaps(touched)
            || Paths.FilesBelow(test.OutputFolder).Any(file => names.Contains(Path.GetFileName(file)))
        );

        List<Project> All(string reason)
        {
            log.Note($"All tests run, since {reason}.");
            return tests;
        }
    }
}

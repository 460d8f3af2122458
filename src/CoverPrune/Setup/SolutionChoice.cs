using CoverPrune.Code.Sources;
using CoverPrune.Platform;

namespace CoverPrune.Setup;

/// <summary>Finds the solution to test among a repository's files.</summary>
internal static class SolutionChoice
{
    /// <summary>Null if there is none. Of several, the one that has all the test projects that any has.</summary>
    /// <param name="files">Full paths.</param>
    /// <param name="folder">The current folder.</param>
    public static string? Among(IEnumerable<string> files, string folder)
    {
        var solutions = files
            .Where(file => Paths.HasExtension(file, ".sln", ".slnx"))
            .Select(file => (Path: file, Projects: Solutions.ProjectsOf(file).FindAll(File.Exists)))
            .Select(solution =>
                (
                    solution.Path,
                    Size: solution.Projects.Count,
                    Tests: solution.Projects.Where(project => Exclusions.IsTest(new ProjectFile(project))).ToHashSet()
                )
            )
            .OrderByDescending(solution => (solution.Tests.Count, solution.Size))
            .ThenBy(solution => solution.Path, StringComparer.Ordinal)
            .ToList();
        if (solutions is not [var best, ..])
            return null;
        var rivals = solutions.FindAll(solution => best.Tests.Count == 0 || solution.Tests.Count > 0);
        return
            rivals.Count == 1
            || (best.Tests.Count > 0 && rivals.TrueForAll(rival => rival.Tests.IsSubsetOf(best.Tests)))
            ? best.Path
            : throw new InputException(
                $"There are several solutions, and none has all the tests. Name those to test, as in coverprune --init {Paths.Relative(folder, best.Path)}:\n  {string.Join("\n  ", rivals.Select(rival => Paths.Relative(folder, rival.Path)))}"
            );
    }
}

using CoverPrune.Platform;

namespace CoverPrune.Measuring.Projects;

/// <summary>Turns the solutions, projects and folders that the user named into the files to build.</summary>
internal static class Targets
{
    public static IReadOnlyList<string> Resolve(IReadOnlyList<string> named, string folder) =>
        [
            .. (named.Count == 0 ? [folder] : named)
                .SelectMany(target => Resolve(Paths.Real(Path.Combine(folder, target))))
                .Distinct(),
        ];

    private static List<string> Resolve(string target)
    {
        if (File.Exists(target))
            return Paths.IsSolution(target) || Paths.IsProject(target) || Traversals.IsOne(target)
                ? [target]
                : throw new InputException(
                    $"{target} is not a solution or a project. To use an existing report, pass it with --load."
                );
        if (!Directory.Exists(target))
            throw new InputException($"There is no solution, project or folder at {target}.");
        var solutions = Directory.EnumerateFiles(target).Where(Paths.IsSolution).Order(StringComparer.Ordinal).ToList();
        // A filter beside its solution is no second solution.
        if (solutions.Exists(solution => !Paths.HasExtension(solution, ".slnf")))
            solutions.RemoveAll(solution => Paths.HasExtension(solution, ".slnf"));
        if (solutions.Count > 1)
            throw new InputException(
                $"There are several solutions in {target}. Name one of them:\n  {string.Join("\n  ", solutions.Select(Path.GetFileName))}"
            );
        var found =
            solutions.Count == 1
                ? solutions
                : [.. Paths.FilesBelow(target, "bin", "obj").Where(Paths.IsProject).Order(StringComparer.Ordinal)];
        return found.Count > 0
            ? found
            : throw new InputException(
                $"There is no solution in {target}, and no project below it. Name one, or pass reports with --load."
            );
    }
}

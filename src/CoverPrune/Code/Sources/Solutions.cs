using CoverPrune.Platform;
using Microsoft.VisualStudio.SolutionPersistence.Model;
using Microsoft.VisualStudio.SolutionPersistence.Serializer;

namespace CoverPrune.Code.Sources;

/// <summary>Which projects a solution lists. MSBuild tells only of those that it builds.</summary>
internal static class Solutions
{
    /// <summary>Those of all solutions in the folder; null if it has none that can be read.</summary>
    public static IEnumerable<string>? ProjectsAt(string folder) =>
        Listed(Directory.EnumerateFiles(folder)) is [_, ..] listed ? listed : null;

    /// <summary>How many projects a target names. One, unless it is a solution that can be read.</summary>
    public static int SizeOf(string target) => Math.Max(1, Listed([target]).Count);

    public static List<string> ProjectsOf(string solution)
    {
        if (!Paths.HasExtension(solution, ".slnf"))
            return Resolve(solution, Read(solution).SolutionProjects.Select(project => project.FilePath));
        var filter = JsonFile.Read(solution).At("solution");
        var whole = Path.GetFullPath(Paths.Slashed(filter.At("path").ToString()), Path.GetDirectoryName(solution)!);
        return Resolve(whole, filter.At("projects").Texts());
    }

    private static List<string> Listed(IEnumerable<string> files)
    {
        try
        {
            return [.. files.Where(Paths.IsSolution).SelectMany(ProjectsOf)];
        }
        catch (InputException)
        {
            return [];
        }
    }

    private static List<string> Resolve(string solution, IEnumerable<string> projects) =>
        [
            .. projects
                .Where(Paths.IsProject)
                .Select(path => Paths.Real(Path.Combine(Path.GetDirectoryName(solution)!, Paths.Slashed(path)))),
        ];

    private static SolutionModel Read(string solution)
    {
        try
        {
            return SolutionSerializers
                .GetSerializerByMoniker(solution)!
                .OpenAsync(solution, CancellationToken.None)
                .GetAwaiter()
                .GetResult();
        }
        catch (Exception error)
            when (error is SolutionException or System.Xml.XmlException or ArgumentException
                || InputException.IsFileError(error)
            )
        {
            throw new InputException($"Cannot read {solution}: {error.Message}", error);
        }
    }
}

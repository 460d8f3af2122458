namespace CoverPrune.Measuring.Projects;

/// <summary>Has MSBuild import a file of ours into each project, with no file of the user's edited.</summary>
internal static class BuildHook
{
    public const string Name = "CustomAfterDirectoryBuildTargets";

    public static string PathOf(string targets) => Path.Combine(AppContext.BaseDirectory, "msbuild", targets);

    /// <summary>As an environment variable and not as a -p: property, it adds to the user's own hooks and overrides none.</summary>
    /// <param name="targets">The name of the file.</param>
    /// <param name="folder">Where it may write.</param>
    public static Dictionary<string, string> Environment(string targets, string folder) =>
        new()
        {
            ["CoverPruneFolder"] = folder,
            [Name] = string.Join(
                ';',
                $"{System.Environment.GetEnvironmentVariable(Name)};{PathOf(targets)}"
                    .Split(';', StringSplitOptions.RemoveEmptyEntries)
                    .Distinct()
            ),
        };
}

using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>What <c>dotnet test</c> takes from a project's launch settings, on the testing platform.</summary>
internal sealed record LaunchProfile(IReadOnlyDictionary<string, string> Variables, string Arguments)
{
    public static readonly LaunchProfile None = new(new Dictionary<string, string>(), "");

    public static LaunchProfile Of(Project project, ILog log)
    {
        string[] names =
        [
            Path.Combine(project.Text("AppDesignerFolder") ?? "", "launchSettings.json"),
            Path.GetFileNameWithoutExtension(project.File) + ".run.json",
        ];
        try
        {
            return names.Select(name => Path.Combine(project.Folder, name)).FirstOrDefault(File.Exists) is { } path
                ? Read(path)
                : None;
        }
        catch (InputException error)
        {
            log.Warn($"The tests run without their launch settings. {error.Message}");
            return None;
        }
    }

    // The first profile that the SDK could start counts, but only one that starts the project applies.
    private static LaunchProfile Read(string path)
    {
        var profile = JsonFile
            .Read(path)
            .At("profiles")
            .Members()
            .FirstOrDefault(other => other.Value.At("commandName").ToString() is "Project" or "Executable")
            .Value;
        return profile.At("commandName").ToString() != "Project"
            ? None
            : new LaunchProfile(
                profile
                    .At("environmentVariables")
                    .Members()
                    .GroupBy(variable => variable.Name)
                    .ToDictionary(
                        same => same.Key,
                        same => Environment.ExpandEnvironmentVariables(same.Last().Value.ToString())
                    ),
                Environment.ExpandEnvironmentVariables(profile.At("commandLineArgs").ToString())
            );
    }
}

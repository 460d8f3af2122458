using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Projects;

/// <summary>What a restore had to go by, and what it wrote.</summary>
/// <param name="Inputs">The files that can tell NuGet anything, as they were before it.</param>
/// <param name="Outputs">NuGet's own files for each project.</param>
/// <param name="Projects">A hash of what MSBuild then said of the projects, with their packages.</param>
internal sealed record Restore(
    Dictionary<string, FileHash> Inputs,
    Dictionary<string, FileHash> Outputs,
    string Projects
);

/// <summary>
/// Lets an incremental run build without a restore, which is a third of a build that has little to do. The files tell
/// beforehand that it would change nothing. The projects' descriptions confirm that afterwards, since a package may also
/// come from an environment variable, or from an import outside the repository.
/// </summary>
internal sealed partial class LastRestore
{
    private static readonly string[] Endings =
    [
        "proj",
        ".props",
        ".targets",
        ".sln",
        ".slnx",
        ".slnf",
        ".rsp",
        ".nupkg",
        "nuget.config",
        "global.json",
        ".lock.json",
    ];

    private readonly Cache cache;
    private readonly string key;
    private readonly Restore? last;
    private readonly Dictionary<string, FileHash> inputs;

    /// <param name="targets">The solutions and projects to build.</param>
    /// <param name="files">Those of the repository, before the build.</param>
    /// <param name="session">The options of this run, and its cache.</param>
    public LastRestore(IReadOnlyList<string> targets, IEnumerable<string> files, TestSession session)
    {
        cache = session.Cache;
        key = cache.Key("restores", [session.Options.Folder, .. targets, .. session.BuildArguments]);
        last = cache.Find(key, RestoreContext.Default.Restore);
        inputs = FileHashes.Of(files.Where(file => Paths.HasExtension(file, Endings)), last?.Inputs ?? []);
    }

    public bool SeemsToHold =>
        last is not null
        && !FileHashes.Changed(last.Inputs, inputs).Any()
        && !FileHashes.Changed(last.Outputs, FileHashes.Of(last.Outputs.Keys, last.Outputs)).Any();

    /// <summary>Whether a build that failed with this output would fail after a restore too.</summary>
    public static bool CannotCure(string output) => SyntaxError().IsMatch(output);

    /// <summary>For the projects of a build without a restore, which is made only if it <see cref="SeemsToHold"/>.</summary>
    public bool Holds(ProjectGraph graph) => last!.Projects == HashOf(graph);

    /// <summary>For the projects of a build with one.</summary>
    public void Keep(ProjectGraph graph)
    {
        var outputs = graph.Projects.SelectMany(project => project.Texts("Restored")).Select(Paths.Slashed).Distinct();
        cache.Put(
            key,
            new Restore(inputs, FileHashes.Of(outputs, last?.Outputs ?? []), HashOf(graph)),
            RestoreContext.Default.Restore
        );
    }

    private static string HashOf(ProjectGraph graph) =>
        Fingerprint.Exact(string.Join('\n', graph.Projects.Select(project => project.Settings)));

    // Such as "; expected". Any other error may come from a package that is missing, or in another version.
    [GeneratedRegex(@"\berror CS(100[1-3]|1010|1022|1026|151[34]|1519|1525)\b")]
    private static partial Regex SyntaxError();
}

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(Restore))]
internal sealed partial class RestoreContext : JsonSerializerContext;

using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Reusing;

/// <param name="Files">The files of the repository that tests may read.</param>
/// <param name="IsUnread">Whether the user says that no test reads the file at this full path.</param>
internal sealed record TestInputs(IReadOnlyList<string> Files, Func<string, bool> IsUnread);

/// <summary>All but the code of methods that tests may depend on. When any of it changes, all tests of a project run.</summary>
internal sealed class Surroundings
{
    private const string RepositoryFile = "a file that is no source";

    private readonly TrackedCode code;
    private readonly TestInputs inputs;
    private readonly Cache cache;
    private readonly Dictionary<string, string> common;
    private readonly string? changedFile;
    private readonly HashSet<string> tracked;

    /// <param name="graph">The projects.</param>
    /// <param name="code">Their assemblies, as far as they could be instrumented.</param>
    /// <param name="inputs">The files that tests may read, as they are before any test runs.</param>
    /// <param name="cache">Keeps checksums.</param>
    public Surroundings(ProjectGraph graph, TrackedCode code, TestInputs inputs, Cache cache)
    {
        (this.code, this.inputs, this.cache) = (code, inputs, cache);
        tracked = [.. code.Assemblies.SelectMany(assembly => assembly.Build.Copies, (_, copy) => copy.Path)];
        var (hash, changed) = HashOf(
            graph.Sources.Root,
            inputs.Files.Except(graph.Projects.SelectMany(project => project.Sources.Concat(project.Pages)))
        );
        changedFile = changed is null ? null : graph.Sources.Relative(changed);
        // A test may load any of these by its path, and nothing would show that it did.
        var untracked = graph.Built.Select(project => project.Output).Where(path => !tracked.Contains(path));
        common = new()
        {
            [RepositoryFile] = hash,
            ["an assembly that cannot be instrumented"] = HashOf("untracked " + graph.Sources.Root, untracked).Hash,
        };
    }

    /// <param name="project">That of the tests.</param>
    /// <param name="settings">All that its runner is told.</param>
    /// <param name="methods">Those that its tests have run.</param>
    /// <param name="readsCode">Its tests inspect IL, and so depend on code that they do not run.</param>
    public Dictionary<string, string> Of(
        Project project,
        string settings,
        IEnumerable<KnownMethod> methods,
        bool readsCode
    )
    {
        var used = methods.Select(method => method.Assembly).ToHashSet();
        var besideTests = code
            .Assemblies.Where(assembly => assembly.Build.IsBesideTests)
            .Select(assembly => assembly.Build.Binary.Name)
            .ToHashSet();
        var all = new Dictionary<string, string>(common)
        {
            ["a setting for the tests"] = Fingerprint.Exact(settings),
            ["the installed .NET"] = Fingerprint.Exact(string.Join('\n', Runtimes(project))),
            ["a package or another file beside the tests"] = HashOf(
                project.OutputFolder,
                Paths.FilesBelow(project.OutputFolder, "TestResults").Where(IsInput)
            ).Hash,
        };
        foreach (
            var same in code
                .Assemblies.Where(assembly =>
                    used.Contains(assembly.Key)
                    || !besideTests.Contains(assembly.Build.Binary.Name)
                    || assembly.Build.Copies.Any(copy => Paths.IsInside(project.OutputFolder, copy.Path))
                )
                .GroupBy(assembly => assembly.Build.Binary.Name)
        )
        {
            if (readsCode)
                all[$"{same.Key}, whose code they inspect,"] = Joined(same, assembly => assembly.Build.Binary.Essence);
            all[$"a declaration, an attribute or a resource of {same.Key}"] = Joined(same, assembly =>
                assembly.Outline.Shape
            );
            all[$"the version of {same.Key} or another of its assembly attributes, such as a build time,"] = Joined(
                same,
                assembly => assembly.Outline.Label
            );
        }
        return all;
    }

    /// <summary>What differs, as a clause. Null if nothing does.</summary>
    public string? Difference(Dictionary<string, string> before, Dictionary<string, string> now) =>
        before.Count == 0 ? "there is no record of them"
        : now
            .Keys.Union(before.Keys)
            .FirstOrDefault(name => before.GetValueOrDefault(name) != now.GetValueOrDefault(name))
            is not { } changed
            ? null
        : changed == RepositoryFile
            ? $"{changedFile ?? changed} changed, which they may read. If none does, list it under \"notTestInputs\""
        : $"{changed} changed";

    private static string Joined(IEnumerable<TrackedAssembly> builds, Func<TrackedAssembly, string> hash) =>
        string.Concat(builds.Select(hash).Order(StringComparer.Ordinal));

    private static IEnumerable<string> Runtimes(Project project) =>
        Path.Combine(project.Text("NetCoreRoot") ?? "", "shared") is var shared && Directory.Exists(shared)
            ? Directory
                .EnumerateDirectories(shared)
                .SelectMany(Directory.EnumerateDirectories)
                .Order(StringComparer.Ordinal)
            : [];

    private bool IsDocumentation(string file) =>
        Paths.HasExtension(file, ".xml") && tracked.Contains(Path.ChangeExtension(file, ".dll"));

    // The PDB and the launcher of an assembly follow from it, and change with each commit.
    private bool IsInput(string file) =>
        !Path.GetFileName(file).Contains(".coverprune", StringComparison.Ordinal)
        && !tracked.Contains(file)
        && !tracked.Contains(file + ".dll")
        && !(IsDocumentation(file) && inputs.IsUnread(file))
        && !(
            Paths.HasExtension(file, ".pdb", ".exe")
            && (
                tracked.Contains(Path.ChangeExtension(file, ".dll"))
                || tracked.Contains(Path.ChangeExtension(file, ".exe"))
            )
        );

    /// <returns>A hash of them all, and the first that differs from when this was last asked.</returns>
    private (string Hash, string? Changed) HashOf(string group, IEnumerable<string> files)
    {
        var key = cache.Key("checksums", group);
        var before = cache.Find(key, RecordsContext.Default.Hashes) ?? [];
        var now = FileHashes.Of(files.Distinct(), before);
        if (now.Count != before.Count || now.Any(file => file.Value != before.GetValueOrDefault(file.Key)))
            cache.Put(key, now, RecordsContext.Default.Hashes);
        return (
            Fingerprint.Exact(
                string.Concat(
                    now.OrderBy(file => file.Key, StringComparer.Ordinal)
                        .Select(file => $"{file.Key}\0{file.Value.Checksum}\0")
                )
            ),
            FileHashes.Changed(before, now).FirstOrDefault()
        );
    }
}

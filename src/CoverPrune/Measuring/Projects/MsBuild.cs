using CoverPrune.Code.Sources;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Projects;

/// <summary>Builds the targets and learns their projects, in one run of MSBuild. No file of the user's is edited.</summary>
/// <param name="targets">As the user named them.</param>
/// <param name="parts">The solutions and projects that they stand for.</param>
/// <param name="session">The options of this run, and its means.</param>
/// <param name="sources">The source root.</param>
/// <param name="scope">A project that it excludes may fail to build, unless a test needs it.</param>
internal sealed class MsBuild(
    IReadOnlyList<string> targets,
    IReadOnlyList<string> parts,
    TestSession session,
    SourceTree sources,
    Scope scope
)
{
    /// <summary>Turns MSBuild's server on or off.</summary>
    public const string ServerVariable = "DOTNET_CLI_USE_MSBUILD_SERVER";

    private const string Describe = "CoverPruneDescribe";
    private const string BuildOne = "CoverPruneBuild";
    private const string DescribeTargets = "Describe.targets";
    private const string Hook = BuildHook.Name;

    // Starting another process of MSBuild takes as long as reading about this many projects.
    private const int ProjectsForOneProcess = 20;

    // Reading is over before MSBuild's code would gain from being optimized. A build would pass these on to the user's tools.
    private static readonly KeyValuePair<string, string>[] QuickStart =
    [
        new("DOTNET_TieredPGO", "0"),
        new("DOTNET_TC_CallCountThreshold", "1000"),
    ];

    private enum Work
    {
        Read,
        Build,
        RestoreAndBuild,
    }

    public bool Builds => !session.Options.NoBuild && !session.Arguments.NoBuild;

    /// <summary>The projects that a build would write to, as far as they can be read before it.</summary>
    public async Task<IEnumerable<Project>> ForeseeAsync(CancellationToken cancellation)
    {
        var folder = NewFolder();
        await CallAsync(targets, parts, Work.Read, folder, cancellation);
        return Read(folder, []).Where(project => project.HasAssembly);
    }

    /// <param name="restore">If given, the restore is left out where that shows it to be needless.</param>
    /// <param name="cancellation">Ends MSBuild.</param>
    public async Task<ProjectGraph> RunAsync(LastRestore? restore, CancellationToken cancellation)
    {
        using var step = session.Log.Step(
            $"{(Builds ? "Building" : "Reading")} {(targets is [var one] ? Path.GetFileName(one) : $"{targets.Count} targets")}"
        );
        if (!Builds)
            return await RunAsync(Work.Read, cancellation);
        try
        {
            if (
                restore is { SeemsToHold: true }
                && await RunAsync(Work.Build, cancellation) is var quick
                && restore.Holds(quick)
            )
                return quick;
        }
        catch (TestFailureException error) when (!LastRestore.CannotCure(error.Failure.Output))
        {
            session.Log.Detail("The build failed without a restore, and is tried with one.");
        }
        var graph = await RunAsync(Work.RestoreAndBuild, cancellation);
        restore?.Keep(graph);
        return graph;
    }

    private async Task<ProjectGraph> RunAsync(Work work, CancellationToken cancellation)
    {
        var folder = NewFolder();
        var result = await CallAsync(targets, parts, work, folder, cancellation);
        var (built, unbuilt) = (
            result,
            Directory.EnumerateFiles(folder, "*.unbuilt").SelectMany(File.ReadLines).Select(Paths.Real).ToList()
        );
        // Projects are described only if none failed that may not. MSBuild fails all the same, so only a second call can tell that the descriptions are complete.
        if (unbuilt.Count > 0 && Directory.EnumerateFiles(folder, "*.project").Any())
            result = await CallAsync(targets, parts, Work.Read, folder = NewFolder(), cancellation);
        if (result.ExitCode != 0)
            throw result.AllText.Contains("MSB4057", StringComparison.Ordinal)
            && result.AllText.Contains(Describe, StringComparison.Ordinal)
                ? new InputException(
                    $"A project replaces {Hook}, through which it would be described. Keep the earlier value:\n  <{Hook}>$({Hook});your.targets</{Hook}>\n{result.AllText}"
                )
                : new TestFailureException(
                    new(
                        Builds ? "The build failed." : "The projects could not be read.",
                        new BuildOutput(result).Errors
                    )
                );

        var described = Read(
            folder,
            Directory.EnumerateFiles(folder, "*.selected").SelectMany(File.ReadLines).ToHashSet()
        );
        List<string> skipped =
        [
            .. parts
                .Where(Paths.IsSolution)
                .SelectMany(Solutions.ProjectsOf)
                .Except(described.Select(project => project.File))
                .Where(File.Exists),
        ];
        var graph = new ProjectGraph(
            [
                .. described
                    .Concat(skipped.Count > 0 ? await DescribeSkippedAsync(skipped, cancellation) : [])
                    .Where(project => project.HasAssembly)
                    .OrderByDescending(project => project.IsSelected)
                    .DistinctBy(project => (project.File, project.Framework))
                    .OrderBy(project => project.File, StringComparer.Ordinal)
                    .ThenBy(project => project.Framework, StringComparer.Ordinal),
            ],
            sources
        );
        foreach (var file in unbuilt)
        {
            if (graph.Projects.Any(project => project.File == file && graph.IsReachedByATest(project)))
                throw new TestFailureException(new("The build failed.", new BuildOutput(built).Errors));
            session.Log.Warn(
                $"{sources.Relative(file)} did not build. It is excluded and no test references it, so the run goes on."
            );
        }
        if (new BuildOutput(built).Warnings is > 0 and var warnings)
            session.Log.Note($"The build gave {Plural.Of(warnings, "warning")}, which -v shows.");
        return graph;
    }

    private string NewFolder() => session.Scratch.Folder(Path.GetRandomFileName());

    private List<Project> Read(string folder, HashSet<string> selected, params string[] facts) =>
        [
            .. Directory
                .EnumerateFiles(folder, "*.project")
                .Select(file => new Project(
                    [.. File.ReadAllText(file).Split(Project.FactSign), .. facts],
                    selected,
                    sources
                )),
        ];

    // One may be skipped because it does not even load on this system. Its folder and its file must then tell.
    private async Task<List<Project>> DescribeSkippedAsync(List<string> skipped, CancellationToken cancellation)
    {
        const string Fact = "Skipped=true";
        var folder = NewFolder();
        await CallAsync(skipped, skipped, Work.Read, folder, cancellation);
        var described = Read(folder, [], Fact);
        return
        [
            .. described,
            .. skipped
                .Except(described.Select(project => project.File))
                .Select(path => new ProjectFile(path))
                .Select(file => new Project(
                    [
                        Fact,
                        $"Project={file.Path}",
                        $"TargetPath={Path.Combine(file.Folder, "bin", file.Assembly)}.dll",
                        $"IsTestProject={file.IsTest}",
                        .. sources.FilesOf(file).Select(path => $"Source={path}"),
                    ],
                    new HashSet<string>(),
                    sources
                )),
        ];
    }

    private IEnumerable<string> Excluded() =>
        parts
            .SelectMany(part => Paths.IsSolution(part) ? Solutions.ProjectsOf(part) : [part])
            .Where(path => File.Exists(path) && scope.Excludes(new ProjectFile(path).Assembly, path));

    private Task<ProcessResult> CallAsync(
        IReadOnlyList<string> restored,
        IReadOnlyList<string> called,
        Work work,
        string folder,
        CancellationToken cancellation
    )
    {
        var build = work != Work.Read;
        var optional =
            build && scope.HasExclusions
                ? string.Concat(Excluded().Select(path => $"|{path.ToUpperInvariant()}|"))
                : "";
        string[] arguments =
        [
            "build",
            restored is [var only] && !Traversals.IsOne(only)
                ? only
                : session.Scratch.Write("All.proj", Traversals.Over(restored, called, "Build", BuildOne, Describe)),
            build
                ? $"-t:{(session.Arguments.Framework is null && optional.Length == 0 ? "Build" : BuildOne)};{Describe}"
                : $"-t:{Describe}",
            .. work == Work.RestoreAndBuild ? Array.Empty<string>() : ["--no-restore"],
            .. build || called.Sum(Solutions.SizeOf) > ProjectsForOneProcess ? Array.Empty<string>() : ["-m:1"],
            "--verbosity",
            "quiet",
            "-tl:off",
            build ? "-clp:NoSummary" : "-clp:ErrorsOnly",
            .. session.BuildArguments,
        ];
        var call = new ProcessCall("dotnet", arguments, session.Options.Folder).With([
            .. build ? [] : QuickStart.Where(variable => Environment.GetEnvironmentVariable(variable.Key) is null),
            // On the testing platform, the user's are for the tests alone.
            .. session.PlatformIsSet ? [] : session.Arguments.Variables,
            .. BuildHook.Environment(DescribeTargets, folder),
            new("CoverPruneFramework", session.Arguments.Framework ?? ""),
            new("CoverPruneOptional", optional),
            new("CoverPruneIncremental", $"{session.Options.IsIncremental}"),
            new("CustomBeforeMicrosoftCommonCrossTargetingTargets", BuildHook.PathOf(DescribeTargets)),
        ]);
        return session.DotnetAsync(
            session.Options.UsesBuildServer ? call.With([new(ServerVariable, "1")]) : call,
            cancellation
        );
    }
}

using System.Xml.Linq;
using CoverPrune.Code.Sources;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Projects;

/// <summary>Builds the targets and learns their projects, in one run of MSBuild. No file of the user's is edited.</summary>
internal sealed class MsBuild(TestSession session, SourceTree sources)
{
    private const string Describe = "CoverPruneDescribe";
    private const string BuildOne = "CoverPruneBuild";
    private const string DescribeTargets = "Describe.targets";
    private const string Hook = BuildHook.Name;

    // Starting another process of MSBuild takes as long as reading about this many projects.
    private const int ProjectsForOneProcess = 20;

    public bool Builds => !session.Options.NoBuild && !session.Arguments.NoBuild;

    /// <summary>The projects that a build would write to, as far as they can be read before it.</summary>
    public async Task<IEnumerable<Project>> ForeseeAsync(IReadOnlyList<string> targets, CancellationToken cancellation)
    {
        var folder = session.Scratch.Folder("foreseen");
        await CallAsync(targets, build: false, folder, cancellation);
        return Read(folder, []).Where(project => project.HasAssembly);
    }

    public async Task<IReadOnlyList<Project>> RunAsync(IReadOnlyList<string> targets, CancellationToken cancellation)
    {
        var build = Builds;
        using var step = session.Log.Step(
            $"{(build ? "Building" : "Reading")} {(targets is [var one] ? Path.GetFileName(one) : $"{targets.Count} targets")}"
        );
        var folder = session.Scratch.Path;
        var result = await CallAsync(targets, build, folder, cancellation);
        if (result.ExitCode != 0)
            throw result.AllText.Contains("MSB4057", StringComparison.Ordinal)
            && result.AllText.Contains(Describe, StringComparison.Ordinal)
                ? new InputException(
                    $"A project replaces {Hook}, through which it would be described. Keep the earlier value:\n  <{Hook}>$({Hook});your.targets</{Hook}>\n{result.AllText}"
                )
                : new TestFailureException(
                    new(build ? "The build failed." : "The projects could not be read.", result.AllText)
                );

        var described = Read(
            folder,
            Directory.EnumerateFiles(folder, "*.selected").SelectMany(File.ReadLines).ToHashSet()
        );
        List<string> skipped =
        [
            .. targets
                .Where(Paths.IsSolution)
                .SelectMany(Solutions.ProjectsOf)
                .Except(described.Select(project => project.File))
                .Where(File.Exists),
        ];
        return
        [
            .. described
                .Concat(skipped.Count > 0 ? await DescribeSkippedAsync(skipped, cancellation) : [])
                .Where(project => project.HasAssembly)
                .OrderByDescending(project => project.IsSelected)
                .DistinctBy(project => (project.File, project.Framework))
                .OrderBy(project => project.File, StringComparer.Ordinal)
                .ThenBy(project => project.Framework, StringComparer.Ordinal),
        ];
    }

    private List<Project> Read(string folder, HashSet<string> selected, params string[] facts) =>
        [
            .. Directory
                .EnumerateFiles(folder, "*.project")
                .Select(file => new Project([.. File.ReadAllLines(file), .. facts], selected, sources)),
        ];

    // One may be skipped because it does not even load on this system. Its folder and its file must then tell.
    private async Task<List<Project>> DescribeSkippedAsync(List<string> skipped, CancellationToken cancellation)
    {
        const string Fact = "Skipped=true";
        var folder = session.Scratch.Folder("skipped");
        await CallAsync(skipped, build: false, folder, cancellation);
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

    private Task<ProcessResult> CallAsync(
        IReadOnlyList<string> targets,
        bool build,
        string folder,
        CancellationToken cancellation
    )
    {
        string[] arguments =
        [
            "build",
            targets is [var only] ? only : session.Scratch.Write("All.proj", Traversal(targets)),
            build ? $"-t:{(session.Arguments.Framework is null ? "Build" : BuildOne)};{Describe}" : $"-t:{Describe}",
            .. build ? Array.Empty<string>() : ["--no-restore"],
            .. build || targets.Sum(Solutions.SizeOf) > ProjectsForOneProcess ? Array.Empty<string>() : ["-m:1"],
            .. session.Options.Configuration is { } configuration
                ? ["--configuration", configuration]
                : Array.Empty<string>(),
            "--verbosity",
            "quiet",
            "-tl:off",
            "-clp:ErrorsOnly",
            .. session.Arguments.Build,
        ];
        var call = new ProcessCall("dotnet", arguments, session.Options.Folder).With([
            // On the testing platform, the user's are for the tests alone.
            .. session.PlatformIsSet ? [] : session.Arguments.Variables,
            .. BuildHook.Environment(DescribeTargets, folder),
            new("CoverPruneFramework", session.Arguments.Framework ?? ""),
            new("CustomBeforeMicrosoftCommonCrossTargetingTargets", BuildHook.PathOf(DescribeTargets)),
        ]);
        return session.DotnetAsync(call, cancellation);
    }

    // Restores run one after another, because projects with a reference in common would write the same files.
    private static string Traversal(IReadOnlyList<string> targets) =>
        new XElement(
            "Project",
            new XElement(
                "ItemGroup",
                targets.Select(target => new XElement("Part", new XAttribute("Include", Escaped(target))))
            ),
            new[] { "Restore", "Build", BuildOne, Describe }.Select(name => new XElement(
                "Target",
                new XAttribute("Name", name),
                new XElement(
                    "MSBuild",
                    new XAttribute("Projects", "@(Part)"),
                    new XAttribute("Targets", name),
                    new XAttribute("BuildInParallel", name != "Restore")
                )
            ))
        ).ToString();

    private static string Escaped(string path) =>
        string.Concat(path.Select(letter => "%$@';?*".Contains(letter) ? $"%{(int)letter:X2}" : letter.ToString()));
}

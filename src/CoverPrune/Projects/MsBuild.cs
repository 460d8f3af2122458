using System.Xml.Linq;
using CoverPrune.Platform;

namespace CoverPrune.Projects;

/// <summary>Builds the targets and learns their projects, in one run of MSBuild. No file of the user's is edited.</summary>
internal sealed class MsBuild(TestSession session)
{
    private const string Describe = "CoverPruneDescribe";
    private const string DescribeTargets = "Describe.targets";
    private const string Hook = BuildHook.Name;

    public async Task<IReadOnlyList<Project>> RunAsync(IReadOnlyList<string> targets, CancellationToken cancellation)
    {
        var (options, scratch) = (session.Options, session.Scratch);
        var build = !options.NoBuild && !session.Arguments.NoBuild;
        using var step = session.Log.Step(
            $"{(build ? "Building" : "Reading")} {(targets is [var one] ? Path.GetFileName(one) : $"{targets.Count} targets")}"
        );
        string[] arguments =
        [
            "build",
            targets is [var only] ? only : scratch.Write("All.proj", Traversal(targets)),
            build ? $"-t:Build;{Describe}" : $"-t:{Describe}",
            .. build ? Array.Empty<string>() : ["--no-restore"],
            .. options.Configuration is { } configuration ? ["--configuration", configuration] : Array.Empty<string>(),
            "--verbosity",
            "quiet",
            "-tl:off",
            "-clp:ErrorsOnly",
            .. session.Arguments.Build,
        ];
        var environment = BuildHook.Environment(DescribeTargets);
        environment["CoverPruneFolder"] = scratch.Path;
        environment["CustomBeforeMicrosoftCommonCrossTargetingTargets"] = BuildHook.PathOf(DescribeTargets);
        var result = await session.DotnetAsync(
            new ProcessCall("dotnet", arguments, options.Folder) { Environment = environment },
            cancellation
        );
        if (result.ExitCode == 0)
            return Read(scratch.Path);
        if (
            result.AllText.Contains("MSB4057", StringComparison.Ordinal)
            && result.AllText.Contains(Describe, StringComparison.Ordinal)
        )
            throw new InputException(
                $"A project replaces {Hook}, through which it would be described. Keep the earlier value:\n  <{Hook}>$({Hook});your.targets</{Hook}>\n{result.AllText}"
            );
        throw new TestFailureException(build ? "The build failed." : "The projects could not be read.", result.AllText);
    }

    private static List<Project> Read(string folder)
    {
        var selected = Directory.EnumerateFiles(folder, "*.selected").SelectMany(File.ReadLines).ToHashSet();
        return
        [
            .. Directory
                .EnumerateFiles(folder, "*.project")
                .Select(file => new Project(File.ReadAllLines(file), selected))
                .Where(project => Paths.HasExtension(project.Output, ".dll", ".exe"))
                .OrderByDescending(project => project.IsSelected)
                .DistinctBy(project => (project.File, project.Framework))
                .OrderBy(project => project.File, StringComparer.Ordinal)
                .ThenBy(project => project.Framework, StringComparer.Ordinal),
        ];
    }

    // Restores run one after another, because projects with a reference in common would write the same files.
    private static string Traversal(IReadOnlyList<string> targets) =>
        new XElement(
            "Project",
            new XElement(
                "ItemGroup",
                targets.Select(target => new XElement("Part", new XAttribute("Include", Escaped(target))))
            ),
            new[] { "Restore", "Build", Describe }.Select(name => new XElement(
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

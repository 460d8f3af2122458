using System.Text.Json;
using System.Xml.Linq;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Projects;

/// <summary>Projects that only list other projects: the user's, such as <c>dirs.proj</c>, and ours for several targets.</summary>
internal static class Traversals
{
    public static bool IsOne(string path) => Paths.HasExtension(path, ".proj");

    /// <summary>The targets, with each traversal project replaced by the projects that <c>dotnet test</c> would reach through it.</summary>
    public static async Task<List<string>> PartsOfAsync(
        IEnumerable<string> targets,
        TestSession session,
        CancellationToken cancellation
    )
    {
        var (seen, parts) = (new HashSet<string>(), new List<string>());
        for (var pending = new Queue<string>(targets); pending.TryDequeue(out var target); )
        {
            if (!seen.Add(target))
                continue;
            if (!IsOne(target))
                parts.Add(target);
            foreach (var part in IsOne(target) ? await ListedAsync(target, session, cancellation) : [])
                pending.Enqueue(part);
        }
        return parts;
    }

    /// <summary>
    /// One that restores the targets and passes these calls on to their parts. Restores run one after another, because
    /// projects with a reference in common would write the same files.
    /// </summary>
    public static string Over(IEnumerable<string> targets, IEnumerable<string> parts, params string[] calls) =>
        new XElement("Project", Target("Restore", targets), calls.Select(call => Target(call, parts))).ToString();

    private static XElement Target(string name, IEnumerable<string> projects) =>
        new(
            "Target",
            new XAttribute("Name", name),
            new XElement(
                "MSBuild",
                new XAttribute("Projects", string.Join(';', projects.Select(Escaped))),
                new XAttribute("Targets", name),
                new XAttribute("BuildInParallel", name != "Restore")
            )
        );

    private static string Escaped(string path) =>
        string.Concat(path.Select(letter => "%$@';?*".Contains(letter) ? $"%{(int)letter:X2}" : letter.ToString()));

    private static async Task<IEnumerable<string>> ListedAsync(
        string traversal,
        TestSession session,
        CancellationToken cancellation
    )
    {
        var result = await session.DotnetAsync(
            new ProcessCall(
                "dotnet",
                ["build", traversal, "--no-restore", "-getItem:ProjectReference", .. session.BuildArguments],
                session.Options.Folder
            ),
            cancellation
        );
        // Warnings may come before the list.
        if (result.ExitCode != 0 || result.Output.IndexOf('{', StringComparison.Ordinal) is not (>= 0 and var start))
            throw new TestFailureException(new($"{traversal} could not be read.", result.AllText));
        return
            JsonFile
                .Read(session.Scratch.Write("listed.json", result.Output[start..]))
                .At("Items")
                .At("ProjectReference")
                is { ValueKind: JsonValueKind.Array } items
            && items
                .EnumerateArray()
                .Where(item => !"false".Equals(item.At("Test").ToString(), StringComparison.OrdinalIgnoreCase))
                .Select(item => Paths.Real(item.At("FullPath").ToString()))
                .ToList()
                is [_, ..] listed
            ? listed
            : throw new InputException(
                $"{traversal} lists no project to test. A traversal project names them in ProjectReference items."
            );
    }
}

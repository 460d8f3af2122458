using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Accounting;
using CoverPrune.Measuring.Projects;
using CoverPrune.Model;

namespace CoverPrune.Measuring.Running;

/// <summary>Finds the code of a project that only frameworks without tests compile.</summary>
internal sealed class OtherFrameworks
{
    private readonly Dictionary<Project, Binary?> untested;
    private readonly List<Build> seen;
    private readonly AccountWriter writer;
    private readonly SourceTree sources;
    private readonly Func<Binary?, Build?> buildOf;
    private readonly ReadMarkers readMarkers;

    public OtherFrameworks(
        Dictionary<Project, Binary?> frameworks,
        List<Build> seen,
        AccountWriter writer,
        Func<Binary?, Build?> buildOf,
        ReadMarkers readMarkers
    )
    {
        (this.seen, this.writer, sources, this.buildOf, this.readMarkers) = (
            seen,
            writer,
            seen[0].Locator.Sources,
            buildOf,
            readMarkers
        );
        untested = frameworks
            .Where(own => frameworks.Count > 1 && !seen.Exists(build => build.Binary.Id == own.Value?.Id))
            .ToDictionary();
        // The tests may have a copy that was built with other properties, and so has another id.
        Tested = untested.Count < frameworks.Count ? [.. frameworks.Keys.Except(untested.Keys)] : [.. frameworks.Keys];
    }

    public IReadOnlyList<Project> Tested { get; }

    public IEnumerable<Account> In(string path)
    {
        var compiling = untested.Keys.Where(project => project.Sources.Contains(sources.Full(path))).ToList();
        if (compiling.Count == 0 || sources.Find(path) is not { } file)
            yield break;
        var builds = seen.FindAll(build => build.DocumentOf(path) is not null);
        if (
            builds.Count > 0
                ? !file.Content.Contains("#if", StringComparison.OrdinalIgnoreCase)
                : Tested.Any(project => project.Sources.Contains(file.Path))
        )
            yield break;

        var own = compiling.ToDictionary(
            project => project,
            project => file.IsCSharp ? OwnLines(project, file, builds) : InPdb(project, path, builds)
        );
        var markers = own.Values.SelectMany(code => code.Marked.Values).ToList();
        if (markers.Count > 0)
            yield return writer.Marked(path, markers);
        foreach (var (project, code) in own.Where(item => item.Value.Unmarked.Count > 0))
            yield return writer.Of(
                path,
                FileState.OtherFramework,
                Account.OnlyIn(project.Framework),
                code.Unmarked
            ) with
            {
                Framework = project.Framework,
            };
    }

    private CodeLines OwnLines(Project project, SourceFile file, List<Build> builds)
    {
        var code = CodeLines.Of(file, project.Defines, readMarkers);
        var shared = builds.SelectMany(build => CodeLines.Of(file, build.Defines ?? [], readMarkers).All).ToHashSet();
        return new CodeLines(
            code.Unmarked.Except(shared).ToHashSet(),
            code.Marked.Where(line => !shared.Contains(line.Key)).ToDictionary()
        );
    }

    // Other languages are not parsed. Without a build of the framework, any line may be its own.
    private CodeLines InPdb(Project project, string path, List<Build> builds)
    {
        var lines = buildOf(untested[project])?.LinesIn(path)
            ?? Enumerable.Range(1, sources.Find(path)!.Text.Lines.Count);
        return new CodeLines(
            lines.Except(builds.SelectMany(build => build.LinesIn(path))).ToHashSet(),
            new Dictionary<int, int>()
        );
    }
}

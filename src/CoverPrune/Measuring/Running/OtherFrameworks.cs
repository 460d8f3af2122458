using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Accounting;
using CoverPrune.Measuring.Projects;
using CoverPrune.Model;

namespace CoverPrune.Measuring.Running;

/// <summary>Finds the code of a project that only frameworks without tests compile.</summary>
internal sealed class OtherFrameworks
{
    private readonly List<Project> untested;
    private readonly List<Build> seen;
    private readonly AccountWriter writer;
    private readonly SourceTree sources;
    private readonly ReadMarkers readMarkers;

    public OtherFrameworks(
        List<Project> frameworks,
        List<Build> seen,
        AccountWriter writer,
        SourceTree sources,
        ReadMarkers readMarkers
    )
    {
        (this.seen, this.writer, this.sources, this.readMarkers) = (seen, writer, sources, readMarkers);
        var tested = frameworks.FindAll(project =>
            frameworks.Count == 1
            || Binary.Read(project.Output)?.Id is var id && seen.Exists(build => build.Binary.Id == id)
        );
        untested = [.. frameworks.Except(tested)];
        // The tests may have a copy that was built with other properties, and so has another id.
        Tested = tested.Count > 0 ? tested : frameworks;
    }

    public IReadOnlyList<Project> Tested { get; }

    public IEnumerable<Account> In(string path)
    {
        var compiling = untested.FindAll(project => project.Sources.Contains(sources.Full(path)));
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
        var lines = Binary.Read(project.Output) is { Symbols: not null } binary
            ? new BuildIndex(seen[0].Locator, [(project.Output, binary)]).Of(binary)!.LinesIn(path)
            : Enumerable.Range(1, sources.Find(path)!.Text.Lines.Count);
        return new CodeLines(
            lines.Except(builds.SelectMany(build => build.LinesIn(path))).ToHashSet(),
            new Dictionary<int, int>()
        );
    }
}

using CoverPrune.Code.Sources;
using CoverPrune.Model;

namespace CoverPrune.Measuring.Projects;

/// <summary>The projects of the targets, and how they reference each other.</summary>
internal sealed class ProjectGraph(IReadOnlyList<Project> projects, SourceTree sources)
{
    private readonly ILookup<string, Project> byFile = projects.ToLookup(project => project.File);

    private readonly HashSet<string> referenced = [.. projects.SelectMany(project => project.References)];

    public SourceTree Sources => sources;

    public IReadOnlyList<Project> Projects => projects;

    public IEnumerable<Project> Tests => projects.Where(project => project.IsTest && project.IsSelected);

    public IEnumerable<Project> Code => projects.Where(project => !project.IsTest);

    public IEnumerable<Project> Built => projects.Where(project => Directory.Exists(project.OutputFolder));

    private HashSet<Project> Tested => field ??= Reachable(Tests);

    public bool IsReferenced(Project project) => referenced.Contains(project.File);

    public bool IsReachedByATest(Project project) => Tested.Contains(project);

    /// <summary>Test projects are dealt out in the order of their paths, each with all its frameworks.</summary>
    public List<Project> InShard(IEnumerable<Project> tests, Shard shard) =>
        [
            .. tests
                .GroupBy(test => sources.Relative(test.File))
                .OrderBy(test => test.Key, StringComparer.Ordinal)
                .Where((_, index) => index % shard.Count == shard.Index - 1)
                .SelectMany(test => test),
        ];

    /// <summary>Equal on two machines if they built the same projects from the same text.</summary>
    public string Fingerprint() =>
        Platform.Fingerprint.Of(
            string.Join(
                '\n',
                projects
                    .SelectMany(project => project.Sources.Append(project.File))
                    .Select(sources.Relative)
                    .Where(sources.IsOwn)
                    .Distinct()
                    .Order(StringComparer.Ordinal)
                    .Select(path => $"{path} {Platform.Fingerprint.Of(sources.Find(path)?.Content ?? "")}")
            )
        );

    /// <summary>These projects, and those that they reference, however deep.</summary>
    public HashSet<Project> Reachable(params IEnumerable<Project> start)
    {
        var reached = start.ToHashSet();
        for (var pending = new Queue<Project>(reached); pending.TryDequeue(out var project); )
        {
            foreach (var other in project.References.SelectMany(file => byFile[file]).Where(reached.Add))
                pending.Enqueue(other);
        }
        return reached;
    }
}

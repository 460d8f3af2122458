using CoverPrune.Code.Sources;
using CoverPrune.Platform;

namespace CoverPrune.Gating.Gaps.Baselines;

/// <summary>The types that today's sources declare. The files are read only when something asks.</summary>
internal sealed class Declarations(
    IReadOnlyCollection<string> measured,
    SourceTree sources,
    Func<string, SourceOutline> outlineOf,
    CancellationToken cancellation
)
{
    public IReadOnlyList<DeclaredType> Types =>
        field ??= [
            .. Workers
                .Map(
                    Files,
                    path => outlineOf(path).Root is { } root ? DeclaredType.In(path, root).ToList() : [],
                    cancellation
                )
                .SelectMany(types => types),
        ];

    private ILookup<(string Path, string Member), DeclaredMember> ByName =>
        field ??= Types
            .SelectMany(type => type.Members, (type, member) => (type, member))
            .ToLookup(own => (own.type.Path, DeclaredType.FullName(own.type.Name, own.member.Name)), own => own.member);

    /// <summary>The overloads of the member that a gap is in.</summary>
    public IEnumerable<DeclaredMember> Of(GapKey gap) => ByName[(gap.Path, gap.Member)];

    /// <summary>False for a file that may declare more than <see cref="Types"/> has.</summary>
    public bool Knows(string path) => Read.Contains(path) || !File.Exists(sources.Full(path));

    private List<string> Files => field ??= FindFiles();

    private HashSet<string> Read => field ??= [.. Files.Where(path => outlineOf(path).Root is not null)];

    /// <summary>
    /// What a baseline must note to follow these gaps through a rename: the types that they are in or mention, and the
    /// bare names of those that could be mistaken for one of them.
    /// </summary>
    public List<NotedType> Around(IReadOnlyCollection<GapKey> gaps)
    {
        if (gaps.Count == 0)
            return [];
        var words = gaps.SelectMany(gap => GapText.WordsOf($"{gap.Member} {gap.Text}")).ToHashSet();
        var names = Types
            .Where(type =>
                words.Contains(type.Name.Split('.')[^1]) || type.Members.Any(member => words.Contains(member.Name))
            )
            .Select(type => type.Name)
            .ToHashSet();
        var isNeeded = Workers.Map(Types, type => type.Noted, cancellation).ToLookup(type => names.Contains(type.Name));
        var holders = isNeeded[false]
            .SelectMany(type => type.Members.DistinctBy(member => member.Hash), (type, member) => (type, member.Hash))
            .ToLookup(own => own.Hash, own => own.type);
        var twins = isNeeded[true]
            .SelectMany(type =>
                type.Members.SelectMany(member => holders[member.Hash])
                    .CountBy(other => other)
                    .Where(shared => Renames.IsMostOf(type, shared.Value))
            )
            .Select(twin => twin.Key)
            .Distinct();
        return [.. isNeeded[true], .. twins.Select(twin => twin with { Members = [] })];
    }

    // Interfaces and enums have no lines, so their files, and projects of nothing else, are not among the measured.
    private List<string> FindFiles()
    {
        var projects = measured.Select(sources.ProjectOf).OfType<ProjectFile>().Distinct().ToList();
        var referenced = projects.SelectMany(project => project.References).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return
        [
            .. Paths
                .FilesBelow(sources.Root, "bin", "obj")
                .Where(path =>
                    SourceFile.IsPlainCSharp(path)
                    && sources.ProjectOf(path) is { } project
                    && (projects.Contains(project) || referenced.Contains(Path.GetFileName(project.Path)))
                )
                .Select(sources.Relative)
                .Union(measured)
                .Order(StringComparer.Ordinal),
        ];
    }
}

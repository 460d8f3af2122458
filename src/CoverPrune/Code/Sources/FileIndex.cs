using CoverPrune.Platform;

namespace CoverPrune.Code.Sources;

/// <summary>The local files that end like a reported path, in the most <c>SharedParts</c>.</summary>
internal sealed record SuffixMatch(string Reported, IReadOnlyList<string> Files, int SharedParts);

/// <summary>The files under the source root by name, listed when first needed.</summary>
internal sealed class FileIndex(string root)
{
    private readonly Lazy<ILookup<string, string>> byName = new(() =>
        Paths.FilesBelow(root, "obj").ToLookup(path => Path.GetFileName(path), StringComparer.OrdinalIgnoreCase)
    );

    public IEnumerable<string> All => byName.Value.SelectMany(files => files);

    public IEnumerable<string> Named(string name) => byName.Value[name].Order(StringComparer.Ordinal);

    public SuffixMatch Closest(string reported)
    {
        var parts = reported.Split('/');
        var best = Named(parts[^1])
            .GroupBy(file => Score(parts, Paths.Relative(root, file).Split('/')))
            .MaxBy(files => files.Key);
        return new SuffixMatch(reported, [.. best ?? Enumerable.Empty<string>()], best?.Key.Shared ?? 0);
    }

    // Windows reports may differ in case, so case only settles a tie.
    private static (int Shared, int SharedInCase) Score(string[] reported, string[] local)
    {
        var pairs = Enumerable.Reverse(reported).Zip(Enumerable.Reverse(local)).ToList();
        return (
            pairs.TakeWhile(pair => pair.First.Equals(pair.Second, StringComparison.OrdinalIgnoreCase)).Count(),
            pairs.TakeWhile(pair => pair.First == pair.Second).Count()
        );
    }
}

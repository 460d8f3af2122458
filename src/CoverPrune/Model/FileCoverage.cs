namespace CoverPrune.Model;

/// <summary>One file's lines by their numbers.</summary>
internal sealed record FileCoverage(IReadOnlyDictionary<int, Line> Lines)
{
    public const int MaxLineNumber = 16_000_000;

    public IReadOnlyCollection<Marker> Markers { get; init; } = [];

    /// <summary>The same lines, each as the function gives it. The markers are left out.</summary>
    public FileCoverage Map(Func<int, Line, Line> change) =>
        new(Lines.ToDictionary(line => line.Key, line => change(line.Key, line.Value)));

    /// <param name="because">Why the lines that never ran stay, if that is known.</param>
    public FileCoverage WithoutVerdicts(string? because = null) =>
        Map(
            (_, line) =>
                line with
                {
                    Verdict = null,
                    KeptBecause = line.Hits == 0 ? because : null,
                    Branches = [.. line.Branches.Select(layout => layout.WithVerdicts(_ => []))],
                }
        );
}

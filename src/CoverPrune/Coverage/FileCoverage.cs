namespace CoverPrune.Coverage;

internal sealed class FileCoverage
{
    public const int MaxLineNumber = 16_000_000;

    public Dictionary<int, Line> Lines { get; } = [];

    public HashSet<Marker> Markers { get; } = [];

    /// <summary>Takes over the other file's lines; it must not be used afterwards.</summary>
    public void Add(FileCoverage other)
    {
        foreach (var (number, line) in other.Lines)
        {
            if (!Lines.TryAdd(number, line))
                Lines[number].Add(line);
        }
        Markers.UnionWith(other.Markers);
    }

    public void ForgetVerdicts()
    {
        Markers.Clear();
        foreach (var line in Lines.Values)
        {
            (line.Verdict, line.KeptBecause) = (null, null);
            line.Branches = [.. line.Branches.Select(set => set.WithVerdicts(_ => []))];
        }
    }
}

namespace CoverPrune.Benchmarks.Replays;

/// <summary>Holds incremental runs against full ones. What differs between full runs too is not held against them.</summary>
internal sealed class Comparisons
{
    /// <summary>How many more full runs are made to learn whether something varies by itself.</summary>
    private const int Repeats = 2;

    private int count;
    private int different;
    private int varying;

    /// <param name="title">What has changed.</param>
    /// <param name="incremental">The run to check.</param>
    /// <param name="full">The one that it must equal.</param>
    /// <param name="again">Makes another full run.</param>
    public void Add(string title, Verdict incremental, Verdict full, Func<Verdict> again)
    {
        count++;
        Console.WriteLine(
            $"  {title}: exit {full.ExitCode}, {incremental.Seconds:0.0} s against {full.Seconds:0.0} s. {incremental.Choice}"
        );
        var (lines, endsAlike) = (incremental.LinesUnlike(full).ToList(), incremental.ExitCode == full.ExitCode);
        if (endsAlike && lines.Count == 0)
            return;
        Console.WriteLine($"    It ended with {incremental.ExitCode}, and {lines.Count} lines differ.");
        for (var repeat = 0; repeat < Repeats && (!endsAlike || lines.Count > 0); repeat++)
        {
            var other = again();
            endsAlike |= incremental.ExitCode == other.ExitCode;
            lines = [.. lines.Intersect(incremental.LinesUnlike(other))];
        }
        if (endsAlike && lines.Count == 0)
        {
            varying++;
            Console.WriteLine("    Full runs differ from each other in the same way.");
            return;
        }
        different++;
        foreach (var line in lines.Take(5))
            Console.WriteLine(
                $"    DIFFERENT {line.Path}:{line.Number}\n      {incremental.Lines.GetValueOrDefault(line)?.ToJsonString()}\n      {full.Lines.GetValueOrDefault(line)?.ToJsonString()}"
            );
    }

    /// <summary>Fails if any run differed.</summary>
    public void Close()
    {
        Console.WriteLine(
            $"  => {different} of {count} differ from a full run. In {varying} more, full runs vary by themselves."
        );
        if (different > 0)
            throw new WorkFailedException("An incremental run did not equal a full one.");
    }
}

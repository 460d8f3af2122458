namespace CoverPrune.Benchmarks;

/// <summary>A solution or test project that you name, and have built.</summary>
internal static class YourRepository
{
    // With 5, the ratios of a suite that takes seconds differ by a quarter from one sitting to the next.
    private const int Rounds = 15;

    public static void Run(Bench bench, string target)
    {
        var ways = WaysFor(bench, target);
        var portable = bench.InstallOurs("portable", "-p:PublishReadyToRun=false");
        var timings = Bench.Compare(
            Rounds,
            ways.Again,
            ways.First,
            ways.Microsofts,
            ways.Plain,
            ways.FirstOf("coverprune, portable, first run", portable)
        );
        Bench.Judge("time against Microsoft's", timings[0].Seconds / timings[2].Seconds, 0.8);
        Bench.Judge("time against dotnet test", timings[0].Seconds / timings[3].Seconds, 1.2);
        Bench.Judge("a first run against Microsoft's", timings[1].Seconds / timings[2].Seconds, 0.85);
        Bench.Judge("native code against portable", timings[1].Seconds / timings[4].Seconds, 0.9);
    }

    /// <summary>For a suite that takes minutes, in which the probes are all that matters. It times no first runs.</summary>
    public static void RunCached(Bench bench, string target, int rounds)
    {
        var ways = WaysFor(bench, target);
        var timings = Bench.Compare(rounds, ways.Again, ways.Microsofts, ways.Plain);
        Bench.Judge("time against Microsoft's", timings[0].Seconds / timings[1].Seconds, 1);
        Bench.Judge("time against dotnet test", timings[0].Seconds / timings[2].Seconds, 1.25);
    }

    private static Contenders WaysFor(Bench bench, string target)
    {
        Console.WriteLine(Path.GetFileName(target));
        var folder = Path.GetDirectoryName(target)!;
        // Its true totals are not known, but no run may differ from one that starts with nothing.
        var first = new Contenders(bench, folder, target).First;
        var totals = Bench
            .Execute(folder, first.Commands[0])
            .Output.Split('\n', StringSplitOptions.TrimEntries)
            .Where(line => line.Contains(" coverage: ", StringComparison.Ordinal))
            .ToArray();
        Console.WriteLine($"  {totals.Aggregate((lines, branches) => $"{lines} {branches}")}");
        return new Contenders(bench, folder, target) { Totals = totals };
    }
}

namespace CoverPrune.Benchmarks;

/// <summary>A solution or test project that you name, and have built.</summary>
internal static class YourRepository
{
    public static void Run(Bench bench, string target)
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

        var ways = new Contenders(bench, folder, target) { Totals = totals };
        var portable = bench.InstallOurs("portable", "-p:PublishReadyToRun=false");
        var timings = Bench.Compare(
            5,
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
}

namespace CoverPrune.Benchmarks;

/// <summary>Loading, merging, pruning and writing.</summary>
internal static class Merging
{
    public static void AgainstPeers(Bench bench)
    {
        foreach (var mixed in new[] { false, true })
        {
            var ours = Load(bench, mixed ? "mixed" : "plain", sources: 1000, reports: 10, mixed);
            var size =
                Directory.GetFiles(Path.Combine(ours.Folder, "reports")).Sum(file => new FileInfo(file).Length)
                / 1_000_000;
            Console.WriteLine(
                $"10 reports of 200,000 lines, {size} MB; {(mixed ? "exits of every kind" : "guards that throw")}"
            );
            var timings = Bench.Compare(
                3,
                ours,
                new Work(
                    "dotnet-coverage merge",
                    ours.Folder,
                    [
                        bench["tools/dotnet-coverage"],
                        "merge",
                        "--output",
                        "peer.xml",
                        "--output-format",
                        "cobertura",
                        .. Directory.GetFiles(Path.Combine(ours.Folder, "reports")),
                    ]
                ),
                new Work(
                    "ReportGenerator",
                    ours.Folder,
                    [
                        bench["tools/reportgenerator"],
                        "-reports:reports/*.xml",
                        "-targetdir:peer",
                        "-reporttypes:Cobertura",
                        "-verbosity:Error",
                    ]
                )
            );
            Bench.Judge(
                "time against the faster peer",
                timings[0].Seconds / Math.Min(timings[1].Seconds, timings[2].Seconds),
                mixed ? 0.4 : 0.25
            );
            if (!mixed)
                Bench.Judge(
                    "the same in the worst round",
                    timings[0]
                        .Rounds.Select(
                            (ours, round) => ours / Math.Min(timings[1].Rounds[round], timings[2].Rounds[round])
                        )
                        .Max(),
                    0.25
                );
            Bench.Judge("MiB", timings[0].MiB, 400);
        }
    }

    public static void AgainstItself(Bench bench)
    {
        Console.WriteLine("Ten times the work; exits of every kind");
        var timings = Bench.Compare(
            3,
            Load(bench, "base", 1000, 10, true),
            Load(bench, "reports", 1000, 100, true),
            Load(bench, "sources", 10_000, 10, true)
        );
        Bench.Judge("time for ten times the reports", timings[1].Seconds / timings[0].Seconds, 11);
        Bench.Judge("memory for ten times the reports", timings[1].MiB / timings[0].MiB, 1.2);
        Bench.Judge("time for ten times the sources", timings[2].Seconds / timings[0].Seconds, 11);
    }

    private static Work Load(Bench bench, string name, int sources, int reports, bool mixed)
    {
        var corpus = new Corpus(mixed);
        bench.Write($"{name}/Lib/Lib.csproj", "<Project />");
        bench.Write($"{name}/Lib/Common.cs", Corpus.Common);
        Reports.Write(bench[name], corpus, corpus.WriteSources(bench[$"{name}/Lib"], sources), reports);
        return new Work(
            $"coverprune, {reports} reports of {sources} sources",
            bench[name],
            [bench.Tool, "--load", "reports/*.xml"]
        )
        {
            Expected = corpus.Totals,
        };
    }
}

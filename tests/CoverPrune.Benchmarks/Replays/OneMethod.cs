namespace CoverPrune.Benchmarks.Replays;

/// <summary>Times the answer to an edit of one method, such as <c>Cart.Total</c>. Each time includes the build.</summary>
internal static class OneMethod
{
    private const int Rounds = 5;

    public static void Run(Bench bench, string target, string method)
    {
        Console.WriteLine($"{Path.GetFileName(target)}, edits of {method}");
        var (ours, watched, plain) = (new Clone(bench, target), new Clone(bench, target), new Clone(bench, target));
        var measured = ours.Pass("--incremental");
        var (ourEdits, watchedEdits, plainEdits) = (EditsOf(ours), EditsOf(watched), EditsOf(plain));
        var incremental = new Work("coverprune --incremental", ours.Folder, ours.Command("--incremental"))
        {
            Cache = ours.Cache,
            Prepare = () => ourEdits.Touch(method),
            Expected = [" reused."],
        };
        var saves = new List<double>();
        using (var watcher = new Watcher(watched))
        {
            var edited = Bench.Compare(
                Rounds,
                incremental,
                new Work("dotnet test", plain.Folder, ["dotnet", "test", plain.Target])
                {
                    // Within the same rounds as the others, and outside their timings.
                    Prepare = () =>
                    {
                        var (seconds, text) = watcher.After(() => watchedEdits.Touch(method));
                        saves.Add(
                            text.Contains("error:", StringComparison.Ordinal)
                                ? throw new WorkFailedException(text)
                                : seconds
                        );
                        plainEdits.Touch(method);
                    },
                }
            );
            var underWatch = Bench.Median(saves.Skip(1));
            Console.WriteLine(
                $"  {"coverprune --watch, from the save", -52} {underWatch, 7:0.000} s {watcher.MiB, 6:0} MiB"
            );
            Bench.Judge("an edit against dotnet test", edited[0].Seconds / edited[1].Seconds, 0.8);
            Bench.Judge("the same under --watch", underWatch / edited[1].Seconds, 0.6);
        }

        var first = incremental with
        {
            Name = "coverprune --incremental, first run",
            Cache = bench["empty-cache"],
            Prepare = () => bench.Empty("empty-cache"),
            Expected = [],
        };
        var recording = Bench.Compare(
            3,
            first,
            first with
            {
                Name = "coverprune, first run",
                Commands = [ours.Command()],
            }
        );
        Bench.Judge("recording against an ordinary run", recording[0].Seconds / recording[1].Seconds, 1.25);

        SourceEdits EditsOf(Clone clone) => new(clone.Folder, measured);
    }
}

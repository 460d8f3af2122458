namespace CoverPrune.Benchmarks.Replays;

/// <summary>Keeps one <c>--watch</c> running through many saves, of which each tenth breaks the build, and follows its memory.</summary>
internal static class Saves
{
    private const int Parts = 5;

    public static void Run(Bench bench, string target, int count)
    {
        Console.WriteLine($"{Path.GetFileName(target)}, {count} saves under --watch");
        var clone = new Clone(bench, target);
        var edits = new SourceEdits(clone.Folder, clone.Pass("--incremental"));
        var (saves, comparisons) = (new List<(double Seconds, double MiB)>(), new Comparisons());
        using (var watcher = new Watcher(clone, "--json", clone.Json))
        {
            for (var save = 1; save <= count; save++)
            {
                var breaks = save % 10 == 5;
                var (seconds, text) = watcher.After(() =>
                {
                    if (save % 10 == 6)
                        clone.Git("checkout", "--quiet", "--force");
                    _ = breaks ? edits.BreakTheBuild() : edits.Touch();
                });
                if (text.Contains(breaks ? "error: The build failed." : "error:", StringComparison.Ordinal) != breaks)
                    throw new WorkFailedException($"Save {save} got the wrong verdict:\n{text}");
                saves.Add((seconds, watcher.MiB));
            }
        }
        foreach (var (index, part) in saves.Chunk((count + Parts - 1) / Parts).Index())
            Console.WriteLine(
                $"  Part {index + 1} of {Parts}: {Bench.Median(part.Select(save => save.Seconds)):0.0} s, {Bench.Median(part.Select(save => save.MiB)):0} MiB, at most {part.Max(save => save.MiB):0} MiB"
            );
        comparisons.Add("The last save", clone.LastReport(), clone.Run(), () => clone.Run());
        comparisons.Close();
    }
}

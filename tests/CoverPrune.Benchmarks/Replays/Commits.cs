namespace CoverPrune.Benchmarks.Replays;

/// <summary>Replays the last commits of a repository in two clones, with an incremental run in one and a full run in the other. Both build.</summary>
internal static class Commits
{
    public static void Run(Bench bench, string target, int count)
    {
        Console.WriteLine($"{Path.GetFileName(target)}, {count} commits");
        var (quick, whole) = (new Clone(bench, target), new Clone(bench, target));
        var (comparisons, saved, reusing) = (new Comparisons(), new List<double>(), 0);
        var commits = quick.Git("rev-list", "--first-parent", "--reverse", $"-{count + 1}", "HEAD").Split('\n');
        foreach (var commit in commits)
        {
            quick.Git("checkout", "--quiet", "--force", commit);
            whole.Git("checkout", "--quiet", "--force", commit);
            // The compiler's server is quicker at the second build of the same code, so they take turns at being first.
            var early = saved.Count % 2 == 0 ? whole.Run("-e") : null;
            var incremental = quick.Run("-e", "--incremental");
            var full = early ?? whole.Run("-e");
            if (!full.IsBuilt || full.ExitCode == 3)
                throw new WorkFailedException($"{commit} cannot be measured, and so would show nothing:\n{full.Text}");
            if (commit == commits[0])
                continue;
            comparisons.Add(quick.Git("log", "-1", "--format=%<(40,trunc)%s"), incremental, full, () =>
                whole.Run("-e")
            );
            saved.Add(1 - incremental.Seconds / full.Seconds);
            reusing += incremental.Reused > 0 ? 1 : 0;
        }
        Console.WriteLine(
            $"  => {reusing} reused tests. Time saved: mean {saved.Average():0%}, median {Bench.Median(saved):0%}, worst {saved.Min():0%}, best {saved.Max():0%}"
        );
        comparisons.Close();
    }
}

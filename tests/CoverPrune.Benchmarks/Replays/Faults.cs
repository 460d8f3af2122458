namespace CoverPrune.Benchmarks.Replays;

/// <summary>
/// Seeds one fault after another in code that tests run, each against the records of the sound code. Every other fault is
/// run with <c>--report-on-failure</c>, so that lines are compared also where a test fails.
/// </summary>
internal static class Faults
{
    public static void Run(Bench bench, string target, int count)
    {
        Console.WriteLine($"{Path.GetFileName(target)}, {count} faults");
        var clone = new Clone(bench, target);
        var first = clone.Pass("--incremental");
        var edits = new SourceEdits(clone.Folder, first);
        var records = Directory
            .GetFiles(Path.Combine(clone.Cache, "coverprune", "records"))
            .ToDictionary(file => file, File.ReadAllBytes);
        // A fault may never end.
        string[] limit = ["-e", "--timeout", $"{(int)first.Seconds * 2 + 10}s"];
        var (comparisons, caught, reusing) = (new Comparisons(), 0, 0);
        for (var seeded = 0; seeded < count; )
        {
            clone.Git("checkout", "--quiet", "--force");
            foreach (var (file, content) in records)
                File.WriteAllBytes(file, content);
            var fault = edits.SeedAFault();
            string[] arguments = seeded % 2 == 0 ? limit : [.. limit, "--report-on-failure"];
            var incremental = clone.Run([.. arguments, "--incremental"]);
            if (!incremental.IsBuilt)
                continue;
            comparisons.Add(fault, incremental, Full(), Full);
            (seeded, caught) = (seeded + 1, caught + (incremental.ExitCode == 1 ? 1 : 0));
            reusing += incremental.Text.Contains(" test methods", StringComparison.Ordinal) ? 1 : 0;

            Verdict Full() => clone.Run([.. arguments, "--no-build"]);
        }
        Console.WriteLine($"  => Tests caught {caught}. For {reusing}, single tests were chosen.");
        comparisons.Close();
    }
}

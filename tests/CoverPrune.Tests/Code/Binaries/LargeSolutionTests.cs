namespace CoverPrune.Tests.Code.Binaries;

public sealed class LargeSolutionTests
{
    [Fact]
    public async Task Builds_that_do_not_stay_in_memory_are_pruned_and_labelled_all_the_same()
    {
        using var solution = new QuickSolution();
        string[] parts = ["A", "B", "C", "D"];
        solution.Write(
            "Core/Guard.cs",
            "public static class Guard { public static void Refuse() => throw new IOException(); }"
        );
        foreach (var part in parts)
            solution.Write(
                $"{part}/Run.cs",
                $$"""
                public static class {{part}} { public static void Run(int? count) {
                if (count < 0)
                    Guard.Refuse();
                try { Console.Write(""); }
                catch (IOException)
                { Console.Beep(); } } }
                """
            );
        // The number of files is what makes a solution large.
        var padding = Enumerable.Repeat("", 210).ToArray();
        solution.Library("Core", new Compile { Generated = padding });
        foreach (var part in parts)
            solution.Library(part, new Compile("Core") { Generated = padding });
        solution.Test("Tests", string.Concat(parts.Select(part => $"{part}.Run(1);")), new Compile(parts));

        (await solution.RunAsync("--json", "run.json")).Is(0, "Pruned 5 lines and 4 branches");

        Assert.Equal(
            parts.Select(part => $"{part}.Run error handling"),
            solution.Json("run.json")["gaps"]!.AsArray().Select(gap => $"{gap!["member"]} {gap["label"]}")
        );
    }
}

using System.Globalization;
using CoverPrune.Tests.Pruning.Rules;
using Xunit.Abstractions;

namespace CoverPrune.Tests.Code.Decisions;

/// <summary>
/// Each random program has a twin that logs the ways that it really takes, and the outcomes that we record and name
/// must be those. For a longer run, set <c>COVERPRUNE_PROGRAMS</c> to a range of seeds, such as <c>1-10000</c>.
/// </summary>
public class GenerativeTests(ITestOutputHelper output)
{
    private const int BatchSize = 250;

    private const string Driver = """
        foreach (var type in typeof(Tracing).Assembly.GetTypes().Where(type => type.Name.StartsWith("Program")).OrderBy(type => type.Name))
        for (var turn = 0; turn < 3; turn++)
        {
            try
            {
                var result = Tracing.Start(type, turn);
                if (result is Task task) Later.Finish(task);
                if (result is IEnumerable<int> items) foreach (var item in items) Tracing.Use(item);
                if (result is IAsyncEnumerable<int> stream) Later.Finish(Drain(stream));
            }
            catch (Exception error) { Tracing.Use(error.GetType()); }
        }
        File.WriteAllLines(Path.Combine(AppContext.BaseDirectory, "log"), Tracing.Log);
        File.WriteAllLines(Path.Combine(AppContext.BaseDirectory, "ways"), Tracing.Ways);
        async Task Drain(IAsyncEnumerable<int> stream) { await foreach (var item in stream) Tracing.Use(item); }
        """;

    [Fact]
    public async Task The_outcomes_are_the_ways_that_a_program_took_in_Debug_and_in_Release()
    {
        var seeds = Array.ConvertAll(
            (Environment.GetEnvironmentVariable("COVERPRUNE_PROGRAMS") ?? "1-100").Split('-'),
            number => int.Parse(number, CultureInfo.InvariantCulture)
        );
        var all = new List<Comparison>();
        foreach (var batch in Enumerable.Range(seeds[0], seeds[1] - seeds[0] + 1).Chunk(BatchSize))
            all.AddRange(await CompareAsync(batch));

        var (faults, unproved, unnamed) = (
            Shortest(all, part => part.Faults),
            Shortest(all, part => part.Unproved),
            Shortest(all, part => part.Unnamed)
        );
        var (lines, missed) = (all.Sum(part => part.Lines), all.Sum(part => part.Missed));
        output.WriteLine(
            $"{faults.Count} faults in {all.Sum(part => part.Outcomes)} outcomes:\n{string.Join('\n', faults.Take(30))}"
        );
        output.WriteLine($"{unproved.Count} of {lines} lines are not proved:\n{string.Join('\n', unproved.Take(20))}");
        output.WriteLine(
            $"{unnamed.Count} of {missed} missed outcomes have no name:\n{string.Join('\n', unnamed.Take(20))}"
        );
        Assert.Empty(faults);
        Assert.InRange(unproved.Count, 0, lines / 25);
        Assert.InRange(unnamed.Count, 0, missed / 50);
    }

    private static List<string> Shortest(List<Comparison> all, Func<Comparison, List<string>> list) =>
        [.. all.SelectMany(list).OrderBy(text => text.Length)];

    private static async Task<List<Comparison>> CompareAsync(int[] seeds)
    {
        var twins = new Twins();
        var programs = seeds.ToDictionary(
            seed => $"Lib/Program{seed}.cs",
            seed => twins.Render(new RandomProgram(seed, twins).Text)
        );
        using var logging = Built(
            programs.Select(program => (program.Key, program.Value.Twin)),
            new Compile { Symbols = false }
        );
        await logging.ExecuteAsync("dotnet", logging.Output("Tests"));
        var taken = File.ReadAllLines(logging.Output("Tests", "ways")).ToHashSet();
        var comparisons = new List<Comparison>();
        foreach (var release in new[] { false, true })
        {
            using var solution = Built(
                programs.Select(program => (program.Key, program.Value.Plain)),
                new Compile { Release = release }
            );
            (await solution.RunAsync("--json", "result.json", "--exclude", "Tracing.cs")).Is(0).Without("warning");

            // The probes have changed nothing that the programs do, and neither have the twins' logs.
            Assert.Equal(
                File.ReadAllLines(logging.Output("Tests", "log")),
                File.ReadAllLines(solution.Output("Tests", "log"))
            );
            var files = solution.Json("result.json")["files"]!.AsArray().ToDictionary(file => (string)file!["path"]!);
            comparisons.Add(new Comparison(release ? "Release" : "Debug", taken));
            foreach (var (path, program) in programs)
                comparisons[^1].Add(files[path]!, program.Plain, program.Decisions);
        }
        return comparisons;
    }

    private static QuickSolution Built(IEnumerable<(string Path, string Text)> sources, Compile how)
    {
        var solution = new QuickSolution();
        foreach (var (path, text) in sources.Append(("Lib/Tracing.cs", Snippet.Text("Tracing"))))
            solution.Write(path, text);
        solution.Library("Lib", how);
        solution.Test("Tests", Driver, new Compile("Lib"));
        return solution;
    }
}

using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CoverPrune.Tests.Decisions;

/// <summary>
/// Random programs log the ways that they really take, and the outcomes that we record must be those. Set
/// <c>COVERPRUNE_PROGRAMS</c> for a longer run.
/// </summary>
public partial class GenerativeTests
{
    private const int BatchSize = 250;

    private const string Driver = """
        foreach (var type in typeof(Tracing).Assembly.GetTypes().Where(type => type.Name.StartsWith("Program")).OrderBy(type => type.Name))
        for (var turn = 0; turn < 3; turn++)
        {
            Tracing.Start(int.Parse(type.Name[7..]) * 3 + turn);
            try
            {
                var result = type.GetMethod("Run").Invoke(null, System.Reflection.BindingFlags.DoNotWrapExceptions, null, [true], null);
                if (result is Task task) Later.Finish(task);
                if (result is IEnumerable<int> items) foreach (var item in items) Tracing.Use(item);
                if (result is IAsyncEnumerable<int> stream) Later.Finish(Drain(stream));
            }
            catch (Exception error) { Tracing.Use(error.GetType()); }
        }
        File.WriteAllLines(Path.Combine(AppContext.BaseDirectory, "log"), Tracing.Log);
        async Task Drain(IAsyncEnumerable<int> stream) { await foreach (var item in stream) Tracing.Use(item); }
        """;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_outcomes_are_the_ways_that_a_program_took(bool release)
    {
        var count = Number(Environment.GetEnvironmentVariable("COVERPRUNE_PROGRAMS") ?? "120");
        var faults = new List<string>();
        foreach (var seeds in Enumerable.Range(1, count).Chunk(BatchSize))
            faults.AddRange(await FaultsAsync(seeds, release));
        Assert.True(faults.Count == 0, $"{faults.Count} faults:\n{string.Join('\n', faults.Take(30))}");
    }

    private static async Task<List<string>> FaultsAsync(int[] seeds, bool release)
    {
        using var solution = new QuickSolution();
        var expectations = new Expectations();
        foreach (var seed in seeds)
            solution.Write($"Lib/Program{seed}.cs", new RandomProgram(seed, expectations).Text);
        solution.Write("Lib/Tracing.cs", Rules.Snippet.Text("Tracing"));
        solution.Library("Lib", new Compile { Release = release });
        solution.Test("Tests", Driver, new Compile("Lib"));
        await solution.ExecuteAsync("dotnet", solution.Output("Tests"));
        var plain = File.ReadAllLines(solution.Output("Tests", "log"));
        File.Delete(solution.Output("Tests", "log"));

        (await solution.RunAsync("--json", "result.json", "--exclude", "Tracing.cs")).Is(0).Without("warning");

        Assert.Equal(plain, File.ReadAllLines(solution.Output("Tests", "log")));
        var log = plain.Select(line => line.Split(' ')).ToLookup(line => Number(line[0]), line => Number(line[1]));
        var expected = expectations.From(id => log[id]);
        var found = solution.Json("result.json")["files"]!
            .AsArray()
            .SelectMany(file => Decisions(solution, file!))
            .ToList();
        List<string> faults =
        [
            .. found
                .Where(decision => expected.GetValueOrDefault(decision.Key) != decision.Tally)
                .Select(decision =>
                    $"{decision.Key} is {decision.Tally}, not {expected.GetValueOrDefault(decision.Key, "there")}, in {decision.Line}"
                ),
            .. expected.Keys.Except(found.Select(decision => decision.Key)).Select(key => $"{key} is missing"),
        ];
        return faults;
    }

    private static IEnumerable<(string Key, string Tally, string Line)> Decisions(Sandbox solution, JsonNode file)
    {
        var lines = solution.Read((string)file["path"]!).Split('\n');
        return file["lines"]!
            .AsArray()
            .SelectMany(line => line!["branches"]?[0]!.AsArray() ?? [])
            .GroupBy(outcome => (string)outcome!["decision"]!, outcome => (int)outcome!["covered"]!)
            .Select(decision =>
            {
                var place = Array.ConvertAll(decision.Key.Split(' ')[0].Split(':', '-'), Number);
                var line = lines[place[0] - 1];
                var rest = line[(place[1] - 1)..];
                var key =
                    place.Length == 2 ? $"entered {Id().Match(rest)}"
                    : rest.StartsWith("switch", StringComparison.Ordinal) ? $"switch {Id().Match(rest)}"
                    : Expectations.Key(rest[..(place[3] - place[1])]);
                return (key, $"{decision.Sum()}/{decision.Count()}", $"{file["path"]}:{decision.Key}: {line}");
            });
    }

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"\d+")]
    private static partial Regex Id();
}

using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CoverPrune.Tests.Pruning.Rules;

namespace CoverPrune.Tests.Code.Decisions;

/// <summary>
/// Random programs log the ways that they really take, and the outcomes that we record and name must be those. Set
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
        solution.Write("Lib/Tracing.cs", Snippet.Text("Tracing"));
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
            .. expected
                .Keys.Except(found.Select(decision => decision.Key))
                .Select(key => $"{key} is missing in {LineWith(key)}"),
        ];
        var missed = found
            .Where(decision => expected.ContainsKey(decision.Key))
            .SelectMany(decision => decision.Missed, (decision, name) => (decision, name))
            .ToList();
        faults.AddRange(
            missed
                .Where(item =>
                    item.name is not null && !expectations.Missed(item.decision.Key, id => log[id]).Contains(item.name)
                )
                .Select(item => $"{item.decision.Key} was {item.name}, in {item.decision.Line}")
        );
        if (missed.Count(item => item.name is null) is var unnamed && unnamed > missed.Count / 20)
            faults.Add($"{unnamed} of {missed.Count} missed outcomes have no name");
        return faults;

        string? LineWith(string key) =>
            seeds
                .SelectMany(seed => solution.Read($"Lib/Program{seed}.cs").Split('\n'))
                .FirstOrDefault(line => line.Contains(key));
    }

    private static IEnumerable<(string Key, string Tally, string Line, List<string?> Missed)> Decisions(
        Sandbox solution,
        JsonNode file
    )
    {
        var lines = solution.Read((string)file["path"]!).Split('\n');
        return file["lines"]!
            .AsArray()
            .SelectMany(line => line!["branches"]?[0]!.AsArray() ?? [])
            .GroupBy(outcome => (string)outcome!["decision"]!)
            .Select(decision =>
            {
                var place = Array.ConvertAll(decision.Key.Split(' ')[0].Split(':', '-'), Number);
                var line = lines[place[0] - 1];
                var rest = line[(place[1] - 1)..];
                var key =
                    place.Length == 2 ? $"entered {Id().Match(rest)}"
                    : rest.StartsWith("switch", StringComparison.Ordinal) ? $"switch {Id().Match(rest)}"
                    : Expectations.Key(rest[..(place[3] - place[1])]);
                var missed = decision
                    .Where(outcome => (int)outcome!["covered"]! == 0)
                    .Select(outcome => Way(outcome!["name"], key))
                    .ToList();
                return (
                    key,
                    $"{decision.Count() - missed.Count}/{decision.Count()}",
                    $"{file["path"]}:{decision.Key}: {line}",
                    missed
                );
            });
    }

    /// <summary>A name as the expectations have it: without negations, and for an arm, its pattern.</summary>
    private static string? Way(JsonNode? name, string key)
    {
        if (name is null)
            return null;
        var (of, never) = ((string)name["of"]!, (string)name["never"]!);
        var isNegated = of.TakeWhile(letter => letter is '!' or '(').Count(letter => letter == '!') % 2 == 1;
        return never switch
        {
            "matched" => of == "default:" ? "_"
            : of.StartsWith("case ", StringComparison.Ordinal) ? of[5..^1]
            : of,
            "unmatched" => never,
            _ when key.StartsWith("entered", StringComparison.Ordinal) => of.StartsWith(
                "() => Note(" + key[8..],
                StringComparison.Ordinal
            )
            || of == "catch (IOException)"
                ? never
                : of,
            _ when Expectations.Key(of) != key => of,
            "true" or "false" when isNegated => never == "true" ? "false" : "true",
            _ => never,
        };
    }

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"\d+")]
    private static partial Regex Id();
}

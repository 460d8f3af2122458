using CoverPrune.Tests.Pruning.Rules;

namespace CoverPrune.Tests.Code.Decisions;

public class PairingTests
{
    /// <summary>A comment at the end of a line lists its missed outcomes, with a question mark for one without a name.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_missed_outcomes_are_those_that_each_line_lists(bool release)
    {
        using var snippet = new Snippet("Pairing", release);
        (await snippet.Solution.RunAsync("--json", "result.json", "--exclude", "Common.cs")).Is(0).Without("warning");

        var lines = Snippet.Text("Pairing").Split('\n');
        var expected = lines
            .Select(line => line.Split(" // "))
            .Where(parts => parts[0].Trim() != "" && parts.Length == 2)
            .SelectMany(parts => parts[1].Trim().Split("; "));
        var missed = snippet.Solution.Json("result.json")["files"]!.AsArray().Single()!["lines"]!
            .AsArray()
            .SelectMany(line => line!["branches"]?[0]!.AsArray() ?? [])
            .Where(outcome => (int)outcome!["covered"]! == 0)
            .Select(outcome => outcome!["name"] is { } name ? $"{name["of"]} never {name["never"]}" : "?");
        Assert.Equal(expected.Order(StringComparer.Ordinal), missed.Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task What_cannot_be_bound_may_be_a_constant()
    {
        using var solution = new QuickSolution();
        var gone = solution.Write("Lib/Gone.cs", "class Gone { public const bool On = true; }");
        solution.Write(
            "Lib/Size.cs",
            "public class Size { public static int Of(int[] all) => Gone.On && Math.Abs(all.Length) > 1 ? 2 : 3; }"
        );
        solution.Library("Lib");
        solution.Test("Tests", "Size.Of([]);", new Compile("Lib"));
        File.Delete(gone);

        (await solution.RunAsync("--branch-threshold", "100")).Is(2, "was never true", "(1/2;");
    }

    [Fact]
    public async Task A_statement_with_too_many_readings_keeps_each_edge_as_an_outcome()
    {
        using var solution = new QuickSolution();
        var operands = Enumerable.Range(1, 150).Select(number => $"value is not ({3 * number} or {-number})");
        solution.Write(
            "Lib/Wide.cs",
            $"public class Wide {{ public static int Of(int value) => {string.Join(" && ", operands)} ? 2 : 3; }}"
        );
        solution.Library("Lib");
        solution.Test("Tests", "Wide.Of(0);", new Compile("Lib"));

        (await solution.RunAsync("--branch-threshold", "100")).Is(2, "300 branches not taken");
    }
}

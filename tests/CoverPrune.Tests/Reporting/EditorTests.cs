using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Reporting;

public sealed class EditorTests : IDisposable
{
    private const string Odd = "Shop/A b#%.cs";

    private readonly QuickSolution solution = new();

    public EditorTests()
    {
        solution.Write(
            Odd,
            """
            public static class Cart
            {
                public static int Limit(int[] counts)
                {
                    if (counts[0] > 9 && counts is { Length: 1 })
                        return 9;
                    return 1; // nobranch
                }
            }
            """
        );
        solution.Library("Shop");
        solution.Test("Tests", "Cart.Limit([1]);", new Compile("Shop"));
    }

    public void Dispose() => solution.Dispose();

    [Fact]
    public async Task Gaps_and_problems_can_be_printed_as_the_compiler_prints_warnings()
    {
        var path = solution[Odd];

        (await solution.RunAsync("--error-format", "msbuild")).Is(
            0,
            $"\n{path}(7,9): warning CP0002: stale marker",
            $"\n{path}(5,13): warning CP0001: Cart.Limit (logic): `counts[0] > 9` was never true\n",
            $"\n{path}(6,13): warning CP0001: Cart.Limit (logic): never ran"
        );
        (await solution.RunAsync("--error-format", "msbuild", "-e")).Is(2, "CP0001").Without("return 9;");
        (await solution.RunAsync("--error-format", "text", "-e")).Is(2, "return 9;").Without("CP0001");
        solution.IsTerminal = true;
        (await solution.RunAsync("--error-format", "msbuild")).Is(
            0,
            $"{path}(6,13): warning CP0001: Cart.Limit (logic): never ran: `counts[0] > 9` was never true\n"
        );
        solution.IsTerminal = false;
        (await solution.RunAsync("--error-format", "gcc")).Is(3, "error format");
    }

    [Fact]
    public async Task SARIF_has_them_with_their_places_in_the_repository_and_their_text_stays_text()
    {
        await solution.PublishAsync();

        (await solution.RunAsync("--report", "sarif", "--source-root", "Shop", "-e")).Is(2);

        var run = solution.Json("coverage-report/gaps.sarif")["runs"]![0]!;
        var results = run["results"]!.AsArray();
        Assert.Equal(
            ["CP0002 warning 7 9 7 30", "CP0001 warning 5 13 5 26", "CP0001 error 6 13 6 22"],
            results
                .Where(result => !$"{result!["message"]}".Contains("Length", StringComparison.Ordinal))
                .Select(result =>
                    $"{result!["ruleId"]} {result["level"]} {string.Join(' ', result["locations"]![0]!["physicalLocation"]!["region"]!.AsObject().Select(item => item.Value))}"
                )
                .Distinct()
        );
        var texts = results.Select(result => (string)result!["message"]!["text"]!).ToList();
        Assert.Contains(@"Cart.Limit (logic): `counts\[0\] > 9` was never true", texts);
        Assert.Contains(texts, text => text.Contains("is {{ Length: 1 }}", StringComparison.Ordinal));
        var uri = (string)results[0]!["locations"]![0]!["physicalLocation"]!["artifactLocation"]!["uri"]!;
        Assert.Equal("Shop/A%20b%23%25.cs", uri);
        Assert.Equal(solution[Odd], new Uri((string)run["originalUriBaseIds"]!["SRCROOT"]!["uri"]! + uri).LocalPath);
    }

    [Fact]
    public async Task A_source_that_is_not_at_hand_keeps_its_name_and_its_line()
    {
        using var sandbox = WithCart();
        sandbox.Write("in.xml", Report([], Class("Shop/Cart.cs"), Class("Gone.cs", "3:0", name: "Gone")));

        (
            await sandbox.RunInAsync(
                "Shop",
                "-l",
                "../in.xml",
                "--source-root",
                "..",
                "-e",
                "--report",
                "sarif,markdown"
            )
        ).Is(2, "\nGone.cs:3 ");

        Assert.Contains(sandbox.Json("Shop/coverage-report/gaps.sarif")["runs"]![0]!["results"]!.AsArray(), result =>
            result!["locations"]![0]!["physicalLocation"] is var place
            && ((string?)place!["artifactLocation"]!["uri"], (int?)place["region"]!["startLine"]) == ("Gone.cs", 3)
        );
    }

    [Fact]
    public async Task With_since_only_the_gaps_on_changed_lines_are_printed()
    {
        using var sandbox = WithCart();
        await sandbox.PublishAsync();
        sandbox.Edit("Shop/Cart.cs", "return 9;", "return 8;");

        (await sandbox.RunAsync("-l", "in.xml", "--since", "main", "--error-format", "msbuild"))
            .Is(0, "Cart.cs(8,13): warning CP0001")
            .Without("Cart.cs(7,");
    }
}

using System.Text.Json.Nodes;
using CoverPrune.Platform;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Loading;

public sealed class ShardTests : IDisposable
{
    private readonly QuickSolution solution = new();
    private readonly Sandbox merger = new();

    public ShardTests()
    {
        solution.Write("Shop/Cart.cs", Cart);
        solution.Write(
            "Shop/Names.cs",
            """
            public static class Names
            {
                public static string Known(string name) => name ?? throw new ArgumentNullException(nameof(name));
                public static int Each(bool large) => large ? 2 : 1;
                public static int Marked() => 1; // nocover: never needed
            }
            """
        );
        solution.Library("Shop");
        solution.Test("ATests", "Cart.Limit(1); Names.Each(true);", new Compile("Shop"));
        solution.Test("BTests", """Cart.Limit(10); Names.Each(false); Names.Known("a");""", new Compile("Shop"));
        merger.Copy(solution.Folder);
    }

    public void Dispose()
    {
        solution.Dispose();
        merger.Dispose();
    }

    [Fact]
    public async Task Shards_merge_to_a_single_runs_result_without_binaries()
    {
        (await solution.RunAsync("--json", "whole.json", "-e", "--branch-threshold", "100")).Is(0);
        await RunShardsAsync(3);
        merger.Write("Shop/Cart.cs", Cart.ReplaceLineEndings("\r\n"));

        (
            await merger.RunAsync(
                "--load",
                "parts/*.json",
                "--json",
                "parts/whole.json",
                "-e",
                "--branch-threshold",
                "100",
                "--strict-markers"
            )
        )
            .Is(0)
            .Without("warning", "lower bound");

        Assert.Equal(solution.Lines(), merger.Lines());
        Assert.Equal(solution.Read("whole.json"), merger.Read("parts/whole.json"));
        Assert.Equal(2, solution.Calls.Count(call => call.ToString().Contains("ATests.dll")));
    }

    [Fact]
    public async Task A_missing_shard_is_named()
    {
        await RunShardsAsync(3);
        File.Delete(merger["parts/2.json"]);

        (await merger.RunAsync("--load", "parts/*.json")).Is(3, "No result was loaded for shard 2/3");
    }

    [Fact]
    public async Task A_shard_of_another_run_or_other_sources_is_refused()
    {
        await RunShardsAsync(2);
        (await solution.RunAsync("--shard", "3/3", "--json", merger["other.json"])).Is(0);
        (await merger.RunAsync("--load", "parts/*.json", "--load", "other.json")).Is(3, "are from different runs");

        solution.Test("BTests", "Cart.Limit(2);", new Compile("Shop"));
        (await solution.RunAsync("--shard", "2/2", "--json", merger["other.json"])).Is(0);
        (await merger.RunAsync("--load", "parts/1.json", "--load", "other.json")).Is(
            3,
            "Shard 2/2",
            "other sources than shard 1/2"
        );

        merger.Edit("Shop/Cart.cs", "9", "8");
        (await merger.RunAsync("--load", "parts/*.json")).Is(
            3,
            "was measured on other sources: Shop/Cart.cs differs here"
        );
    }

    [Fact]
    public async Task Other_rule_settings_prune_again()
    {
        await RunShardsAsync(2);

        (await merger.RunAsync("--load", "parts/*.json", "--disable-rule", "throw", "-e")).Is(
            2,
            "was pruned with other rule settings",
            "Shop/Cart.cs:6  Cart.Limit  (new error)",
            "Lines: nocover 1\n"
        );
    }

    [Fact]
    public async Task A_stored_result_of_an_edited_source_is_left_unpruned()
    {
        (await solution.RunAsync("--json", merger["whole.json"])).Is(0);
        merger.Edit("Shop/Cart.cs", "9", "8");

        (await merger.RunAsync("--load", "whole.json", "-e")).Is(
            2,
            "Shop/Cart.cs is left unpruned: it differs",
            "Shop/Cart.cs:6"
        );
    }

    [Fact]
    public async Task A_source_that_a_shard_did_not_find_is_judged_at_the_merge()
    {
        File.Delete(solution["Shop/Cart.cs"]);
        await RunShardsAsync(2);

        (await merger.RunAsync("--load", "parts/*.json", "-e")).Is(0, "lower bound");
    }

    [Fact]
    public async Task A_project_that_no_shard_measures_fails_the_merged_gate()
    {
        solution.Write("Tool/Tool.cs", "class Tool { int Run() => 1; }");
        solution.Library("Tool");
        await RunShardsAsync(2);

        (await merger.RunAsync("--load", "parts/*.json", "-e")).Is(2, "Tool/Tool.csproj: not measured");
        (await merger.RunAsync("--load", "parts/*.json", "-e", "--exclude", "Tool")).Is(0);
    }

    [Fact]
    public async Task An_assembly_that_one_test_project_could_not_measure_fails_the_gate_whole_and_in_shards()
    {
        solution.Write(solution.Output("BTests", "Shop.dll"), "damaged");
        solution.Tests = (call, cancellation) =>
            call.ToString().Contains("BTests")
                ? Task.FromResult(new ProcessResult(0, ""))
                : Processes.RunAsync(call, cancellation);
        await RunShardsAsync(2);

        (await solution.RunAsync("--threshold", "1")).Is(2, "Shop.dll cannot be read as an assembly");
        (await merger.RunAsync("--load", "parts/*.json", "--threshold", "1")).Is(
            2,
            "Shop.dll cannot be read as an assembly"
        );
    }

    [Fact]
    public async Task A_shard_without_a_JSON_result_gets_a_warning() =>
        (await solution.RunAsync("--shard", "1/2")).Is(0, "Without --json");

    [Fact]
    public async Task The_result_counts_removals_by_rule_and_by_file()
    {
        (await solution.RunAsync("--json", "whole.json")).Is(0);

        var result = solution.Json("whole.json");
        Assert.Equal(1, (int)result["version"]!);
        Assert.Equal("""{"lines":1,"branches":2}""", result["totals"]!["pruned"]!["throw"]!.ToJsonString());
        Assert.Equal(
            [0, 1],
            result["files"]!.AsArray().Select(file => (int)file!["totals"]!["pruned"]!["nocover"]!["lines"]!)
        );
    }

    [Theory]
    [InlineData("result.json")]
    [InlineData("probed.json")]
    public async Task A_result_of_format_version_1_opens_whole(string name)
    {
        using var sandbox = new Sandbox();
        sandbox.Copy(Path.Combine(Sandbox.Repository, "testdata", "formats", "v1"));

        (await sandbox.RunAsync("--load", name, "--json", "again.json"))
            .Is(2, "Line coverage: 85.71% (6/7; 66.66% raw), below the required 90%.")
            .Without("unpruned", "other rule settings");

        var again = sandbox.Json("again.json");
        Assert.True(again.AsObject().Remove("gaps") && again.AsObject().Remove("gate"));
        Assert.True(JsonNode.DeepEquals(sandbox.Json(name), again), sandbox.Read("again.json"));
    }

    private async Task RunShardsAsync(int count)
    {
        for (var index = 1; index <= count; index++)
            (
                await solution.RunAsync(
                    "--shard",
                    $"{index}/{count}",
                    "--json",
                    merger[$"parts/{index}.json"],
                    "-o",
                    "part.xml",
                    "-e"
                )
            ).Is(0, "no gate applies");
    }
}

using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Instrumenting;

public sealed class CacheTests : IDisposable
{
    private readonly QuickSolution solution = CartSolution();

    private string[] Entries => Directory.GetFiles(solution["../cache/coverprune/instrumented"]);

    public void Dispose() => solution.Dispose();

    [Fact]
    public async Task An_assembly_is_instrumented_once_and_again_only_if_something_changed()
    {
        solution.Test("MoreTests", "Cart.Limit(1);", new Compile("Shop"));

        Assert.Equal(1, await InstrumentedAsync());
        Assert.Equal(0, await InstrumentedAsync());
        Assert.Equal(PrunedCart(), solution.Lines());
        solution.ToolBuild = Guid.NewGuid();
        Assert.Equal(1, await InstrumentedAsync());
        Assert.Equal(1, await InstrumentedAsync("--count-hits"));
        Assert.Equal(1, await InstrumentedAsync("--", "--collect", "XPlat Code Coverage;Exclude=[*]Other"));

        solution.Edit("Shop/Cart.cs", "count > 9", "count > 0");
        Assert.Equal(1, await InstrumentedAsync());
        solution.Library("Shop");
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));
        solution.Test("MoreTests", "Cart.Limit(1);", new Compile("Shop"));
        Assert.Equal(1, await InstrumentedAsync());
        Assert.Contains("Shop/Cart.cs:8 1", solution.Lines());
    }

    [Fact]
    public async Task An_incremental_run_finds_outcomes_again_only_where_an_edit_can_have_changed_them()
    {
        // Both ways of setting the constants give the same IL, but its one jump then tests another operand.
        solution.Write(
            "Shop/Choice.cs",
            "public static class Choice { public static int Of(int n) => Pick.A && n > 1 || Pick.B && n > 1 ? 1 : 2; }"
        );
        solution.Write(
            "Shop/Flags.cs",
            "class One { public const bool A = true, B = false; } class Two { public const bool A = false, B = true; }"
        );
        solution.Write("Shop/Usings.cs", "global using Pick = One;");
        await EditAsync("Shop/Cart.cs", "count > 9", "count > 8", reused: 0);

        await EditAsync("Shop/Cart.cs", "count > 8", "count > 7 || count == 1", reused: 1);
        await EditAsync("Shop/Usings.cs", "One", "Two", reused: 0);
        await EditAsync("Shop/Flags.cs", "A = false, B = true", "A = true, B = false", reused: 0);

        // Nothing that is worked out beside a source which is newer than the build may serve a later run.
        solution.Edit("Shop/Cart.cs", "count > 7", "count > 6");
        (await solution.RunAsync("--incremental", "--no-build", "-v")).Is(0, "outcomes of 0 files", "left unpruned");
        await EditAsync("Shop/Cart.cs", "count > 6", "count > 5", reused: 1);

        async Task EditAsync(string file, string old, string replacement, int reused)
        {
            solution.Edit(file, old, replacement);
            solution.Library("Shop");
            solution.Test("Tests", "Cart.Limit(1); Choice.Of(1);", new Compile("Shop"));
            (await solution.RunAsync("--incremental", "-v", "--json", "quick.json")).Is(
                0,
                $"had the outcomes of {reused} file"
            );
            (await solution.RunAsync("--json", "full.json")).Is(0);
            Assert.Equal($"{solution.Json("full.json")["files"]}", $"{solution.Json("quick.json")["files"]}");
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    [InlineData(2000)]
    public async Task A_damaged_entry_is_made_again(int length)
    {
        await InstrumentedAsync();
        File.WriteAllBytes(Entries[0], File.ReadAllBytes(Entries[0])[..length]);

        Assert.Equal(1, await InstrumentedAsync());
        Assert.Equal(PrunedCart(), solution.Lines());
        Assert.Equal(0, await InstrumentedAsync());
    }

    [Fact]
    public async Task A_cache_that_cannot_be_written_only_costs_time()
    {
        solution.Write("../cache", "A file is in the way.");

        (await solution.RunAsync("-v")).Is(0, "cannot be used").Without("warning");

        Assert.Equal(PrunedCart(), solution.Lines());
    }

    private async Task<int> InstrumentedAsync(params string[] arguments) =>
        (await solution.RunAsync(["-v", .. arguments]))
            .Is(0)
            .Error.Split('\n')
            .Count(line => line.StartsWith("Instrumenting ", StringComparison.Ordinal));
}

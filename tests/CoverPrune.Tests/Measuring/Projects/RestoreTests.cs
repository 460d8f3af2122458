using CoverPrune.Platform;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Projects;

/// <summary>When an incremental run builds without a restore.</summary>
public sealed class RestoreTests : IDisposable
{
    private const string Assets = "Shop/obj/project.assets.json";

    private readonly QuickSolution solution = CartSolution();

    public void Dispose() => solution.Dispose();

    [Fact]
    public async Task It_restores_only_after_a_change_to_what_a_restore_reads_or_writes()
    {
        solution.Write(Assets, "{}");
        Wants("Words 1.0");
        Assert.Equal("restore", await BuildsAsync());

        solution.Write("notes.txt", "");
        Assert.Equal("build", await BuildsAsync());
        Assert.Equal("restore", await BuildsAsync(incremental: false));
        solution.Write("NuGet.Config", "");
        Assert.Equal("restore", await BuildsAsync());
        File.Delete(solution[Assets]);
        Assert.Equal("restore", await BuildsAsync());

        // No file of the repository tells of this one.
        Wants("Words 2.0");
        Assert.Equal("build restore", await BuildsAsync());
        Assert.Equal("build", await BuildsAsync());
    }

    [Theory]
    [InlineData("error NETSDK1064: Package Words was not found", 0, "build restore")]
    [InlineData("Cart.cs(1,1): error CS0246: The type 'Words' could not be found", 0, "build restore")]
    [InlineData("Cart.cs(1,1): error CS1002: ; expected", 1, "build")]
    public async Task A_build_that_fails_without_one_is_tried_with_one_unless_the_syntax_is_wrong(
        string error,
        int exitCode,
        string builds
    )
    {
        await BuildsAsync();
        var others = solution.Runner;
        solution.Runner = async (call, cancellation) =>
            await others(call, cancellation) is var result && call.Arguments.Contains("--no-restore")
                ? new ProcessResult(1, error)
                : result;

        Assert.Equal(builds, await BuildsAsync(exitCode));
    }

    private void Wants(string package) =>
        solution.Library("Shop", new Compile { Facts = [$"Restored={solution[Assets]}", $"Wanted={package}"] });

    private async Task<string> BuildsAsync(int exitCode = 0, bool incremental = true)
    {
        solution.Calls.Clear();
        (await solution.RunAsync(incremental ? ["--incremental"] : [])).Is(exitCode);
        return string.Join(
            ' ',
            solution
                .Calls.Where(call => call.Arguments[0] == "build")
                .Select(call => call.Arguments.Contains("--no-restore") ? "build" : "restore")
        );
    }
}

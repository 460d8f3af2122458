using CoverPrune.Platform;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Borrowing;

/// <summary>Runs that share an output folder take turns, and others do not wait.</summary>
public sealed class TurnTests : IDisposable
{
    private readonly QuickSolution solution = CartSolution();

    public void Dispose() => solution.Dispose();

    [Fact]
    public async Task Runs_that_share_an_output_folder_take_turns()
    {
        var (entered, waits) = (new TaskCompletionSource(), new TaskCompletionSource());
        solution.Tests = async (call, cancellation) =>
        {
            if (entered.TrySetResult())
                await waits.Task;
            return await Processes.RunAsync(call, cancellation);
        };
        var first = solution.RunAsync("-o", "first.xml");
        await entered.Task;

        // A run is under way until it first has to wait, and the only thing that it can wait for here is the lock.
        var second = solution.RunAsync();
        Assert.Single(solution.Calls, call =>
            call.Arguments.Any(argument => argument.StartsWith("-t:Build", StringComparison.Ordinal))
        );
        waits.SetResult();

        (await second).Is(0, "Waiting for another run");
        (await first).Is(0);

        Assert.Equal(PrunedCart(), solution.Lines());
        Assert.Equal(PrunedCart(), solution.Lines("first.xml"));
    }

    [Fact]
    public async Task A_run_that_a_test_starts_on_other_projects_neither_waits_nor_takes_the_probes_away()
    {
        using var inner = CartSolution();
        inner.Variables["XDG_CACHE_HOME"] = solution.Variables["XDG_CACHE_HOME"];
        solution.Tests = async (call, cancellation) =>
        {
            (await inner.RunAsync("--source-root", solution.Folder)).Is(0).Without("Waiting", "warning");
            return await Processes.RunAsync(call, cancellation);
        };

        (await solution.RunAsync()).Is(0).Without("warning");

        Assert.Equal(PrunedCart(), solution.Lines());
    }

    [Fact]
    public async Task A_run_needs_no_journal()
    {
        solution.Tests = (call, cancellation) =>
        {
            var journal = Path.GetFileName(Assert.Single(Directory.GetFiles(solution["../cache/coverprune/runs"])));
            Directory.CreateDirectory(solution[$"../cache/coverprune/runs/{journal.Split('.')[0]}.lock"]);
            return Processes.RunAsync(call, cancellation);
        };
        (await solution.RunAsync()).Is(0);
        solution.Tests = null;

        (await solution.RunAsync("-v")).Is(0, "Other runs cannot be seen before the build").Without("warning");
    }

    [Fact]
    public async Task An_output_folder_that_cannot_be_used_names_the_project()
    {
        Directory.CreateDirectory(solution.Output("Tests", ".coverprune.lock"));

        (await solution.RunAsync()).Is(3, "Tests (net10.0) wrote no coverage report");
    }
}

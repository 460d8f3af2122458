using CoverPrune.Platform;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Running;

public sealed class FailureTests : IDisposable
{
    private readonly QuickSolution solution = CartSolution();

    public void Dispose() => solution.Dispose();

    [Fact]
    public async Task A_failed_run_says_that_the_report_on_disk_is_an_earlier_one()
    {
        (await solution.RunAsync()).Is(0);
        solution.Test("Tests", "Cart.Limit(10); return 2;", new Compile("Shop"));

        (await solution.RunAsync())
            .Is(1, "coverage.pruned.xml is from an earlier run", "--report-on-failure")
            .Without("inspects IL");

        Assert.Equal(PrunedCart(), solution.Lines());
    }

    [Fact]
    public async Task Reports_of_failed_tests_are_partial_and_pass_no_gate()
    {
        solution.Test("Tests", "Cart.Limit(1); Console.WriteLine(\"Expected 2\"); return 2;", new Compile("Shop"));

        (
            await solution.RunAsync(
                "--report-on-failure",
                "--threshold",
                "1",
                "--json",
                "run.json",
                "--report",
                "markdown"
            )
        )
            .Is(1, "Expected 2", "partial: tests failed", "error: Tests failed in Tests")
            .Without("meets the required");

        Assert.Equal(PrunedCart(), solution.Lines());
        Assert.Contains("partial: tests failed", solution.Read("coverage-report/Summary.md"));
        Assert.True((bool)solution.Json("run.json")["partial"]!);
        (await solution.RunAsync("-l", "run.json", "--threshold", "1"))
            .Is(2, "a run in which tests failed")
            .Without("--affected");
        solution.Write("coverprune.json", """{ "reportOnFailure": true }""");
        (await solution.RunAsync("--exclude", "Shop")).Is(1, "Nothing was measured", "is from an earlier run");
    }

    [Fact]
    public async Task Failing_tests_that_inspect_IL_are_told_of_the_probes()
    {
        solution.Test(
            "Tests",
            "return typeof(Cart).GetMethod(\"Limit\")!.GetMethodBody()!.GetILAsByteArray()!.Length < 60 ? 0 : 2;",
            new Compile("Shop")
        );

        (await solution.RunAsync()).Is(1, "inspects IL with GetMethodBody", "--filter");
    }

    [Fact]
    public async Task A_project_without_tests_fails_unless_a_filter_empties_it()
    {
        solution.Test("LostTests", "return 8;", new Compile("Shop"));

        (await solution.RunAsync()).Is(3, "In LostTests (net10.0) no test ran");
        (await solution.RunAsync("--", "--filter-class", "A")).Is(0);
    }

    [Fact]
    public async Task What_VSTest_prints_is_shown_when_it_fails_without_a_failed_test()
    {
        solution.Library(
            "Tests",
            new Compile("Shop") { Facts = ["IsTestProject=true", "Package=Microsoft.NET.Test.Sdk"] }
        );
        solution.Tests = (_, _) => Task.FromResult(new ProcessResult(1, "The test host crashed."));

        (await solution.RunAsync()).Is(1, "The test host crashed.", "Tests failed in Tests");
    }

    [LinuxFact]
    public async Task A_process_that_a_test_leaves_behind_does_not_hold_up_the_run()
    {
        var result = await solution.StartAsync("sh", "-c", "sleep 600 & echo $!");

        using var orphan = System.Diagnostics.Process.GetProcessById(int.Parse(result.Output, null));
        Assert.False(orphan.HasExited);
        orphan.Kill();
    }

    [LinuxFact]
    public async Task A_dismissed_process_gives_its_result_and_its_children_live_on()
    {
        using var dismissal = new CancellationTokenSource();
        var running = Processes.RunAsync(
            new ProcessCall("sh", ["-c", "sleep 600 & echo $!; : > started; wait"], solution.Folder)
            {
                Dismissal = dismissal.Token,
                OutputGrace = TimeSpan.FromSeconds(1),
            },
            CancellationToken.None
        );
        while (!File.Exists(solution["started"]))
            await Task.Delay(10);

        await dismissal.CancelAsync();

        using var child = System.Diagnostics.Process.GetProcessById(int.Parse((await running).Output, null));
        Assert.False(child.HasExited);
        child.Kill();
    }

    [Fact]
    public async Task A_working_folder_that_is_not_there_is_named()
    {
        var error = await Assert.ThrowsAsync<InputException>(() =>
            Processes.RunAsync(new ProcessCall("dotnet", [], solution["gone"]), CancellationToken.None)
        );

        Assert.Contains("there is no such folder", error.Message);
    }
}

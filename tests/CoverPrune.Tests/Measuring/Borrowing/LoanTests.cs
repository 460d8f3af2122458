using CoverPrune.Measuring.Borrowing;
using CoverPrune.Platform;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Borrowing;

/// <summary>After any run, each file is the original or a newer build of the user's.</summary>
public sealed class LoanTests : IDisposable
{
    private readonly QuickSolution solution = CartSolution();

    public void Dispose() => solution.Dispose();

    [Fact]
    public async Task A_timeout_or_an_interruption_puts_the_assemblies_back()
    {
        var original = File.ReadAllBytes(solution.Output("Tests", "Shop.dll"));
        using var interruption = new CancellationTokenSource();
        solution.Interruption = interruption.Token;
        solution.Tests = async (_, cancellation) =>
        {
            await Task.Delay(Timeout.Infinite, cancellation);
            return new ProcessResult(0, "");
        };
        (await solution.RunAsync("--timeout", "1s")).Is(1, "timed out after 1 s");

        solution.Tests = (call, cancellation) =>
        {
            Assert.NotEqual(original, File.ReadAllBytes(solution.Output("Tests", "Shop.dll")));
            interruption.Cancel();
            return Processes.RunAsync(call, cancellation);
        };
        (await solution.RunAsync()).Is(130, "Interrupted.");

        Assert.Equal(original, File.ReadAllBytes(solution.Output("Tests", "Shop.dll")));
        Assert.Empty(Directory.GetFiles(solution.Folder, "*-original", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task What_a_killed_run_left_is_undone_or_named()
    {
        await LeaveAsAKilledRunAsync();
        (await solution.RunAsync("--no-build")).Is(0);
        Assert.Equal(PrunedCart(), solution.Lines());

        await LeaveAsAKilledRunAsync();
        solution.Edit("Shop/Cart.cs", "count > 9", "count > 0");
        solution.Library("Shop");
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));
        (await solution.RunAsync("--no-build")).Is(0).Without("warning");
        Assert.Contains("Shop/Cart.cs:8 1", solution.Lines());

        await LeaveAsAKilledRunAsync();
        File.WriteAllText(solution.Output("Tests", "Shop.dll.coverprune-original"), "damaged");
        (await solution.RunAsync("--no-build")).Is(0).Without("warning");

        await LeaveAsAKilledRunAsync();
        File.Delete(solution.Output("Tests", "Shop.dll.coverprune-original"));
        solution.Edit("Shop/Cart.cs", "count > 0", "count > 1");
        solution.Library("Shop");
        (await solution.RunAsync("--no-build")).Is(
            3,
            "its original is gone",
            "Shop.dll is still instrumented",
            "Build again"
        );
    }

    [Fact]
    public async Task What_a_killed_run_left_outside_the_output_folders_is_put_back()
    {
        var original = File.ReadAllBytes(solution.Output("Shop"));
        File.WriteAllBytes(solution.Write("deployed/Shop.dll", ""), original);
        solution.Tests = (call, cancellation) =>
        {
            solution.Copy(solution["deployed"], "../midway");
            return Processes.RunAsync(call, cancellation);
        };
        (await solution.RunAsync()).Is(0);
        solution.Tests = null;
        solution.Copy(solution["../midway"], "deployed");
        Assert.NotEqual(original, File.ReadAllBytes(solution["deployed/Shop.dll"]));

        (await solution.RunAsync()).Is(0);

        Assert.Equal(original, File.ReadAllBytes(Assert.Single(Directory.GetFiles(solution["deployed"]))));
    }

    [Fact]
    public async Task A_file_that_cannot_be_replaced_fails_the_gate_beside_the_tests_and_is_named_elsewhere()
    {
        Directory.CreateDirectory(solution.Output("Shop", "Shop.dll.coverprune-original"));
        (await solution.RunAsync("--threshold", "1")).Is(
            0,
            $"warning: What runs from {solution.Output("Shop")} is not recorded"
        );

        solution.Test("MoreTests", "Cart.Limit(10);", new Compile("Shop"));
        Directory.CreateDirectory(solution.Output("MoreTests", "Shop.dll.coverprune-original"));
        (await solution.RunAsync("--threshold", "1")).Is(
            2,
            "Shop/Shop.csproj: not measured: it could not be instrumented: "
        );
    }

    [Fact]
    public async Task An_original_that_cannot_be_put_back_is_named_and_the_others_still_are()
    {
        var original = File.ReadAllBytes(solution.Output("Tests", "Shop.dll"));
        solution.Tests = (call, cancellation) =>
        {
            File.Delete(solution.Output("Shop"));
            Directory.CreateDirectory(solution.Output("Shop"));
            return Processes.RunAsync(call, cancellation);
        };

        (await solution.RunAsync()).Is(0, $"warning: {solution.Output("Shop")} is still instrumented");

        Assert.Equal(original, File.ReadAllBytes(solution.Output("Tests", "Shop.dll")));
    }

    [Fact]
    public async Task A_build_or_a_clean_during_the_run_stays()
    {
        byte[] newer = [];
        solution.Tests = async (call, cancellation) =>
        {
            var result = await Processes.RunAsync(call, cancellation);
            solution.Edit("Shop/Cart.cs", "return 9;", "return 8;");
            solution.Library("Shop");
            newer = File.ReadAllBytes(solution.Output("Shop"));
            File.Delete(solution.Output("Tests", "Shop.dll"));
            return result;
        };

        (await solution.RunAsync()).Is(0, "Shop.dll and 1 other file changed while the tests ran");

        Assert.Equal(newer, File.ReadAllBytes(solution.Output("Shop")));
        Assert.Equal(["Shop.pdb"], Directory.GetFiles(solution.Output("Tests", ""), "Shop.*").Select(Path.GetFileName));
    }

    [Fact]
    public async Task A_copy_that_a_test_makes_loses_its_probes_and_a_package_is_named()
    {
        solution.Write("feed/damaged.nupkg", "");
        solution.Tests = (call, cancellation) =>
        {
            File.Copy(solution.Output("Shop"), solution.Write("site/Shop.dll", ""), overwrite: true);
            System.IO.Compression.ZipFile.CreateFromDirectory(solution["site"], solution["feed/Shop.nupkg"]);
            solution.Write("feed/damaged.nupkg", "No archive.");
            return Processes.RunAsync(call, cancellation);
        };

        (await solution.RunAsync())
            .Is(0, "Shop.nupkg was made while the tests ran, and holds an instrumented Shop.dll")
            .Without("damaged");

        Assert.Equal(
            File.ReadAllBytes(solution.Output("Shop")),
            File.ReadAllBytes(Assert.Single(Directory.GetFiles(solution["site"])))
        );
    }

    [WindowsFact]
    public async Task A_configuration_in_another_letter_case_loses_no_original()
    {
        var original = File.ReadAllBytes(solution.Output("Shop"));
        solution.Spelling = fact => fact.Replace("net10.0", "NET10.0");

        (await solution.RunAsync()).Is(0).Without("warning");

        Assert.Equal(PrunedCart(), solution.Lines());
        Assert.Equal(original, File.ReadAllBytes(solution.Output("Shop")));
    }

    [WindowsFact]
    public async Task An_assembly_that_a_process_still_has_loaded_goes_back_too()
    {
        var original = File.ReadAllBytes(solution.Output("Shop"));
        solution.Test(
            "Server",
            "Cart.Limit(1); Console.WriteLine(); Console.In.ReadToEnd();",
            new Compile("Shop") { Facts = ["IsTestProject=false"] }
        );
        System.Diagnostics.Process? server = null;
        solution.Tests = async (call, cancellation) =>
        {
            if (server is null)
            {
                server = System.Diagnostics.Process.Start(
                    new System.Diagnostics.ProcessStartInfo("dotnet", [solution.Output("Server")])
                    {
                        RedirectStandardInput = true,
                        RedirectStandardOutput = true,
                    }
                )!;
                await server.StandardOutput.ReadLineAsync(cancellation);
            }
            return await Processes.RunAsync(call, cancellation);
        };

        (await solution.RunAsync()).Is(0).Without("warning");
        Assert.Equal(original, File.ReadAllBytes(solution.Output("Server", "Shop.dll")));
        (await solution.RunAsync()).Is(0).Without("Shop.dll");

        server!.StandardInput.Close();
        await server.WaitForExitAsync();
    }

    [Fact]
    public void A_file_that_is_held_for_a_moment_is_tried_again()
    {
        var attempts = 0;

        Disk.Retry(() => _ = ++attempts < 3 ? throw new IOException() : 0);

        Assert.Equal(3, attempts);
    }

    private async Task LeaveAsAKilledRunAsync()
    {
        solution.Tests = (call, cancellation) =>
        {
            foreach (var file in Directory.GetFiles(solution.Output("Tests", ""), "Shop.*"))
                File.Copy(file, solution.Write($"../midway/{Path.GetFileName(file)}", ""), overwrite: true);
            return Processes.RunAsync(call, cancellation);
        };
        (await solution.RunAsync()).Is(0);
        solution.Tests = null;
        solution.Copy(solution["../midway"], "Tests/bin/net10.0");
    }
}

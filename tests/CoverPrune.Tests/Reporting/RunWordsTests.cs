using CoverPrune.Platform;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Reporting;

/// <summary>What a run says besides its figures.</summary>
public sealed class RunWordsTests : IDisposable
{
    private readonly QuickSolution solution = CartSolution();

    public void Dispose() => solution.Dispose();

    [Fact]
    public async Task A_build_that_fails_gets_no_advice_about_failed_tests()
    {
        (await solution.RunAsync()).Is(0);
        BuildSays(1, "Cart.cs(1,1): error CS1002: ; expected");

        (await solution.RunAsync()).Is(1, "CS1002", "is from an earlier run.").Without("--report-on-failure");
    }

    [Fact]
    public async Task The_warnings_of_a_build_are_counted_and_do_not_bury_its_errors()
    {
        const string Warnings = """
            C:\Shop\Cart.cs(3,5): warning CS0168: Die Variable "a" ist deklariert. [C:\Shop\Shop.csproj::TargetFramework=net8.0]
            C:\Shop\Cart.cs(3,5): warning CS0168: Die Variable "a" ist deklariert. [C:\Shop\Shop.csproj::TargetFramework=net10.0]
            /shop/Shop.csproj : warning NU1603: Another version was taken.
            """;
        (await solution.RunAsync()).Is(0).Without("The build gave");
        BuildSays(0, Warnings);
        (await solution.RunAsync()).Is(0, "The build gave 2 warnings").Without("CS0168");

        BuildSays(1, Warnings + "\nCart.cs(1,1): error CS1029: #error: 'A: warning B1: C'");
        (await solution.RunAsync()).Is(1, "CS1029").Without("CS0168", "NU1603");
    }

    [Fact]
    public async Task A_run_that_measured_nothing_replaces_no_report()
    {
        string[] reports = ["--json", "result.xml", "--report", "markdown", "--report-dir", "../reports"];
        string[] files = ["coverage.pruned.xml", "result.xml", "../reports/Summary.md"];
        await solution.PublishAsync();
        (await solution.RunAsync(["--since", "HEAD", "--affected", .. reports])).Is(0).Without("stays as it is");
        Assert.Empty(solution.Lines());
        (await solution.RunAsync(reports)).Is(0);
        var before = Array.ConvertAll(files, solution.Read);

        (await solution.RunAsync(["--since", "HEAD", "--affected", .. reports])).Is(0, "stays as it is");

        Assert.Equal(before, files.Select(solution.Read));
    }

    [Fact]
    public async Task A_stored_result_gives_the_labels_of_its_run_and_beside_the_binaries_also_its_hints()
    {
        solution.Write(
            "Shop/Stock.cs",
            """
            public static class Stock
            {
                public static ErrorOr.ErrorOr<int> Take(int count)
                {
                    if (count > 9)
                        return ErrorOr.Error.Conflict();
                    if (count < 0)
                    {
                        Xunit.Assert.Equal(1, 1);
                        throw new ArgumentException();
                    }
                    return count;
                }
            }
            """
        );
        solution.Library("Shop", new Compile { Packages = ["ErrorOr", "xunit.assert"] });
        solution.Test("Tests", "Stock.Take(1);", new Compile("Shop"));
        string[] said = ["Stock.cs:6  Stock.Take  (new error)", "\"loggingMethods\": [\"Assert.Equal\"]"];
        (await solution.RunAsync("-e", "--json", "result.json", "--explain", "Stock.cs:9")).Is(2, said);

        (await solution.RunAsync("-e", "--load", "result.json", "--explain", "Stock.cs:9")).Is(2, said);
        Directory.Delete(solution["Shop/bin"], recursive: true);
        Directory.Delete(solution["Tests/bin"], recursive: true);
        (await solution.RunAsync("-e", "--load", "result.json")).Is(2, said[0]);
    }

    [Fact]
    public async Task A_marker_for_a_header_works_in_a_program_and_is_held_to_account()
    {
        solution.Write(
            "Shop/Program.cs",
            """
            // nobranch: there is always an argument
            if (args.Length > 0)
                Console.Write(args[0]);
            Console.Write(1); // nobranch
            // nobranch

            """
        );
        solution.Library("Shop");
        solution.Test(
            "Tests",
            "typeof(Cart).Assembly.EntryPoint!.Invoke(null, [new[] { \"a\" }]);",
            new Compile("Shop")
        );

        (await solution.RunAsync("--explain", "Program.cs"))
            .Is(
                0,
                "nocover: 1 branch marked on line 1: there is always an argument",
                "Program.cs:4: stale",
                "Program.cs:5: unattached"
            )
            .Without("Program.cs:1:");
    }

    [Fact]
    public async Task A_partial_run_calls_no_gap_new_and_no_coverage_lost()
    {
        (await solution.RunAsync("--baseline", "gaps.json", "--accept-gaps")).Is(0);
        await solution.PublishAsync();
        string[] gate = ["--baseline", "gaps.json", "--since", "HEAD"];
        (await solution.RunAsync([.. gate, "--affected"])).Is(0).Without(" new.", "lost");

        solution.Test("Tests", "return 2;", new Compile("Shop"));
        (await solution.RunAsync([.. gate, "--report-on-failure"]))
            .Is(1, "The baseline accepts")
            .Without(" new.", "lost");
    }

    private void BuildSays(int exitCode, string output)
    {
        var others = solution.Runner;
        solution.Runner = async (call, cancellation) =>
            await others(call, cancellation) is var result && call.Arguments[0] == "build"
                ? new ProcessResult(exitCode, output)
                : result;
    }
}

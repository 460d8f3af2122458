using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Projects;

public sealed class AffectedTests : IAsyncLifetime
{
    private readonly QuickSolution solution = CartSolution();

    public Task InitializeAsync()
    {
        solution.Write("Shared/Linked.cs", "public static class Linked { public static int One() => 1; }");
        solution.Write("Billing/Bill.cs", "public static class Bill { public static int Of() => Cart.Limit(10); }");
        solution.Library("Billing", new Compile("Shop") { Linked = ["Shared/Linked.cs"] });
        solution.Test("BillingTests", "Bill.Of(); Linked.One();", new Compile("Billing"));
        solution.Write("Tool/Tool.cs", "class Tool { int Run() => 1; }");
        solution.Library("Tool");
        return solution.PublishAsync();
    }

    public Task DisposeAsync()
    {
        solution.Dispose();
        return Task.CompletedTask;
    }

    [Theory]
    [InlineData("Billing/Bill.cs", "BillingTests.dll")]
    [InlineData("Shared/Linked.cs", "BillingTests.dll")]
    [InlineData("Tests/Program.cs", "Tests.dll")]
    [InlineData("Shop/Cart.cs", "BillingTests.dll Tests.dll")]
    [InlineData("run.json", "")]
    public async Task Only_tests_that_can_reach_a_changed_source_run(string changed, string tests)
    {
        File.AppendAllText(solution[changed], "\n// New.");

        var outcome = (await RunAsync("--json", "run.json")).Without("All tests run");

        Assert.Equal(tests, Ran());
        Assert.Equal(!tests.Contains(' '), outcome.Output.Contains("The totals are partial"));
    }

    [Theory]
    [InlineData("Billing/notes.txt", "may read Billing/notes.txt")]
    [InlineData("Directory.Build.props", "may read Directory.Build.props")]
    [InlineData("README.md", "may read README.md")]
    [InlineData("Tool/Tool.cs", "may start or load Tool")]
    public async Task A_change_whose_reach_is_unknown_runs_all_tests(string changed, string reason)
    {
        File.AppendAllText(solution[changed], "\n// New.");

        Assert.Contains($"All tests run, since any of them {reason}", (await RunAsync()).All);

        Assert.Equal("BillingTests.dll Tests.dll", Ran());
    }

    [Fact]
    public async Task Tests_reach_a_program_and_an_assembly_beside_them_without_a_reference()
    {
        File.AppendAllText(solution["Billing/Bill.cs"], "\n// New.");
        File.Copy(solution.Output("Billing"), solution.Output("Tests", "Billing.dll"));
        (await RunAsync()).Without("All tests run");
        Assert.Equal("BillingTests.dll Tests.dll", Ran());

        solution.Library("Billing", new Compile("Shop") { Linked = ["Shared/Linked.cs"], Facts = ["OutputType=Exe"] });
        Assert.Contains("may start or load Billing", (await RunAsync()).All);
    }

    [Fact]
    public async Task A_linked_file_affects_the_projects_that_compile_it()
    {
        solution.Edit("Shared/Linked.cs", "=> 1", "=> 2");
        solution.Library("Billing", new Compile("Shop") { Linked = ["Shared/Linked.cs"] });
        solution.Test("BillingTests", "Bill.Of(); Linked.One();", new Compile("Billing"));

        (await RunAsync("--json", "partial.json")).Is(0, "Changed lines since origin/main: 100% (1/1;");

        Assert.Equal("BillingTests.dll", Ran());
        (await solution.RunAsync("-l", "partial.json", "--threshold", "1", "--exclude", "Tool")).Is(
            2,
            "from a run with --affected"
        );
    }

    [Fact]
    public async Task A_change_in_a_project_without_tests_fails_the_gate()
    {
        solution.Edit("Tool/Tool.cs", "=> 1", "=> 2");

        (await RunAsync()).Is(2, "error: Tool/Tool.csproj: not measured: no test project references it");
    }

    [Fact]
    public async Task A_change_that_was_not_built_fails_the_gate()
    {
        solution.Library("Shop", new Compile { Listed = ["Shop/New.cs"] });
        solution.Write("Shop/New.cs", "class New { int One() { return 1; } }");
        solution.Edit("Shop/Cart.cs", "return count;", "return 1;");

        (await RunAsync("--no-build")).Is(
            2,
            "Shop/Cart.cs: changed since it was measured",
            "Shop/New.cs: has changed code that is in no report"
        );
    }

    private Task<CommandResult> RunAsync(params string[] arguments) =>
        solution.RunAsync(["--since", "origin/main", "--affected", "-e", .. arguments]);

    private string Ran() =>
        string.Join(
            ' ',
            solution
                .Calls.Where(call => call.Arguments[0] == "exec")
                .Select(call => Path.GetFileName(call.Arguments[1]))
                .Distinct()
                .Order(StringComparer.Ordinal)
        );
}

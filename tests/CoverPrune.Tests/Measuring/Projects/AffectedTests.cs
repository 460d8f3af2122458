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
    [InlineData("Billing/notes.txt", "BillingTests.dll")]
    [InlineData("Tests/data/input.txt", "Tests.dll")]
    [InlineData("Shop/notes.txt", "BillingTests.dll Tests.dll")]
    [InlineData("Directory.Build.props", "BillingTests.dll Tests.dll")]
    [InlineData("README.md", "")]
    public async Task Only_tests_that_can_reach_a_change_run(string changed, string tests)
    {
        solution.Write(changed, "New.");

        var outcome = (await RunAsync()).Is(0, "No coverable line changed", "warning: Tool/Tool.csproj: not measured");

        Assert.Equal(tests, Ran());
        Assert.Equal(!tests.Contains(' '), outcome.Output.Contains("The totals are partial"));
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

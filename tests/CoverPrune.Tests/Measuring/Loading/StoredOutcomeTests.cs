namespace CoverPrune.Tests.Measuring.Loading;

/// <summary>Coverlet's recorder shows the false outcome on line 4 as taken, which it never was.</summary>
public sealed class StoredOutcomeTests : IDisposable
{
    private const string Source = """
        public static class Cart { public static int Limit(int count) {
            using var stream = new MemoryStream();
            if (count < 0) throw new ArgumentException();
            if (count > 0)
                count--;
            return count; } }
        """;

    private const string Stored = """
        { "version": 1, "files": [{ "path": "Shop/Cart.cs", "members": [{ "assembly": "Shop", "class": "Cart", "method": "Limit", "signature": "(System.Int32)" }], "lines": [
          { "number": 4, "hits": 1, "member": 0, "branches": [[{ "covered": 1, "total": 1, "jump": [30, 32, 0] }, { "covered": 1, "total": 1, "jump": [30, 37, 1] }]] },
          { "number": 6, "hits": 1, "member": 0, "branches": [[{ "covered": 2, "total": 2, "method": "Limit" }]] },
          { "number": 2, "hits": 1, "member": 0 } ] }] }
        """;

    private readonly QuickSolution solution = new();

    public StoredOutcomeTests()
    {
        solution.Write("Shop/Cart.cs", Source);
        solution.Library("Shop");
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));
        solution.Write("old.json", Stored);
    }

    public void Dispose() => solution.Dispose();

    [Theory]
    [InlineData("old.json", "new.json")]
    [InlineData("new.json", "old.json")]
    public async Task A_stored_result_of_coverlets_recorder_never_makes_an_outcome_of_ours_look_taken(
        string first,
        string second
    )
    {
        (await solution.RunAsync("--json", "new.json")).Is(0);
        var ours = solution.Lines();
        Assert.Contains("Shop/Cart.cs:4 1 1/2", ours);
        (await solution.RunAsync("--load", "old.json")).Is(0);
        Assert.Contains("Shop/Cart.cs:4 1 2/2", solution.Lines());

        (
            await solution.RunAsync(
                "--load",
                first,
                "--load",
                second,
                "--branch-threshold",
                "100",
                "--json",
                "both.json"
            )
        ).Is(2);
        Assert.Equal(ours, solution.Lines());

        (await solution.RunAsync("--load", "both.json", "--load", "old.json")).Is(0);
        Assert.Equal(ours, solution.Lines());
    }

    [Fact]
    public async Task Our_outcomes_are_found_again_in_the_binaries_when_the_rules_have_changed()
    {
        (await solution.RunAsync("--json", "new.json", "--disable-rule", "throw")).Is(0);
        Assert.Contains("Shop/Cart.cs:3 1 1/2", solution.Lines());

        (await solution.RunAsync("--load", "new.json")).Is(0, "is pruned again").Without("lower bound");

        Assert.Contains("Shop/Cart.cs:3 1 1/1", solution.Lines());
    }

    [Fact]
    public async Task A_lambda_that_was_never_entered_is_found_again_too()
    {
        solution.Write(
            "Shop/Cart.cs",
            """
            public static class Cart { public static int Limit(int count) {
                if (count < 0) throw new ArgumentException();
                return new int[count - 1].Sum(price => price + 1); } }
            """
        );
        solution.Library("Shop");
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));
        (await solution.RunAsync("--json", "new.json", "--disable-rule", "throw")).Is(0);

        (await solution.RunAsync("--load", "new.json")).Is(0, "is pruned again").Without("lower bound");

        Assert.Equal(["Shop/Cart.cs:1 1", "Shop/Cart.cs:2 1 1/1", "Shop/Cart.cs:3 1 0/1"], solution.Lines());
    }

    [Fact]
    public async Task The_binaries_of_another_configuration_are_not_taken_for_the_measured_ones()
    {
        solution.Library("Shop", new Compile { Release = true });
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));
        (await solution.RunAsync("--json", "new.json", "--disable-rule", "throw")).Is(0);
        solution.Library("Shop");
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));

        (await solution.RunAsync("--load", "new.json")).Is(0).Without("unpruned");

        Assert.Contains("Shop/Cart.cs:4 1 1/2", solution.Lines());
    }
}

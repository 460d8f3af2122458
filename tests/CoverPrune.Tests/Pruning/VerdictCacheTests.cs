using CoverPrune.Code.Sources;

namespace CoverPrune.Tests.Pruning;

/// <summary>Each edit leaves the assembly of Shop as it is, and changes what becomes of its lines.</summary>
public sealed class VerdictCacheTests : IDisposable
{
    private const string Refusal = "Shop/Cart.cs:6 0";
    private const string PassingOn = "Shop/Cart.cs:15 0";

    private readonly QuickSolution solution = new();

    public VerdictCacheTests()
    {
        solution.Write(
            "Core/Errors.cs",
            "public static class Errors { public static void Raise() => throw new ArgumentException(); }"
        );
        solution.Write(
            "Guards/Guard.cs",
            """
            public static class Guard
            {
                public static void Refuse() => Errors.Raise();
            }
            """
        );
        solution.Write("Guards/Stock.cs", "public static class Stock { public static bool TryTake() => true; }");
        solution.Write(
            "Shop/Cart.cs",
            """
            public static class Cart
            {
                public static int Limit(int count)
                {
                    if (count < 0)
                        Guard.Refuse();
                    if (count > 9) { count--; count /= 2; }
                    if (count == 7)
                        return 8; // nocover: no cart holds seven
                    return count > 5 ? 5 : count;
                }
                public static bool TryFill()
                {
                    if (!Stock.TryTake())
                        return false;
                    return true;
                }
            }
            """
        );
        solution.Library("Core");
        solution.Library("Guards", new Compile("Core"));
        solution.Library("Shop", new Compile("Guards"));
        Test("Cart.Limit(1);");
    }

    public void Dispose() => solution.Dispose();

    [Fact]
    public async Task Verdicts_are_kept_for_this_build_of_the_tool_alone()
    {
        await FillAsync();

        Assert.Equal(3, await solution.RunBothWaysAsync());
        Test("Cart.Limit(1); Cart.Limit(2);");
        Assert.Equal(3, await solution.RunBothWaysAsync("--count-hits"));
        solution.ToolBuild = Guid.NewGuid();
        Assert.Equal(0, await solution.RunBothWaysAsync());
    }

    [Theory]
    [InlineData("Cart.Limit(1); Cart.Limit(6);", "Shop/Cart.cs:10 1 2/2")]
    [InlineData("Cart.Limit(1); Cart.Limit(7);", "Shop/Cart.cs:9 1")]
    public async Task Only_the_files_of_which_other_code_ran_are_judged_again(string statements, string line)
    {
        await FillAsync();
        Test(statements);

        Assert.Equal(2, await solution.RunBothWaysAsync());
        Assert.Contains(line, solution.Lines());
        Assert.Equal(3, await solution.RunBothWaysAsync());
    }

    [Fact]
    public async Task A_change_two_references_away_counts()
    {
        await FillAsync();
        solution.Edit("Core/Errors.cs", "throw new ArgumentException()", "Console.Beep()");
        solution.Library("Core");
        Test("Cart.Limit(1);");

        Assert.Equal(0, await solution.RunBothWaysAsync());
        Assert.Contains(Refusal, solution.Lines());
    }

    [Fact]
    public async Task A_source_that_is_edited_and_not_built_counts()
    {
        await FillAsync("--exclude", "Errors.cs");
        solution.Edit("Core/Errors.cs", "throw new ArgumentException()", "Console.Beep()");

        Assert.Equal(0, await solution.RunBothWaysAsync("--exclude", "Errors.cs"));
        Assert.Contains(Refusal, solution.Lines());
    }

    [Theory]
    [InlineData("""{ "disableRules": ["throw"] }""", Refusal)]
    [InlineData("""{ "exclude": ["Stock.cs"] }""", PassingOn)]
    public async Task The_configuration_counts(string configuration, string line)
    {
        await FillAsync("--exclude", "Core");
        solution.Write("coverprune.json", configuration);

        Assert.Equal(0, await solution.RunBothWaysAsync("--exclude", "Core"));
        Assert.Contains(line, solution.Lines());
    }

    [Fact]
    public async Task A_library_beside_the_tests_counts()
    {
        solution.Write("Shop/Order.cs", "class Order { void Place() => Xunit.Assert.Fail(); }");
        solution.Library("Shop", new Compile("Guards") { Packages = ["xunit.assert"] });
        Test("Cart.Limit(1);");
        await FillAsync();
        Assert.DoesNotContain("Shop/Order.cs:1 0", solution.Lines());
        solution.Write(solution.Output("Tests", "xunit.assert.dll"), "No assembly.");
        solution.Write(solution.Output("Shop", "xunit.assert.dll"), "No assembly.");

        Assert.Equal(2, await solution.RunBothWaysAsync());
        Assert.Contains("Shop/Order.cs:1 0", solution.Lines());
    }

    [Fact]
    public async Task Damaged_entries_are_made_again()
    {
        await FillAsync();
        foreach (var entry in Directory.GetFiles(solution["../cache"], "*", SearchOption.AllDirectories))
        {
            var bytes = File.ReadAllBytes(entry);
            bytes[^3] ^= 1;
            File.WriteAllBytes(entry, bytes);
        }

        Assert.Equal(0, await solution.RunBothWaysAsync());
        Assert.Equal(3, await solution.RunBothWaysAsync());
    }

    [Fact]
    public async Task A_source_that_cannot_be_read_does_no_harm_while_no_rule_needs_it()
    {
        solution.Write("Core/Tables.cs", "enum Table { }");
        solution.Write("Core/Count.cs", "class Count { int Two() => 2; }");
        solution.Library("Core");
        solution.Test("Tests", "try { Errors.Raise(); } catch (ArgumentException) { }", new Compile("Core"));
        solution.Write("Core/Tables.cs", new string(' ', SourceFile.MaxBytes + 1));

        (await solution.RunAsync("--include", "Count.cs")).Is(0, "Line coverage: 0.00% (0/1;");
    }

    private void Test(string statements) =>
        solution.Test("Tests", $"Cart.TryFill(); {statements}", new Compile("Core", "Shop"));

    private async Task FillAsync(params string[] arguments)
    {
        (await solution.RunAsync(arguments)).Is(0);
        Assert.Empty(solution.Lines().Intersect([Refusal, PassingOn]));
    }
}

namespace CoverPrune.EndToEnd;

public sealed class CachedBuildTests
{
    [Fact]
    [Trait("Gate", "Skip")]
    public async Task Edits_to_a_project_file_and_to_an_import_count()
    {
        using var solution = new RealSolution();
        solution.CartWithTest("Cart.Limit(1);");
        solution.Edit("Shop/Cart.cs", "throw new ArgumentException(\"Négatif.\")", "Guard.Refuse()");
        solution.Write(
            "Shop/Guards.cs",
            """
            static class Strict { public static void Refuse() => throw new ArgumentException(); }
            static class Lenient { public static void Refuse() => Console.Beep(); }
            """
        );
        solution.Project("Shop.csproj", items: """<Using Include="$(Guard)" Alias="Guard" />""");
        solution.Edit("Directory.Build.props", "<RunAnalyzers>", "<Guard>Strict</Guard><RunAnalyzers>");
        (await solution.RunAsync("Tests")).Is(0);
        Assert.DoesNotContain("Shop/Cart.cs:6 0", solution.Lines());

        solution.Edit("Directory.Build.props", "Strict", "Lenient");
        Assert.Equal(0, await solution.RunBothWaysAsync("Tests"));
        Assert.Contains("Shop/Cart.cs:6 0", solution.Lines());

        // This brings the first build back.
        solution.Edit("Shop/Shop.csproj", "$(Guard)", "Strict");
        Assert.Equal(2, await solution.RunBothWaysAsync("Tests"));
        Assert.DoesNotContain("Shop/Cart.cs:6 0", solution.Lines());
    }
}

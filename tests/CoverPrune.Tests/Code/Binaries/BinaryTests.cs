using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Code.Binaries;

/// <summary>Loaded reports, with binaries under the source root.</summary>
public sealed class BinaryTests : IDisposable
{
    private readonly QuickSolution solution = new();

    public void Dispose() => solution.Dispose();

    [Fact]
    public async Task The_binaries_give_the_defines()
    {
        solution.Write("Shop/Cart.cs", Cart.Replace("        return count;\n", "#if DEBUG\nreturn count;\n#endif\n"));
        solution.Write("in.xml", Report(["/ci"], Class("Shop/Cart.cs", "4:1 5:1:1/2 6:0 10:1")));
        (await solution.RunAsync("-l", "in.xml", "--explain", "Cart.cs:6")).Is(
            0,
            "Pruned nothing.",
            "the build's defines are unknown"
        );

        solution.Library("Shop");
        solution.Write("Other/Shop.dll", "not an assembly");

        (await solution.RunAsync("-l", "in.xml")).Is(0, "Pruned 1 line and 1 branch.");
    }

    [Fact]
    public async Task Other_line_ends_are_the_same_source()
    {
        solution.Write("Shop/Cart.cs", Cart.ReplaceLineEndings("\r\n"));
        solution.Library("Shop");
        solution.Write("Shop/Cart.cs", Cart);
        solution.Write("in.xml", Report(["/ci"], Class("Shop/Cart.cs")));

        (await solution.RunAsync("-l", "in.xml")).Is(0).Without("warning");

        Assert.Equal(PrunedCart(), solution.Lines());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_binaries_show_that_the_source_changed_since_the_report(bool builtAgain)
    {
        solution.Write("Shop/Cart.cs", Cart);
        solution.Library("Shop");
        solution.Write("in.xml", Report(["/ci"], Class("Shop/Cart.cs")));
        solution.Write("Shop/Cart.cs", "\n\n" + Cart);
        if (builtAgain)
            solution.Library("Shop");

        (await solution.RunAsync("-l", "in.xml")).Is(0, "Shop/Cart.cs is left unpruned: it differs", "Pruned nothing.");
    }

    [Fact]
    public async Task Coverlets_JSON_is_pruned_exactly_with_its_binaries()
    {
        solution.Write(
            "Shop/Cart.cs",
            "public class Cart {\npublic static string Name(string name) => name ?? throw new Exception();\n}"
        );
        solution.Library("Shop");
        solution.Write(
            "in.json",
            """
            { "Shop.dll": { "/ci/Shop/Cart.cs": { "Cart": { "Name()": { "Lines": { "2": 1 }, "Branches": [
              { "Line": 2, "Offset": 2, "EndOffset": 4, "Path": 0, "Ordinal": 0, "Hits": 0 },
              { "Line": 2, "Offset": 2, "EndOffset": 11, "Path": 1, "Ordinal": 1, "Hits": 1 } ] } } } } }
            """
        );

        (await solution.RunAsync("-l", "in.json")).Is(0, "Pruned 0 lines and 1 branch").Without("lower bound");

        solution.Edit("in.json", "\"Offset\": 2", "\"Offset\": 3");
        (await solution.RunAsync("-l", "in.json")).Is(0, "Pruned nothing.");
    }
}

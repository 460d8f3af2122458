namespace CoverPrune.Tests.Pruning.Rules;

/// <summary>What a rule concludes about a call depends on code in the projects around the caller's.</summary>
public sealed class OtherProjectsTests : IDisposable
{
    private readonly QuickSolution solution = new();

    public void Dispose() => solution.Dispose();

    [Fact]
    public async Task An_implementation_in_a_project_further_up_keeps_the_line()
    {
        solution.Write(
            "Core/Orders.cs",
            """
            public static class Orders {
                static void Public(ITexts texts) => throw new Exception(texts.Of(1));
                static void Internal(IOwnTexts texts) => throw new Exception(texts.Of(1));
                public static int Two() => 2; }
            public interface ITexts { string Of(int code); }
            interface IOwnTexts { string Of(int code); }
            class Texts : ITexts, IOwnTexts { public string Of(int code) => "Failed."; }
            public class Item { public virtual int Size => 0; public int Twice => 2 * Size; }
            """
        );
        solution.Write(
            "Shop/Cart.cs",
            """
            public class Cart : Item, ITexts { int asked;
                public string Of(int code) => $"{++asked}";
                public override int Size => ++asked;
                static void Refuse(Item item) => throw new Exception($"{item.Twice}"); }
            """
        );

        var lines = await LinesAsync("Orders.Two();");

        Assert.Contains("Core/Orders.cs:2 0", lines);
        Assert.DoesNotContain("Core/Orders.cs:3 0", lines);
        Assert.Contains("Shop/Cart.cs:4 0", lines);
    }

    [Theory]
    [InlineData("", "", false)]
    [InlineData("// nocover:file", "", true)]
    [InlineData("// nocover: needs a full shelf", "", true)]
    [InlineData("", "// nocover: needs a full shelf", true)]
    public async Task A_Try_method_passes_on_only_a_failure_that_no_marker_excuses(
        string onType,
        string inside,
        bool stays
    )
    {
        solution.Write(
            "Core/Stock.cs",
            $$"""
            public static class Orders { public static int Two() => 2; }
            {{onType}}
            public static class Stock {
                public static bool TryTake(int count) {
                    if (count > 9)
                        return false; {{inside}}
                    return true; } }
            """
        );
        solution.Write(
            "Shop/Cart.cs",
            """
            public static class Cart { public static bool TryFill() {
                if (!Stock.TryTake(1))
                    return false;
                return true; } }
            """
        );

        Assert.Equal(stays, (await LinesAsync("Cart.TryFill(); Orders.Two();")).Contains("Shop/Cart.cs:3 0"));
    }

    private async Task<IEnumerable<string>> LinesAsync(string test)
    {
        solution.Library("Core");
        solution.Library("Shop", new Compile("Core"));
        solution.Test("Tests", test, new Compile("Core", "Shop"));
        (await solution.RunAsync()).Is(0);
        return solution.Lines();
    }
}

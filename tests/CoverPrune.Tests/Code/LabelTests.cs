using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Code;

/// <summary>The label of a loop or switch does not hide what stands behind it.</summary>
public sealed class LabelTests
{
    [Theory]
    [InlineData("break rows;", true)]
    [InlineData("goto rows;", false)]
    public async Task A_gap_in_a_labelled_loop_has_its_cause_unless_a_goto_leads_there(string jump, bool hasCause)
    {
        using var solution = new QuickSolution();
        solution.Write(
            "Shop/Cart.cs",
            $$"""
            public static class Cart { public static int Find(int[] rows) {
                if (rows is null) return 0;
                rows: foreach (var row in rows) { if (row > 0) {{jump}} }
                throw new Exception(); } }
            """
        );
        solution.Library("Shop");
        solution.Test("Tests", "Cart.Find(null);", new Compile("Shop"));

        var result = (await solution.RunAsync("-e")).Is(2, "Cart.Find  (logic)");

        Assert.Equal(hasCause, result.All.Contains("never false", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_outcomes_of_a_labelled_switch_do_not_go_with_the_line_that_they_are_booked_on()
    {
        using var sandbox = new Sandbox();
        sandbox.Write(
            "Cart.cs",
            """
            class Cart { int Price(int kind) {
                if (kind < 0)
                    throw new System.Exception();
                kinds: switch (kind) { case 1: break kinds; case 2: return 2; }
                return 1; } }
            """
        );
        sandbox.Write("in.xml", Report([], Class("Cart.cs", "2:0:0/2 3:0:0/4 4:0 5:0")));

        (await sandbox.RunAsync("-l", "in.xml")).Is(0);

        Assert.Contains("Cart.cs:4 0 0/4", sandbox.Lines());
    }
}

namespace CoverPrune.Tests.Measuring.Instrumenting;

public sealed class SharedProbeTests
{
    [Fact]
    public async Task A_brace_or_an_outcome_does_not_count_what_reaches_the_next_statement_another_way()
    {
        using var solution = new QuickSolution();
        solution.Write(
            "Shop/A.cs",
            """
            public static class A { public static int Run(int count)
            {
                do
                {
                    count--;
                } while (count > 0);
                if (count > 5)
                {
                }
                return count;
            } }
            """
        );
        solution.Library("Shop");
        solution.Test("Tests", "A.Run(3);", new Compile("Shop"));

        (await solution.RunAsync("--count-hits")).Is(0);

        Assert.Equal(
            ["2 1", "4 3", "5 3", "6 6 2/2", "7 1 1/2", "8 0", "9 0", "10 1", "11 1"],
            solution.Lines().Select(line => line.Split(':')[1])
        );
    }
}

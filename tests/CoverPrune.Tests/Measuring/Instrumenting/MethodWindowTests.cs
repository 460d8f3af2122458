using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Instrumenting;

public sealed class MethodWindowTests : IDisposable
{
    private readonly QuickSolution solution = CartSolution();

    public void Dispose() => solution.Dispose();

    [Fact]
    public async Task The_lines_behind_code_that_coverlet_finds_unreachable_still_count()
    {
        solution.Write(
            "Shop/Checked.cs",
            """
            public static class Checked {
                public static int Run(int count) {
                    if (count < 0) { Stop();
                        count++;
                        count++; }
                    count++;
                    return count; }
                [System.Diagnostics.CodeAnalysis.DoesNotReturn] static void Stop() => throw new Exception();
            }
            """
        );
        solution.Library("Shop");
        solution.Test(
            "Tests",
            "Checked.Run(1);",
            new Compile("Shop") { Facts = ["Coverlet=DoesNotReturnAttribute=DoesNotReturn"] }
        );

        (await solution.RunAsync("--disable-rule", "throw")).Is(0);

        Assert.Equal(
            ["2", "3", "6", "7", "8"],
            solution
                .Lines()
                .Select(line => line.Split(':', ' '))
                .Where(parts => parts[0] == "Shop/Checked.cs")
                .Select(parts => parts[1])
        );
    }
}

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

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_statement_that_throws_counts_and_the_next_does_not(bool isRelease)
    {
        string[] throwing =
        [
            "size = other.size;",
            "other.size = size;",
            "other.size += size;",
            "size = (size > 0 ? this : other).size;",
            "size = next.size;",
            "size = 1 / size;",
            "size = 1 % size;",
            "size = checked(size - 2 - int.MaxValue);",
            "size = checked((byte)(size - 1));",
            "size = items.Length;",
            "size = Broken.Size;",
        ];
        using var solution = new QuickSolution();
        solution.Write(
            "Shop/A.cs",
            $$"""
            public class A { int size; A next; int[] items; int steps;
            {{string.Concat(
                throwing.Select(
                    (code, index) => $"public void Run{index}(A other) {{\nsteps++;\n{code}\nsteps++;\n}}\n"
                )
            )}}
            }
            class Broken { public static int Size; static Broken() => throw new IOException(); }
            """
        );
        solution.Library("Shop", new Compile { Release = isRelease });
        solution.Test(
            "Tests",
            string.Concat(throwing.Select((_, index) => $"try {{ new A().Run{index}(null); return 2; }} catch {{ }}"))
                + "return 0;",
            new Compile("Shop")
        );

        (await solution.RunAsync()).Is(0);

        var hits = solution
            .Lines()
            .Select(line => line.Split(':')[1].Split(' '))
            .ToDictionary(line => line[0], line => line[1]);
        Assert.All(throwing.Index(), code =>
            Assert.Equal(["1", "1", "0"], Enumerable.Range(3 + 5 * code.Index, 3).Select(line => hits[$"{line}"]))
        );
    }
}

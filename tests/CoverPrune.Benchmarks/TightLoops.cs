namespace CoverPrune.Benchmarks;

/// <summary>Two libraries whose tests spend their time in loops of short statements, where probes cost most.</summary>
internal static class TightLoops
{
    // Optimized, the loops would be over before the test host has finished starting.
    private const int TimesInRelease = 10;
    private const string TimesVariable = "LOOPS_TIMES";

    private const string Words = """
        public static class Words
        {
            public static int Count(string text)
            {
                if (text is null)
                    throw new ArgumentNullException(nameof(text));
                var (count, inside) = (0, false);
                foreach (var letter in text)
                {
                    if (letter == ' ')
                        inside = false;
                    else if (!inside)
                        (count, inside) = (count + 1, true);
                }
                return count;
            }
        }
        """;

    private const string Primes = """
        public static class Primes
        {
            public static int Below(int limit)
            {
                var (crossed, count) = (new bool[limit], 0);
                for (var number = 2; number < limit; number++)
                {
                    if (crossed[number])
                        continue;
                    count++;
                    for (var multiple = 2L * number; multiple < limit; multiple += number)
                        crossed[multiple] = true;
                }
                return count;
            }
        }
        """;

    private static readonly string[] Release = ["-c", "Release"];

    public static void Run(Bench bench)
    {
        Console.WriteLine("Two libraries of tight loops");
        var solution = new Solution(bench, "loops");
        Add(
            nameof(Words),
            Words,
            """
            var text = string.Concat(Enumerable.Repeat("some few words ", 10_000));
            for (var round = 0; round < 400; round++) Xunit.Assert.Equal(30_000, Words.Count(text));
            """
        );
        Add(
            nameof(Primes),
            Primes,
            "for (var round = 0; round < 200; round++) Xunit.Assert.Equal(9_592, Primes.Below(100_000));"
        );
        solution.Build();

        var ways = new Contenders(bench, solution.Folder, "All.slnx") { Totals = ["(24/24;", "(13/13;"] };
        var timings = Bench.Compare(5, ways.Again, ways.First, ways.Microsofts, ways.Plain);
        Bench.Judge("time against Microsoft's", timings[0].Seconds / timings[2].Seconds, 0.7);
        Bench.Judge(
            "the same in the worst round",
            timings[0].Rounds.Zip(timings[2].Rounds, (ours, theirs) => ours / theirs).Max(),
            0.7
        );
        Bench.Compare(1, ways.Coverlet);

        Console.WriteLine($"The same in a Release build, with {TimesInRelease} times as many rounds");
        solution.Build(Release);
        Environment.SetEnvironmentVariable(TimesVariable, $"{TimesInRelease}");
        var optimized = new Contenders(bench, solution.Folder, "All.slnx", Release)
        {
            Totals = ["Line coverage: 100%"],
        };
        Bench.Compare(5, optimized.Again, optimized.Microsofts, optimized.Plain);
        Environment.SetEnvironmentVariable(TimesVariable, null);

        // xunit runs the classes side by side, so threads meet on the same probes.
        void Add(string name, string code, string test)
        {
            solution.Library(name);
            solution.Write($"{name}/{name}.cs", code);
            solution.Tests(
                name,
                string.Concat(
                    Enumerable
                        .Range(0, 4)
                        .Select(index =>
                            $"public class Tests{index} {{ [Xunit.Fact] public void Loops() {{ for (var time = int.Parse(Environment.GetEnvironmentVariable(\"{TimesVariable}\") ?? \"1\"); time > 0; time--) {{ {test} }} }} }}\n"
                        )
                )
            );
        }
    }
}

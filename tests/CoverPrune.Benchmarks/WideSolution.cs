namespace CoverPrune.Benchmarks;

/// <summary>
/// Libraries of 6,000 lines with exits of every kind. Two are shared, and each of the others has a test project whose
/// short tests run nine methods in ten.
/// </summary>
internal static class WideSolution
{
    private const int SourcesPerLibrary = 30;

    public static void AgainstPeers(Bench bench)
    {
        Console.WriteLine("8 libraries with their tests, on 2 shared ones; 60,000 lines");
        var ways = Make(bench, libraries: 10);
        var timings = Bench.Compare(5, ways.Again, ways.First, ways.Plain, ways.Microsofts, ways.Coverlet);
        Bench.Judge("time against dotnet test", timings[0].Seconds / timings[2].Seconds, 1.2);
    }

    public static void AgainstItself(Bench bench)
    {
        Console.WriteLine("10 libraries and 60,000 lines, and then 100 and 600,000");
        var (small, large) = (Make(bench, libraries: 10), Make(bench, libraries: 100));
        var timings = Bench.Compare(3, small.Again, small.First, small.Plain, large.Again, large.First, large.Plain);
        // There are 98 test projects to 8, so dotnet test tells how much more work there is.
        var work = timings[5].Seconds / timings[2].Seconds;
        Bench.Judge("growth against that of dotnet test", timings[3].Seconds / timings[0].Seconds / work, 1);
        Bench.Judge("the same for a first run", timings[4].Seconds / timings[1].Seconds / work, 1);
        Bench.Judge("the large solution against dotnet test", timings[3].Seconds / timings[5].Seconds, 0.95);
        Bench.Judge("MiB of its first run", timings[4].MiB, 800);
    }

    private static Contenders Make(Bench bench, int libraries)
    {
        var (solution, corpus) = (new Solution(bench, $"wide{libraries}"), new Corpus(mixed: true));
        solution.Library("Core");
        solution.Library("Shared", "Core");
        solution.Write("Core/Common.cs", Corpus.Common);
        List<Service> shared = [.. Sources("Core"), .. Sources("Shared")];
        for (var index = 0; index < libraries - 2; index++)
        {
            var name = $"Part{index}";
            solution.Library(name, "Core", "Shared");
            var tested = Sources(name).Concat(shared.Where((_, other) => other % (libraries - 2) == index));
            solution.Tests(name, $"using Company.Product;\n{string.Concat(tested.Select(TestOf))}");
        }
        solution.Build();
        return new Contenders(bench, solution.Folder, "All.slnx")
        {
            Totals = corpus.Totals,
            Arguments = ["--exclude", "Core/Common.cs"],
        };

        List<Service> Sources(string library) =>
            corpus.WriteSources(Path.Combine(solution.Folder, library), SourcesPerLibrary);

        // These two calls take both outcomes of each method's decision.
        string TestOf(Service service) =>
            $$"""
                public class {{service.Name}}Tests { [Xunit.Fact] public void Handles() {
                var (service, digits) = (new {{service.Name}}(), new string('0', 100));
                {{string.Concat(
                    service
                        .Methods.Index()
                        .Where(method => corpus.Hits(method.Item, tenths: 9) > 0)
                        .Select(method => $"service.Handle{method.Index}(\"1\", 0); service.Handle{method.Index}(digits, 99);\n")
                )}} } }

                """;
    }
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace CoverPrune.Benchmarks;

/// <summary>One project with 50,000 test methods on a library of 5,000. Each test runs 100 of those, and ten tests run the one that is edited.</summary>
internal static partial class ManyTests
{
    private const int Classes = 500;
    private const int Methods = 10;
    private const int TestsOfAMethod = 10;
    private const int Shared = 99;

    public static void Run(Bench bench)
    {
        Console.WriteLine($"{Classes * Methods * TestsOfAMethod} tests in one project");
        var solution = new Solution(bench, "many");
        solution.Library("Part");
        solution.Write("Part/Code.cs", Code(0));
        solution.Tests(
            "Part",
            Each(Classes, type =>
                $"public class Tests{type} {{ {Each(Methods * TestsOfAMethod, test => $"[Xunit.Fact] public void Checks{test}() => Service{type}.Handle{test % Methods}({test});")} }}"
            )
        );
        solution.Build();
        string[] command = [bench.Tool, "--incremental", "--no-build", "-v", "--output", bench["ours.xml"]];
        Bench.Execute(solution.Folder, command);
        var size = new DirectoryInfo(bench["cache/coverprune/records"]).GetFiles().Max(file => file.Length);

        var runs = new List<(double Choosing, double MiB)>();
        for (var edit = 1; edit <= 3; edit++)
        {
            solution.Write("Part/Code.cs", Code(edit));
            solution.Build();
            var (output, mib) = Bench.Execute(solution.Folder, command);
            if (!output.Contains($"Tests: {TestsOfAMethod} passed,", StringComparison.Ordinal))
                throw new WorkFailedException($"Other tests ran than those of the edited method:\n{output}");
            var phases = Phase().Matches(output);
            Console.WriteLine($"  {string.Join(", ", phases.Select(phase => phase.Value))}, {mib:0} MiB");
            var choosing = phases.Single(phase => phase.Value.StartsWith("Choosing", StringComparison.Ordinal));
            runs.Add((double.Parse(choosing.Groups[1].Value, CultureInfo.InvariantCulture), mib));
        }
        Bench.Judge("MB of records", size / 1e6, 200);
        Bench.Judge("seconds to choose the tests", Bench.Median(runs.Select(run => run.Choosing)), 2);
        Bench.Judge("MiB of the whole run", Bench.Median(runs.Select(run => run.MiB)), 500);
    }

    [GeneratedRegex(@"^\w.*: (\d+\.\d+) s", RegexOptions.Multiline)]
    private static partial Regex Phase();

    private static string Code(int edits) =>
        Each(Classes, type =>
            $"public class Service{type} {{ {Each(Methods, method => $"public static int Handle{method}(int n) => n > 50 ? Core.Step0(n) : Core.Step0({(type + method == 0 ? edits : method)});")} }}"
        )
        + $"class Core {{ {Each(Shared, step => $"public static int Step{step}(int n) => {(step + 1 < Shared ? $"n % 7 == 0 ? Step{step + 1}(n + 2) : Step{step + 1}(n + 1)" : "n")};")} }}";

    private static string Each(int count, Func<int, string> text) =>
        string.Join('\n', Enumerable.Range(0, count).Select(text));
}

namespace CoverPrune.Benchmarks;

/// <summary>Four libraries with 400 tests that each wait 150 ms, as tests of an application wait for a database. Each time includes the build.</summary>
internal static class Editing
{
    private const int Libraries = 4;
    private const int Classes = 10;
    private const int Methods = 10;

    public static void Run(Bench bench)
    {
        Console.WriteLine("4 libraries, and 400 tests that each wait 150 ms");
        var (solution, edits) = (new Solution(bench, "editing"), 0);
        for (var library = 0; library < Libraries; library++)
        {
            solution.Library($"Part{library}");
            solution.Write($"Part{library}/Code.cs", Code(0));
            solution.Tests(
                $"Part{library}",
                Each(
                    (type, method) =>
                        $"[Xunit.Fact] public async Task Checks{method}() {{ await Task.Delay(150); Service{type}.Handle{method}(1); }}",
                    "Tests"
                )
            );
        }
        solution.Build();
        string[] ours = [bench.Tool, "-e", "--output", bench["ours.xml"]];
        var incremental = new Work(
            "coverprune --incremental, one method edited",
            solution.Folder,
            [.. ours, "--incremental"]
        )
        {
            Prepare = Edit,
            Expected = ["(400/400;"],
        };

        var edited = Bench.Compare(
            3,
            incremental,
            new Work("dotnet test, one method edited", solution.Folder, ["dotnet", "test"]) { Prepare = Edit }
        );
        Bench.Judge("an edit against dotnet test", edited[0].Seconds / edited[1].Seconds, 0.15);

        var unchanged = Bench.Compare(
            3,
            incremental with
            {
                Name = "coverprune --incremental, nothing changed",
                Prepare = null,
            },
            new Work("dotnet build, nothing changed", solution.Folder, ["dotnet", "build"])
        );
        Bench.Judge("no edit against dotnet build", unchanged[0].Seconds / unchanged[1].Seconds, 1.5);

        var first = incremental with
        {
            Name = "coverprune --incremental, first run",
            Cache = bench["empty-cache"],
            Prepare = () => bench.Empty("empty-cache"),
        };
        var recording = Bench.Compare(1, first, first with { Name = "coverprune, first run", Commands = [ours] });
        Bench.Judge("recording against an ordinary run", recording[0].Seconds / recording[1].Seconds, 1.25);

        void Edit() => solution.Write("Part0/Code.cs", Code(++edits));
    }

    private static string Code(int edits) =>
        Each(
            (type, method) =>
                $"public static int Handle{method}(int count) => count + {(type + method == 0 ? edits : method)};",
            "Service"
        );

    private static string Each(Func<int, int, string> member, string name) =>
        string.Concat(
            Enumerable
                .Range(0, Classes)
                .Select(type =>
                    $"public class {name}{type}\n{{\n{string.Join('\n', Enumerable.Range(0, Methods).Select(method => member(type, method)))}\n}}\n"
                )
        );
}

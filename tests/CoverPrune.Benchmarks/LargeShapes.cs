namespace CoverPrune.Benchmarks;

/// <summary>
/// Methods that are large in one way each, against the same at twice the size. One test calls each once, and takes
/// none of their guards, so there is much to prune and many gaps to name, to accept and to report.
/// </summary>
internal static class LargeShapes
{
    private const string Result =
        "public sealed record Result(string Error = null) { public bool IsFailure => Error is not null; }";

    private const string Throw = "throw new ArgumentException();";
    private const string Assignment = "o = x;";

    private static readonly string[] Reports =
    [
        "--baseline",
        "gaps.json",
        "--accept-gaps",
        "--json",
        "result.json",
        "--report",
        "review",
    ];

    private static readonly Shape[] Shapes =
    [
        new("cases", 600, size => [SwitchStatement(size), SwitchExpression(size)], size => (10, 2 * size + 10, size)),
        new("patterns", 300, size => Conditions(size, Pattern), size => (2 * size + 6, 2 * size + 7, 1)),
        new(
            "terms",
            5_000,
            size => Conditions(size, number => $"x == {number}"),
            size => (2 * size + 6, 2 * size + 7, 1)
        ),
        new("statements", 20_000, size => [Statements(size)], size => (size + 3, size * 5 / 4 + 3, size / 2)),
    ];

    public static void Run(Bench bench)
    {
        foreach (var shape in Shapes)
        {
            Console.WriteLine($"{shape.Size} {shape.Name} in one method, and then {2 * shape.Size}");
            var timings = Bench.Compare(1, Make(bench, shape, shape.Size), Make(bench, shape, 2 * shape.Size));
            Bench.Judge("time of twice the size", timings[1].Seconds / timings[0].Seconds, 2.5);
        }
    }

    private static Work Make(Bench bench, Shape shape, int size)
    {
        var (solution, bodies) = (new Solution(bench, $"{shape.Name}{size}"), shape.Bodies(size));
        var methods = bodies.Select(
            (body, index) => $"public static Result Run{index}(int x, object o, Result r)\n{{\n{body}\n}}\n"
        );
        var calls = bodies.Select((_, index) => $"Shape.Run{index}(0, 0, new Result());");
        solution.Library("Large");
        solution.Write("Large/Result.cs", Result);
        solution.Write("Large/Shape.cs", $"public static class Shape\n{{\n{string.Concat(methods)}}}\n");
        solution.Tests(
            "Large",
            $"public class Tests {{ [Xunit.Fact] public void Runs() {{ {string.Concat(calls)} }} }}"
        );
        solution.Build();
        var (covered, kept, pruned) = shape.Lines(size);
        return new Contenders(bench, solution.Folder, "All.slnx")
        {
            Totals = [$"({covered}/{kept};", $"Pruned {pruned} line"],
            Arguments = ["--exclude", "Large/Result.cs", .. Reports],
        }.FirstOf($"coverprune, first run, {size} {shape.Name}", bench.Tool);
    }

    private static string SwitchStatement(int cases)
    {
        string[] sections = [Throw, "if (r.IsFailure)\nreturn r;\nbreak;", $"{Assignment}\nbreak;"];
        return $"switch (x)\n{{\n{Lines(cases, number => $"case {3 * number}:\n{sections[number % 3]}")}\n}}\nreturn new Result();";
    }

    private static string SwitchExpression(int arms)
    {
        string[] ends = ["=> throw new ArgumentException()", "when r.IsFailure => r", "=> new Result()"];
        return $"return x switch\n{{\n{Lines(arms, number => $"{3 * number} {ends[number % 3]},")}\n_ => new Result(),\n}};";
    }

    // The outcomes of the first are pruned, and those of the second are gaps.
    private static string[] Conditions(int size, Func<int, string> operand) =>
        Array.ConvertAll([Throw, Assignment], body =>
            $"if ({Lines(size, number => (number > 1 ? "|| " : "") + operand(number))})\n{body}\nreturn new Result();"
        );

    private static string Pattern(int number) =>
        (number % 3) switch
        {
            0 => $"o is string {{ Length: {number} }}",
            1 => $"o is int and ({number} or -{number})",
            _ => $"o is int[] and [{number}, ..]",
        };

    private static string Statements(int size) => Lines(size, number => (number % 4) switch
            {
                0 => $"if (x == {number})\n{Throw}",
                1 => "r = new Result();",
                2 => "if (r.IsFailure)\nreturn r;",
                _ => $"if (x == {number})\n{Assignment}",
            }) + "\nreturn new Result();";

    private static string Lines(int count, Func<int, string> line) =>
        string.Join('\n', Enumerable.Range(1, count).Select(line));

    /// <summary>For a size, the bodies of its methods, and how many of their lines run, stay and are pruned.</summary>
    private sealed record Shape(
        string Name,
        int Size,
        Func<int, string[]> Bodies,
        Func<int, (int Covered, int Kept, int Pruned)> Lines
    );
}

namespace CoverPrune.Tests.Measuring.Reusing;

/// <summary>A small library with its tests, and random edits of every kind that an incremental run tells apart.</summary>
internal sealed class RandomSuite
{
    private const int Methods = 9;

    private readonly Random random;
    private readonly List<(string Name, string Skip, string Body)> tests = [];
    private readonly string[] bodies;
    private readonly Dictionary<string, string> parts = [];
    private int names;

    public RandomSuite(int seed)
    {
        random = new Random(seed);
        bodies = [.. Enumerable.Range(0, Methods).Select(Body)];
        foreach (
            var part in new[] { "once", "lazy", "table", "keyed", "fixture", "setUp", "row", "helper", "excluded" }
        )
            parts[part] = Call(3);
        (parts["constant"], parts["file"], parts["override"], parts["comment"]) = ("1", "1", "", "");
        for (var count = 0; count < 7; count++)
            AddTest();
    }

    public string File => parts["file"];

    public string Code =>
        $$"""
            {{parts["comment"]}}
            public static class Lib
            {
                public const int Constant = {{parts["constant"]}};
                {{string.Join(
                '\n',
                bodies.Select((body, index) => $"public static int M{index}(int n)\n{{\n{body}\n}}")
            )}}
                [System.Diagnostics.CodeAnalysis.ExcludeFromCodeCoverage] public static int Excluded(int n) => {{parts[
                "excluded"
            ]}};
            }
            public static class Once { const int n = 2; public static readonly int Value = {{parts["once"]}}; }
            public static class Later { const int n = 3; static readonly Lazy<int> lazy = new(() =>
                {{parts["lazy"]}}); public static int Value => lazy.Value; }
            public static class Table { const int n = 4; static int[]? all; public static int Value => (all ??= [{{parts[
                "table"
            ]}}])[0]; }
            public static class Keyed { static readonly Dictionary<int, int> all = [];
                public static int Of(int n) => all.TryGetValue(n, out var known) ? known : all[n] = {{parts[
                "keyed"
            ]}}; }
            public class Shape { public virtual int Sides() => 3; }
            public class Square : Shape { {{parts["override"]}} }
            """;

    public string Tests =>
        $$"""
            public class Fixture { const int n = 5; public int Value = {{parts["fixture"]}}; }
            static class Given { public static int Value(int n) => {{parts["helper"]}}; }
            public class Rows { const int n = 6; public static IEnumerable<object[]> All => [[1], [{{parts["row"]}}]];
                [Fact, MemberData("All")] public void Each(int n) => Check.That(Lib.M3(n) % 31 != 7); }
            public class Checks(Fixture fixture)
            {
                const int n = 7; readonly int own = {{parts["setUp"]}};
                static int Apart(Func<int> work) { Task<int> task; using (ExecutionContext.SuppressFlow()) task = Task.Run(work); ((IAsyncResult)task).AsyncWaitHandle.WaitOne(); return task.Result; }
                [Fact] public void Stays() => _ = fixture.Value + own;
                {{string.Join(
                '\n',
                tests.Select(test =>
                    $"[Fact{test.Skip}] public async Task {test.Name}() {{ await Task.Yield(); Check.That(({test.Body}) % 23 != 7); }}"
                )
            )}}
            }
            """;

    public void Edit()
    {
        var (test, method) = (random.Next(tests.Count), random.Next(Methods));
        Action[] edits =
        [
            () => bodies[method] = Body(method),
            () => bodies[method] = Body(method),
            () => bodies[method] = Body(method),
            () =>
                parts[Pick("once", "lazy", "table", "keyed", "fixture", "setUp", "row", "helper", "excluded")] = Call(
                    3
                ),
            () => parts[Pick("once", "lazy", "table", "keyed")] = Call(3),
            () => parts["comment"] += "// More.\n",
            () => parts[Pick("constant", "file")] = $"{random.Next(30)}",
            () => parts["override"] = Pick("", $"public override int Sides() => {random.Next(30)};"),
            AddTest,
            () => tests.RemoveRange(test, tests.Count > 3 ? 1 : 0),
            () => tests[test] = tests[test] with { Skip = Pick("", "(Skip = true)") },
            () => tests[test] = tests[test] with { Body = Question() },
            () => tests[test] = tests[test] with { Body = Question() },
        ];
        Pick(edits)();
    }

    private void AddTest() => tests.Add(($"T{random.Next(100):00}_{names++}", "", Question()));

    private string Question() => $"{Term()} + {Term()}";

    private string Term() =>
        (
            random.Next(2) == 0
                ? Call(Methods)
                : Pick(
                    "Once.Value",
                    "Later.Value",
                    "Table.Value",
                    "Keyed.Of(n % 3)",
                    "fixture.Value",
                    "own",
                    "Given.Value(n)",
                    "Lib.Excluded(n)",
                    "Lib.Constant",
                    "((Shape)new Square()).Sides()",
                    $"Apart(() => {Call(Methods)})",
                    "int.Parse(File.ReadAllText(\"../../../number.txt\"))"
                )
        ).Replace("(n", $"({random.Next(10)}");

    private string Call(int below) =>
        below == 0 ? $"n + {random.Next(9)}" : $"Lib.M{random.Next(below)}(n + {random.Next(4)})";

    private string Body(int index) =>
        Pick(
            $"return {Call(index)};",
            $"if (n > {random.Next(10)})\nreturn {Call(index)};\nreturn {random.Next(30)};",
            $"return n % 2 == 0 && n > {random.Next(8)} ? {Call(index)} : {Call(index)};",
            $"return new[] {{ n, {random.Next(9)} }}.Where(n => n > {random.Next(9)}).Sum(n =>\n{Call(index)});",
            $"try {{ return {random.Next(9)} / (n % 3) + {Call(index)}; }}\ncatch (DivideByZeroException) {{ return {random.Next(30)}; }}",
            $"return (n % 4) switch {{ 0 => {Call(index)}, 1 => {random.Next(30)}, _ => new[] {{ 3, 1, {random.Next(30)}, 4 }}[2] }};"
        );

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}

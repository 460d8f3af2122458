namespace CoverPrune.Tests.Gating.Gaps;

/// <summary>A baseline follows code that is moved or renamed, and accepts none that is new.</summary>
public sealed class RefactoringTests : IDisposable
{
    private readonly QuickSolution solution = new();

    public RefactoringTests() =>
        solution.Write("coverprune.json", """{ "baseline": "gaps.json", "enforce": true, "branchThreshold": 100 }""");

    /// <summary>Set COVERPRUNE_SHOPS to try more seeds.</summary>
    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(0, int.Parse(Environment.GetEnvironmentVariable("COVERPRUNE_SHOPS") ?? "2", null))];

    public void Dispose() => solution.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task No_refactoring_reopens_a_gap_and_each_edit_of_untested_code_does(int seed)
    {
        var shop = new RandomShop(seed);
        var isRelease = seed % 4 == 3;
        Build(shop.Sources, shop.Tests, isRelease);
        (await solution.RunAsync("--accept-gaps")).Is(0);

        var steps = Enumerable.Range(0, 40).Select(_ => shop.Refactor()).ToList();
        Build(shop.Sources, shop.Tests, isRelease);
        var run = await solution.RunAsync("--json", "run.json", "--update-baseline");
        Assert.True(!Failing().Any(), string.Join('\n', [.. Failing(), .. steps]));
        run.Is(0).Without("closed");

        var edited = shop.Edit(half: seed);
        Build(shop.Sources, shop.Tests, isRelease);
        (await solution.RunAsync("--json", "run.json")).Is(2);
        Assert.Equal(edited.Order(), Failing());
    }

    [Fact]
    public async Task What_only_looks_like_a_rename_or_a_move_is_new()
    {
        await AcceptAsync(
            """
            public interface IStore { void Save(); }
            public class Store : IStore { public void Save() { Console.Write(1); } }
            public class Disk { public int Read() => 1; public int Size() => 2; }
            public class Tape { public int Read() => 1; public int Size() => 2; }
            public class Cloud { public int Read() => 5; public int Size() => 6; }
            public class Left { public static int Same() => 9; }
            public class Right { public static int Same() => 9; }
            public class Old
            {
                public static int First, Second;
                public static int Gone() => 3;
                public static int Before() => 4;
                public int Existing() => Old.First;
                public int Replaced() => Gone();
                public void Behind(IStore store) => store.Save();
                public int Twin() => new Disk().Read();
                public int Other() => new Cloud().Read();
                public string Literal() => "Before" + Before();
                public string Spaces() => "a b";
                public void Foreign(Stream file) => file.Flush();
                public int Swapped(int a, int b) => a - b;
                public int Overload(int a) => -a;
                public int Overload(long b) => -(int)b;
                public object Cast(object a) => (DateTime)a;
                public static int Deleted(bool a)
                {
                    if (a)
                        return 0;
                    return 1;
                }
                public static int Copied() => 8;
            }
            """,
            "Old.Deleted(false); Right.Same();"
        );

        Build(
            """
            public interface IStore { void Wipe(); }
            public class Store : IStore { public void Wipe() { Console.Write(2); } }
            public class Tape { public int Read() => 1; public int Size() => 2; }
            public class Queue { public int Read() => 7; public int Size() => 8; }
            public class Left { }
            public class Right { public static int Same() => 9; }
            public class Copy { public static int Copied() => 8; }
            public class Old
            {
                public static int Second;
                public static int Fresh() => 30;
                public static int After() => 4;
                public static void Close() { }
                public int Existing() => Old.Second;
                public int Replaced() => Fresh();
                public void Behind(IStore store) => store.Wipe();
                public int Twin() => new Tape().Read();
                public int Other() => new Queue().Read();
                public string Literal() => "After" + After();
                public string Spaces() => "a  b";
                public void Foreign(Stream file) => file.Close();
                public int Swapped(int c, int d) => d - c;
                public int Overload(int a, int b = 0) => -b;
                public int Overload(long b) => -(int)b;
                public object Cast(object a) => (DateTime?)a;
                public static int Added(bool a)
                {
                    if (a)
                        return 0;
                    return 2;
                }
                public static int Copied() => 8;
            }
            """,
            "Old.Added(false); Old.Copied(); Old.Fresh(); Old.Close(); new Store().Wipe(); new Queue().Read(); new Queue().Size();"
        );

        (await solution.RunAsync("--json", "run.json")).Is(2);
        Assert.Equal(
            "Copy.Copied Old.Added Old.Behind Old.Cast Old.Existing Old.Foreign Old.Literal Old.Other Old.Overload Old.Replaced Old.Spaces Old.Swapped Old.Twin Right.Same",
            string.Join(' ', Failing())
        );
    }

    [Fact]
    public async Task Each_kind_of_member_is_followed_and_an_edit_of_tested_code_reopens_nothing()
    {
        const string Source = """
            namespace Shop;
            public interface IStore { int Load(); }
            public record Point(int X, int Y);
            public class Base(int size) { public int Twice => size * 2; }
            public class Cart(int size) : Base(size + 1)
            {
                private object gate = new();
                private List<Point> points = [];
                public Cart() : this(1) { }
                ~Cart() => Console.Beep();
                public int Count => points.Count;
                public string Name { get; set; } = "";
                public int Half { get => size / 2; set => Console.Write(gate); }
                public static implicit operator Point(Cart cart) => new Point(cart.Count, cart.Name.Length);
                public int Depth(int n) => n > 0 ? Depth(n - 1) : 0;
                public int Sum(IStore store) => points.Sum(point => point.X) + store.Load();
                public int Sum(int n) => n + Depth(n);
                public async Task Wait() => await Task.Yield();
                public void Nothing() { }
                public int Inner<T>() { int Local() => 1; return Local() + $"{typeof(T)}".Length; }
                public int Query() => (from one in points select one.X).Count(any => any is var all && all > 0);
                public static int Either(bool a, int b) => a || b > 0 ? 10 : 20;
                public class Line { public int Cost; public Line Priced(int Cost) => new Line { Cost = Cost }; }
            }
            public class Home
            {
                public int Travels() => 77;
            }
            public class Away { public int Travels(int far) => far; }
            """;
        const string Tests = "Shop.Cart.Either(false, 1); Shop.Cart.Either(false, 0);";
        await AcceptAsync(Source, Tests);
        (string Old, string New)[] changes =
        [
            ("Cart", "Basket"),
            ("Load", "Fetch"),
            ("int X", "int Left"),
            (".X", ".Left"),
            ("public record", "public sealed record"),
            ("private object", "private readonly object?"),
            ("gate", "door"),
            ("List<Point>", "List<Point?>"),
            ("int Count =>", "int Size =>"),
            ("cart.Count", "cart.Size"),
            ("Name { get; set; }", "Name { get; private set; }"),
            ("Name", "Title"),
            ("Depth", "Height"),
            ("int Sum(int n)", "int Total(int n)"),
            ("(point =>", "(static point =>"),
            ("get => size / 2;", "get { return size / 2; }"),
            ("=> await Task.Yield();", "{ await Task.Yield(); }"),
            ("Nothing()", "Idle(int times)"),
            ("int Local() => 1;", "static int Local() { return 1; }"),
            (" one", " each"),
            ("(int Cost) => new Line { Cost = Cost }", "(int due) => new Line { Cost = due }"),
            ("? 10", "? 11"),
            (
                "    public int Travels() => 77;\n}\npublic class Away {",
                "}\npublic class Away {\npublic int Travels() => 77;"
            ),
        ];

        Build(
            changes.Aggregate(Source, (text, change) => text.Replace(change.Old, change.New)),
            Tests.Replace("Cart", "Basket")
        );

        var run = await solution.RunAsync("--json", "run.json");
        Assert.Empty(Failing());
        run.Is(0).Without("closed");
    }

    [Fact]
    public async Task Top_level_statements_follow_a_rename_in_a_project_without_lines()
    {
        async Task<CommandResult> RunAsync(string level, string local, string option)
        {
            solution.Write("Contracts/Levels.cs", $"public enum Levels {{ Low, {level} }}");
            solution.Library("Contracts");
            solution.Write(
                "Shop/Program.cs",
                $"var {local} = Levels.{level};\nConsole.Write({local});\npublic class Cart;"
            );
            solution.Library("Shop", new Compile("Contracts"));
            solution.Write(
                "Shop/Shop.csproj",
                """<Project><ProjectReference Include="../Contracts/Contracts.csproj" /></Project>"""
            );
            solution.Test("Tests", "new Cart();", new Compile("Shop"));
            return await solution.RunAsync(option);
        }

        (await RunAsync("High", "level", "--accept-gaps")).Is(0);
        (await RunAsync("Top", "chosen", "-e")).Is(0).Without("closed");
    }

    private async Task AcceptAsync(string source, string tests)
    {
        Build(source, tests);
        (await solution.RunAsync("--accept-gaps")).Is(0);
    }

    private IEnumerable<string> Failing() =>
        solution.Json("run.json")["gaps"]!
            .AsArray()
            .Where(gap => (bool?)gap!["failsGate"] == true)
            .Select(gap => (string)gap!["member"]!)
            .Distinct()
            .Order();

    private void Build(string source, string tests) => Build(new() { ["Shop.cs"] = source }, tests, isRelease: false);

    private void Build(Dictionary<string, string> sources, string tests, bool isRelease)
    {
        if (Directory.Exists(solution["Shop"]))
            Directory.Delete(solution["Shop"], recursive: true);
        foreach (var (path, text) in sources)
            solution.Write($"Shop/{path}", text);
        solution.Library("Shop", new Compile { Release = isRelease });
        solution.Test("Tests", tests, new Compile("Shop"));
    }
}

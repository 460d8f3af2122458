using CoverPrune.Platform;

namespace CoverPrune.Tests.Measuring.Reusing;

/// <summary>Code that only one test runs, and that others depend on all the same.</summary>
public sealed class SharingTests
{
    private const string Make =
        "public static class Make { public static int Value() => 1; public static int Other() => 2; }\n";

    /// <summary>The first test fills, the second reads, and the third has nothing to do with it.</summary>
    [Theory]
    [InlineData(
        "public static class Store { static int[]? table; public static int Get() => (table ??= [Make.Value()])[0]; }"
    )]
    [InlineData(
        "public static class Store { static readonly Lazy<int> lazy = new(() => Make.Value()); public static int Get() => lazy.Value; }"
    )]
    [InlineData(
        "static class Base { public static readonly int One = Make.Value(); } public static class Store { static readonly int copy = Base.One; public static int Get() => copy; }"
    )]
    [InlineData(
        "static class Cache { static readonly Dictionary<int, int> all = []; public static int Of(Func<int> make) => all.TryGetValue(1, out var known) ? known : all[1] = make(); } public static class Store { public static int Get() => Cache.Of(() => Make.Value()); }"
    )]
    [InlineData(
        "static class Registry { public static readonly List<int> All = []; public static void Add(int one) => All.Add(one); } public static class Store { public static int Get() { if (Registry.All.Count == 0) Fill(); return Registry.All[0]; } static void Fill() => Registry.Add(Make.Value()); }"
    )]
    [InlineData(
        "public class Store { static readonly Store one = new(); int? kept; int Kept() => kept ??= Make.Value(); public static int Get() => one.Kept(); }"
    )]
    [InlineData(
        "public class Store { static readonly Store one = new(); readonly List<int> all = []; int Kept() { if (all.Count == 0) all.Add(Make.Value()); return all[0]; } public static int Get() => one.Kept(); }"
    )]
    [InlineData(
        "public class Store { static readonly Store one = new(); bool isReady; int kept; void Start() { if (isReady) return; isReady = true; kept = Make.Value(); } public static int Get() { one.Start(); return one.kept; } }"
    )]
    [InlineData(
        "public class Store { static readonly Store one = new(); int[]? kept; int Kept() { if (kept is null || kept.Length > 5) kept = [Make.Value()]; return kept[0]; } public static int Get() => one.Kept(); }"
    )]
    [InlineData(
        "public class Store : IComparer<int> { static readonly int[] sorted = [.. new[] { 2, 1 }.Order(new Store())]; public int Compare(int a, int b) => Make.Value() == 1 ? a - b : b - a; public static int Get() => sorted[0]; }"
    )]
    public async Task A_result_that_the_code_keeps_ties_its_users_together(string store)
    {
        using var suite = new Suite(
            Make + store,
            "public class Checks { [Fact] public void Fills() => Store.Get(); [Fact] public void Reads() => Check.That(Store.Get() == 1); [Fact] public void Unrelated() => Make.Other(); }"
        )
        {
            How = new Compile { Release = store.Contains("isReady") },
        };
        await suite.RunAsync();

        Assert.Equal(
            "Fills Reads",
            await suite.Code("Value() => 1", "Value() => 5").RunAsync(1, "--report-on-failure")
        );
    }

    /// <summary>AppContext stands for a library that calls the user's code once, and keeps the result where we cannot see.</summary>
    [Theory]
    [InlineData("Activator.CreateInstance<Profile>().Seen", "public class Profile { public int Seen = Make.Value(); }")]
    [InlineData("(int)typeof(Model).GetMethod(\"Build\")!.Invoke(model, null)!", "")]
    public async Task A_result_that_a_library_may_keep_does_too(string making, string code)
    {
        using var suite = new Suite(
            $$"""
            {{Make}}{{code}}
            public class Model { public int Build() => Make.Value();
              public static int Get() { var model = new Model(); if (AppContext.GetData("kept") is null) AppContext.SetData("kept", {{making}}); return (int)AppContext.GetData("kept")!; } }
            """,
            "public class Checks { [Fact] public void Fills() => Model.Get(); [Fact] public void Reads() => Check.That(Model.Get() == 1); [Fact] public void Unrelated() => Make.Other(); }"
        );
        await suite.RunAsync();

        await suite.Code("Value() => 1", "Value() => 5").RunAsync(1);
    }

    [Fact]
    public async Task What_the_first_test_covered_for_all_is_found_again_when_it_goes()
    {
        using var suite = new Suite(
            Make
                + "public static class Store { public static readonly int One = Make.Value(); static int[]? table; public static int Get() => (table ??= [2])[0]; }",
            """
            public class Checks {
                [Fact] public void A() => _ = Store.One;
                [Fact] public void B() => _ = Store.One + Store.Get();
                [Fact] public void C() => Store.Get();
                [Fact] public void D() => Make.Other();
            }
            """
        );
        await suite.RunAsync();

        Assert.Equal("A B C", await suite.Tests("A() => _ = Store.One;", "A() { }").CompareAsync());
        Assert.Equal("B", await suite.Tests("[Fact] public void C() => Store.Get();", "").CompareAsync());
    }

    [Fact]
    public async Task A_run_that_another_project_cuts_short_is_not_kept()
    {
        using var suite = new Suite(
            Make + "public static class Store { public static readonly int One = Make.Value(); }",
            "public class Checks { [Fact] public void A() => _ = Store.One; [Fact] public void B() => _ = Store.One; [Fact] public void C() { } }"
        );
        suite.Build();
        suite.Solution.Test("Zed", "return 0;", new Compile());
        var (others, calls, second) = (suite.Solution.Tests!, 0, new TaskCompletionSource());
        Func<Task<int>> zed = () => Task.FromResult(0);
        suite.Solution.Tests = async (call, cancellation) =>
        {
            if (call.Arguments[1] == suite.Solution.Output("Zed"))
                return new ProcessResult(await zed(), "");
            if (++calls == 3 && second.TrySetResult())
                await Task.Delay(Timeout.Infinite, cancellation);
            return await others(call, cancellation);
        };
        await suite.RunAsync(0, "--", "-m:2");

        // It fails when the first project has found that B must run too.
        zed = async () =>
        {
            await second.Task;
            return 2;
        };
        suite.Solution.Write(suite.Solution.Output("Zed", "data.txt"), "");
        await suite.Tests("A() => _ = Store.One;", "A() { }").RunAsync(1, "--", "-m:2");

        zed = () => Task.FromResult(0);
        Assert.Equal("A B", await suite.RunAsync(0, "--", "-m:2"));
    }

    [Fact]
    public async Task Fixtures_and_what_comes_before_and_after_a_test_count_for_it()
    {
        using var suite = new Suite(
            Make + "public class Door { public bool IsOpen;\npublic void Close() { if (IsOpen)\nIsOpen = false; } }",
            """
            public class Fixture : IDisposable { public int One = Make.Value(); public Door Door = new(); public void Dispose() => Door.Close(); }
            public class Shares(Fixture fixture) { [Fact] public void Opens() => fixture.Door.IsOpen = true; [Fact] public void Reads() => Check.That(fixture.One == 1); }
            public class Own : IDisposable { int two = Make.Other(); [Fact] public void Alone() => Check.That(two > 1); public void Dispose() { } }
            """
        );
        await suite.RunAsync();

        Assert.Equal("Alone Opens Reads", await suite.Tests("IsOpen = true", "IsOpen = false").CompareAsync());
        await suite.Code("Value() => 1", "Value() => 5").RunAsync(1);
        Assert.Contains(
            "Alone",
            await suite.Code("Value() => 5", "Value() => 1").Code("Other() => 2", "Other() => 0").RunAsync(1)
        );
    }

    [Fact]
    public async Task Work_without_a_context_and_a_child_process_belong_to_the_tests_that_were_running()
    {
        using var suite = new Suite(
            Make + "public class Child { public static int Three() => 3; }",
            """
            public class Checks {
                [Fact] public void Apart() { Task<int> work; using (ExecutionContext.SuppressFlow()) work = Task.Run(Make.Value); ((IAsyncResult)work).AsyncWaitHandle.WaitOne(); Check.That(work.Result == 1); }
                [Fact] public void Other() => Make.Other();
                [Fact] public void Starts() { var start = new System.Diagnostics.ProcessStartInfo(Environment.ProcessPath!, "../../../App/bin/net10.0/App.dll"); start.Environment.Remove("COVERPRUNE_TESTS"); using var app = System.Diagnostics.Process.Start(start)!; app.WaitForExit(); }
            }
            """
        )
        {
            BuildMore = solution =>
                solution.Test("App", "Child.Three();", new Compile("Shop") { Facts = ["IsTestProject=false"] }),
        };
        await suite.CompareAsync();

        Assert.Equal("Apart", await suite.Code("Value() => 1", "Value() => 5").RunAsync(1));
        suite.Result.Is(1, "1 of 3 test methods");
        await suite
            .Code("Value() => 5", "Value() => 1")
            .Tests("[Fact] public void Starts", "[Fact(Skip = true)] public void Starts")
            .CompareAsync();
        Assert.Contains("Shop/Code.cs:2 0", suite.Solution.Lines());
    }

    [Fact]
    public async Task A_result_is_kept_also_by_work_that_outlasts_its_test()
    {
        using var suite = new Suite(
            Make
                + """
                public static class Store { static int? kept; public static int Get() => kept ??= Gate.Pass() + Make.Value(); public static void Warm() => Get(); }
                public static class Gate { public static readonly SemaphoreSlim Entered = new(0), Open = new(0); public static int Pass() { Entered.Release(); if (Thread.CurrentThread.Name == "work") Open.Wait(); return 0; } }
                """,
            """
            public class Checks {
                static Thread? work;
                [Fact] public void Begins() { var entered = Gate.Entered; (work = new Thread(Store.Warm) { Name = "work", IsBackground = true }).UnsafeStart(); entered.Wait(); }
                [Fact] public void Ends() { Gate.Open.Release(); work?.Join(); }
            }
            public class Later { [Fact] public void Reads() => Check.That(Store.Get() == 1); }
            public class Others { [Fact] public void W() { } [Fact] public void X() { } [Fact] public void Y() { } [Fact] public void Z() { } }
            """
        );
        await suite.RunAsync();

        Assert.Equal(
            "Begins Ends Reads",
            await suite.Code("Value() => 1", "Value() => 5").RunAsync(1, "--report-on-failure")
        );
    }
}

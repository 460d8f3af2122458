using CoverPrune.Platform;

namespace CoverPrune.Tests.Measuring.Reusing;

/// <summary>Where some tests alone cannot give the result of a full run, all run.</summary>
public sealed class DoubtTests
{
    private const string Code =
        "public static class Prices { public static int One() => 1;\npublic static int Two() => 2; }";
    private const string Tests =
        "public class Checks { [Fact] public void One() => Prices.One(); [Fact] public void Two() => Prices.Two(); }";

    [Fact]
    public async Task A_test_that_does_not_run_when_it_is_asked_to_and_a_project_without_tests_run_all()
    {
        using var suite = new Suite(Code, Tests);
        var (others, calls) = (suite.Solution.Tests!, 1);
        suite.Solution.Tests = (call, cancellation) =>
            others(
                ++calls > 1
                    ? call
                    : call with
                    {
                        Arguments = ["exec", suite.Solution.Output("Idle"), .. call.Arguments.Skip(2)],
                    },
                cancellation
            );
        suite.Solution.Test("Idle", "return 0;", new Compile { Facts = ["IsTestProject=false"] });

        await suite.RunAsync();

        calls = 0;
        Assert.Equal("One Two", await suite.Code("=> 1", "=> 3").RunAsync());
        suite.Result.Is(0, "Checks.One did not run when it was asked to");

        await suite.Tests("[Fact] public void Two() => Prices.Two();", "").RunAsync();
        await suite.Tests("[Fact] public void One", "[Fact(Skip = true)] public void One").RunAsync();
        suite.Result.Is(0, "since most must: its attributes or its class changed");

        suite.Tests(
            "[Fact(Skip = true)] public void One() => Prices.One();",
            "[Fact] public void One() { } [Fact(Skip = true)] public void Later() { }"
        );
        await suite.RunAsync();
        await suite.Tests("[Fact] public void One() { }", "").RunAsync();
        suite.Result.Is(0, "since no test would be left");
    }

    [Fact]
    public async Task Tests_that_draw_in_ever_more_others_run_all()
    {
        using var suite = new Suite(
            "public static class X { public static readonly int One = Math.Abs(1); }\npublic static class Y { public static readonly int One = Math.Abs(1); }",
            """
            public class Checks {
                [Fact] public void A() => _ = X.One;
                [Fact] public void B() { _ = X.One; if (File.Exists("../../../flag.md")) Use(); }
                [Fact] public void C() => Use();
                [Fact] public void D() { }
                static void Use() => _ = Y.One;
            }
            """
        );
        var flag = suite.Solution.Write("flag.md", "");
        await suite.RunAsync();
        File.Delete(flag);

        Assert.Equal("A B C D", await suite.Tests("A() => _ = X.One;", "A() { }").CompareAsync());
    }

    [Fact]
    public async Task A_resource_counts_as_a_declaration_does()
    {
        const string More = """
            [assembly: System.Runtime.CompilerServices.TypeForwardedTo(typeof(Uri))]
            public class Rich<T> where T : IDisposable { public event Action? Done; public int Sum(int a, int b, int c, int d, int e) => e; }
            """;
        using var suite = new Suite(More + Code, Tests) { How = new Compile { Resource = "Hello" } };
        await suite.RunAsync();

        suite.How = new Compile { Resource = "Howdy" };

        Assert.Equal("One Two", await suite.Code("=> 1", "=>  1").RunAsync());
    }

    [Fact]
    public async Task A_program_of_which_it_is_not_known_for_which_project_it_ran_is_counted_and_not_kept()
    {
        using var suite = new Suite(Code, Tests);
        suite.Build();
        suite.Solution.Test("More", "Prices.One();", new Compile("Shop"));
        var others = suite.Solution.Tests!;
        suite.Solution.Tests = (call, cancellation) =>
            call.Arguments[1] == suite.Solution.Output("More")
                ? Processes.RunAsync(new ProcessCall(call.Program, call.Arguments, call.Folder), cancellation)
                : others(call, cancellation);

        await suite.RunAsync();

        suite.Result.Is(
            0,
            "This run is not kept for the next, since a test has started a program without its environment"
        );
    }
}

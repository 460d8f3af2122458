using CoverPrune.Platform;
using CoverPrune.Pruning;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Running;

public sealed class MeasuringTests : IDisposable
{
    private readonly QuickSolution solution = CartSolution();

    public void Dispose() => solution.Dispose();

    [Fact]
    public async Task Two_projects_that_take_one_outcome_each_take_both()
    {
        solution.Test("MoreTests", "Cart.Limit(10); Cart.Limit(11);", new Compile("Shop"));

        (await solution.RunAsync("-e")).Is(0);
        Assert.Contains("Shop/Cart.cs:7 1 2/2", solution.Lines());

        (await solution.RunAsync("--count-hits")).Is(0);
        Assert.Contains("Shop/Cart.cs:7 3 2/2", solution.Lines());
    }

    [Fact]
    public async Task A_line_goes_only_if_every_framework_agrees()
    {
        solution.Write(
            "Shop/Cart.cs",
            """
            public static class Cart { public static int Limit(int count) {
                if (count < 0) {
            #if OLD
                    Console.WriteLine();
            #endif
                    throw new ArgumentException();
                }
                if (count > 99)
                    throw new ArgumentException();
                return count > 9 ? 9 : count; } }
            """
        );
        foreach (var (framework, count) in new[] { ("new", 1), ("old", 10) })
        {
            solution.Library("Shop", new Compile { Framework = framework, Defines = [framework.ToUpperInvariant()] });
            solution.Test(
                "Tests",
                $"Cart.Limit({count});",
                new Compile("Shop") { Framework = framework, Facts = ["TestTfmsInParallel=false"] }
            );
        }
        solution.Library("Shop");
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));

        (await solution.RunAsync()).Is(0).Without("warning");

        Assert.Equal(
            ["1 1", "2 1 1/2", "4 0", "6 0", "8 1 1/1", "10 1 2/2"],
            solution.Lines().Select(line => line.Split(':')[1])
        );
    }

    [Fact]
    public async Task A_loaded_outcome_goes_only_if_every_framework_agrees()
    {
        solution.Write(
            "Shop/Cart.cs",
            """
            public static class Cart { public static int Limit(int count) {
                if (count < 0) {
                    throw new ArgumentException(
            #if OLD
                        Console.ReadLine()
            #endif
                    ); }
                if (count > 99)
                    throw new ArgumentException();
                return count; } }
            """
        );
        solution.Library("Shop", new Compile { Framework = "new" });
        solution.Library("Shop", new Compile { Framework = "old", Defines = ["OLD"] });
        solution.Write("in.xml", Samples.Report([], Samples.Class("Shop/Cart.cs", "1:1 2:1:1/2 3:0 8:1:1/2 9:0 10:1")));

        (await solution.RunAsync("-l", "in.xml")).Is(0);

        Assert.Equal(["1 1", "2 1 1/2", "3 0", "8 1 1/1", "10 1"], solution.Lines().Select(line => line.Split(':')[1]));
    }

    [Fact]
    public async Task Rules_see_into_other_projects_and_generated_sources()
    {
        solution.Write(
            "Base/Guard.cs",
            "public static class Guard { public static void Refuse() => throw new Exception(); public static bool TryIt() => true; }"
        );
        solution.Library("Base");
        solution.Write(
            "Shop/Cart.cs",
            """
            public static class Cart { public static bool TryAll(int count) {
                if (count < 0)
                    Guard.Refuse();
                if (count > 9)
                    Small.Refuse();
                if (count > 8)
                    Large.Refuse();
                if (!Guard.TryIt())
                    return false;
                return true; } }
            """
        );
        const string Made = "static class Small { public static void Refuse() => throw new Exception(); }";
        solution.Library(
            "Shop",
            new Compile("Base") { Generated = [Made, Made.Replace("Small", "Large") + new string(' ', 500)] }
        );
        solution.Test("Tests", "Cart.TryAll(1);", new Compile("Shop"));

        (await solution.RunAsync("-e")).Is(0, "Left out 2 generated files.");
        (await solution.RunAsync("-e", "--exclude", "Base")).Is(2, "Shop/Cart.cs:9  Cart.TryAll  (logic)");
    }

    [Fact]
    public async Task An_exception_of_another_project_that_does_work_keeps_its_throw()
    {
        solution.Write("Base/Alarm.cs", "public class Alarm : Exception { public Alarm() => Console.Beep(); }");
        solution.Library("Base");
        solution.Edit("Shop/Cart.cs", "ArgumentException(\"Négatif.\")", "Alarm()");
        solution.Library("Shop", new Compile("Base"));
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));

        (await solution.RunAsync()).Is(0, "Pruned nothing.");
    }

    [Fact]
    public async Task A_reference_or_a_source_that_is_gone_only_leaves_its_symbols_unknown()
    {
        solution.Write(
            "Shop/Cart.cs",
            Cart + "class Logs { void Fail() {\nSerilog.Log.Error(Texts.No);\nthrow new Exception(); } }"
        );
        solution.Write("Shop/Texts.cs", "static class Texts { public const string No = \"No\"; }");
        solution.Library("Shop", new Compile { Packages = ["Serilog"] });
        solution.Test("Tests", "Console.WriteLine(\"From the test\"); Cart.Limit(1);", new Compile("Shop"));
        solution.Tests = async (call, cancellation) =>
        {
            var result = await Processes.RunAsync(call, cancellation);
            solution.Write(solution.Output("Shop", "Serilog.dll"), "damaged");
            solution.Write(solution.Output("Tests", "Serilog.dll"), "damaged");
            return result;
        };
        File.Delete(solution["Shop/Texts.cs"]);

        (await solution.RunAsync("-v")).Is(0, "> dotnet exec", "From the test", "Pruned 1 line and 1 branch");
    }

    [Fact]
    public async Task A_fault_of_our_own_keeps_the_file_or_fails_the_run()
    {
        Assert.Contains("KeyNotFoundException: Oops", Judge.Attempt(() => throw new KeyNotFoundException("Oops")));

        solution.Tests = (_, _) => throw new KeyNotFoundException("Oops");
        (await solution.RunAsync()).Is(3, "worth reporting", "Oops").Without("   at ");
    }

    [Fact]
    public async Task A_deterministic_build_is_measured()
    {
        using var mapped = CartSolution(new Compile { Deterministic = true });

        (await mapped.RunAsync()).Is(0).Without("warning");

        Assert.Equal(PrunedCart(), mapped.Lines());
    }

    [Fact]
    public async Task Mapped_lines_are_respected()
    {
        solution.Write(
            "Shop/Cart.cs",
            Cart.Replace("        if (count < 0)", "#line 105\n        if (count < 0)")
                .Replace("        return count;", "#line 106 \"Page.razor\"\n        return count;")
        );
        solution.Write("Shop/Page.razor", "");
        solution.Library("Shop");
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));

        (await solution.RunAsync()).Is(0).Without("warning");

        Assert.Equal(
            [
                "Shop/Cart.cs:4 1",
                "Shop/Cart.cs:105 1 1/1",
                "Shop/Cart.cs:107 1 1/2",
                "Shop/Cart.cs:108 0",
                "Shop/Page.razor:106 1",
                "Shop/Page.razor:107 1",
            ],
            solution.Lines()
        );
    }

    [Fact]
    public async Task Top_level_statements_are_pruned_too()
    {
        solution.Test(
            "Shop",
            "if (args.Length > 0)\n{\nvar text = args[0];\nthrow new Exception(text);\n}\nif (args.Length == 0)\nreturn;\nthrow new Exception();\npublic partial class Program;",
            new Compile { Facts = ["IsTestProject=false"] }
        );
        solution.Test(
            "Tests",
            "typeof(Cart).Assembly.EntryPoint!.Invoke(null, [Array.Empty<string>()]); Cart.Limit(1); Cart.Limit(10);",
            new Compile("Shop")
        );

        (await solution.RunAsync("-e", "--branch-threshold", "100")).Is(0, "Pruned 5 lines and 3 branches");
    }

    [Fact]
    public async Task A_source_that_differs_from_the_build_is_left_unpruned()
    {
        solution.Edit("Shop/Cart.cs", "return 9;", "throw null;");

        (await solution.RunAsync("--no-build")).Is(
            0,
            "warning: Shop/Cart.cs is left unpruned: it differs",
            "Pruned nothing."
        );
    }

    [Fact]
    public async Task Without_its_source_a_switch_still_has_an_outcome_for_each_arm()
    {
        solution.Write(
            "Shop/Cart.cs",
            "public static class Cart { public static int Limit(int count) { switch (count) { case 1: case 3: case 50: return 1; case 2: case 4: return 2; default: return 3; } } }"
        );
        solution.Library("Shop");
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));
        solution.Write("Shop/Cart.cs", "// Changed since.");

        (await solution.RunAsync("--no-build")).Is(0, "it differs");

        Assert.Equal(["Shop/Cart.cs:1 1 1/3"], solution.Lines());
    }

    [Fact]
    public async Task A_condition_of_a_thousand_operands_has_all_its_outcomes()
    {
        solution.Write(
            "Shop/Cart.cs",
            $"public static class Cart {{ public static int Limit(int count) => {string.Join(" || ", Enumerable.Range(1, 1100).Select(value => $"count == {value}"))} ? 1 : Math.Abs(count); }}"
        );
        solution.Library("Shop");
        solution.Test("Tests", "Cart.Limit(2);", new Compile("Shop"));

        (await solution.RunAsync()).Is(0).Without("warning");

        Assert.Equal(["Shop/Cart.cs:1 1 2/2200"], solution.Lines());
    }

    [Fact]
    public async Task A_project_that_no_test_references_is_named_and_fails_a_gate()
    {
        solution.Write("Tool/Tool.cs", "class Tool { int Run() => 1; }");
        solution.Library("Tool");
        solution.Write("Contracts/IPlain.cs", "interface IPlain { }");
        solution.Library("Contracts");
        solution.Write(
            "Off/Off.cs",
            "[assembly: System.Diagnostics.CodeAnalysis.ExcludeFromCodeCoverage] class Off { int Run() => 1; }"
        );
        solution.Library("Off");

        (await solution.RunAsync())
            .Is(0, "warning: Tool/Tool.csproj: not measured: no test project references it")
            .Without("Contracts", "Off");
        (await solution.RunAsync("--threshold", "1")).Is(2, "error: Tool/Tool.csproj", "--exclude Tool");
        (await solution.RunAsync("--threshold", "1", "--exclude", "Tool")).Is(0).Without("Tool");
        (await solution.RunAsync("--threshold", "1", "--include", "Shop/**")).Is(0).Without("Tool");
    }

    [Fact]
    public async Task A_project_does_not_hide_behind_a_measured_one_of_the_same_name()
    {
        solution.Write("Old/Legacy.cs", "class Legacy { int Run() => 1; }");
        solution.Library("Old", new Compile { Assembly = "Shop" });

        (await solution.RunAsync("--threshold", "1")).Is(
            2,
            "Old/Old.csproj: not measured: no test project references it"
        );
    }

    [Fact]
    public async Task A_referenced_assembly_that_is_absent_from_the_reports_is_named()
    {
        foreach (var name in new[] { "Bare", "Filtered", "Uncopied", "Broken" })
        {
            solution.Write($"{name}/Code.cs", $"public class {name} {{ public object Run() => 1; }}");
            solution.Library(name, new Compile { Symbols = name != "Bare" });
        }
        solution.Test(
            "Tests",
            "Cart.Limit(1);",
            new Compile("Shop", "Bare", "Filtered", "Uncopied", "Broken") { Facts = ["Coverlet=Exclude=[Filt*]*"] }
        );
        File.Delete(solution.Output("Tests", "Uncopied.dll"));
        File.WriteAllText(solution.Output("Tests", "Broken.dll"), "damaged");
        File.WriteAllText(solution.Output("Tests", "Shop.pdb"), "damaged");

        (await solution.RunAsync("--threshold", "1"))
            .Is(
                2,
                "error: Bare/Bare.csproj: not measured: it has no portable PDB",
                "error: Uncopied/Uncopied.csproj: not measured: its assembly is not copied",
                $"error: Broken/Broken.csproj: not measured: {solution.Output("Tests", "Broken.dll")} cannot be read as an assembly",
                "Line coverage: 83.33% (5/6;",
                "warning: Filtered is referenced but absent from the reports"
            )
            .Without("   at ");
    }

    [Fact]
    public async Task An_empty_measurement_is_never_a_pass()
    {
        (await solution.RunAsync("-e", "--", "--collect", "XPlat Code Coverage;Include=[Other]*")).Is(
            3,
            "Nothing was measured"
        );

        using var bare = CartSolution(new Compile { Symbols = false });
        (await bare.RunAsync()).Is(
            3,
            "Nothing was measured. Shop/Shop.csproj is not in the reports: it has no portable PDB"
        );

        solution.Test("Tests", "return 8;", new Compile("Shop"));
        (await solution.RunAsync()).Is(3, "no test ran");
        Assert.False(File.Exists(solution["coverage.pruned.xml"]));
    }

    [Fact]
    public async Task Tests_that_run_none_of_the_code_measure_nothing_covered()
    {
        solution.Test("Tests", "return 0;", new Compile("Shop"));

        (await solution.RunAsync("-e")).Is(2, "Line coverage: 0.00% (0/6;");
    }

    [Fact]
    public async Task A_failing_test_shows_its_output_and_writes_no_report()
    {
        solution.Test(
            "MoreTests",
            """Console.WriteLine("\e[31mfailed Adds_up: expected 2\e[0m\n::error::not a command"); return 2;""",
            new Compile("Shop")
        );

        (await solution.RunAsync()).Is(
            1,
            "failed Adds_up: expected 2\n: :error",
            "error: Tests failed in MoreTests (net10.0)."
        );

        Assert.False(File.Exists(solution["coverage.pruned.xml"]));
    }

    [Fact]
    public async Task A_framework_whose_runtime_is_missing_is_named()
    {
        solution.Edit(solution.Output("Tests", "Tests.runtimeconfig.json"), "10.0.0", "99.0.0");

        (await solution.RunAsync()).Is(
            3,
            "Tests (net10.0) wrote no coverage report, since it could not start",
            "99.0.0"
        );
    }
}

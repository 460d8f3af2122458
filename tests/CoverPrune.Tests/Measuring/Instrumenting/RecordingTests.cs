using CoverPrune.Platform;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Instrumenting;

/// <summary>Whatever ran is counted, and nothing else.</summary>
public sealed class RecordingTests : IDisposable
{
    private const string Starts =
        "System.Diagnostics.Process Start(string path) { var start = new System.Diagnostics.ProcessStartInfo(Environment.ProcessPath, [Path.Combine(AppContext.BaseDirectory, path)]) { RedirectStandardOutput = true }; start.Environment.Clear(); return System.Diagnostics.Process.Start(start); }";

    private readonly QuickSolution solution = CartSolution();

    public void Dispose() => solution.Dispose();

    [LinuxFact]
    public async Task A_child_is_counted_from_its_own_folder_without_an_environment_although_it_is_killed()
    {
        Application("Server", "Cart.Limit(10); Console.WriteLine(); Thread.Sleep(60_000);");
        solution.Test(
            "Tests",
            $"""Cart.Limit(1); var server = Start("../../../Server/bin/net10.0/Server.dll"); server.StandardOutput.ReadLine(); server.Kill(); server.WaitForExit(); {Starts}""",
            new Compile("Shop")
        );

        (await solution.RunAsync("-e", "--branch-threshold", "100")).Is(0).Without("warning");

        Assert.Contains("Server/Program.cs:1 1", solution.Lines());
    }

    [Fact]
    public async Task Code_that_runs_as_the_process_ends_is_counted()
    {
        solution.Test("Tests", "AppDomain.CurrentDomain.ProcessExit += (_, _) => Cart.Limit(1);", new Compile("Shop"));

        (await solution.RunAsync()).Is(0);

        Assert.Equal(PrunedCart(), solution.Lines());
    }

    [Theory]
    [InlineData("Tests/bin/net10.0/plugins")]
    [InlineData("deployed")]
    public async Task A_plugin_is_counted_from_where_the_build_copied_it_also_if_one_shard_alone_loads_it(string folder)
    {
        solution.Write("Plugin/Plugin.cs", "public class Plugin { public static int One() => 1; }");
        solution.Library("Plugin");
        var copy = solution.Write($"{folder}/Plugin.dll", "");
        File.Copy(solution.Output("Plugin"), copy, overwrite: true);
        solution.Test(
            "Tests",
            $"""System.Reflection.Assembly.LoadFrom(@"{copy}").GetType("Plugin").GetMethod("One").Invoke(null, null);""",
            new Compile("Shop")
        );
        solution.Test("MoreTests", "Cart.Limit(1); Cart.Limit(10);", new Compile("Shop"));

        (await solution.RunAsync("-e")).Is(0).Without("warning");
        Assert.Contains("Plugin/Plugin.cs:1 1", solution.Lines());
        Assert.Equal(File.ReadAllBytes(solution.Output("Plugin")), File.ReadAllBytes(copy));

        (await solution.RunAsync("--shard", "1/2", "--json", "1.json")).Is(0, "Plugin/Plugin.csproj: not measured");
        (await solution.RunAsync("--shard", "2/2", "--json", "2.json")).Is(0);
        (await solution.RunAsync("--load", "1.json", "--load", "2.json", "-e")).Is(0);
    }

    [Fact]
    public async Task Tests_see_the_types_references_and_line_numbers_that_they_see_without_us()
    {
        const string Describes = """
            var assembly = typeof(Cart).Assembly;
            var line = 0;
            try { Cart.Limit(-1); } catch (Exception error) { line = new System.Diagnostics.StackTrace(error, true).GetFrame(0).GetFileLineNumber(); }
            Console.WriteLine($"Saw {string.Join(' ', [.. assembly.GetTypes(), .. assembly.GetReferencedAssemblies(), assembly.FullName, line])}.");
            """;
        solution.Test("Tests", Describes, new Compile("Shop"));
        var plain = (await solution.ExecuteAsync("dotnet", solution.Output("Tests"))).Trim();

        Assert.EndsWith(" 6.", plain);
        (await solution.RunAsync("-v")).Is(0, plain);
        (await solution.RunAsync("-v", "--count-hits")).Is(0, plain);
    }

    [Fact]
    public async Task Probes_depend_on_no_namespace_but_System()
    {
        HashSet<string> used = [];
        solution.Tests = (call, cancellation) =>
        {
            using (var module = Mono.Cecil.ModuleDefinition.ReadModule(solution.Output("Tests", "Shop.dll")))
                used =
                [
                    .. module
                        .GetType("Cart")
                        .Methods.SelectMany(method => method.Body.Instructions)
                        .Select(instruction => instruction.Operand)
                        .OfType<Mono.Cecil.MemberReference>()
                        .Select(member => member.DeclaringType.Namespace),
                ];
            return Processes.RunAsync(call, cancellation);
        };

        (await solution.RunAsync()).Is(0);

        Assert.Equal(["System"], used);
    }

    [Fact]
    public async Task A_module_initializer_of_its_own_and_ref_structs_are_counted()
    {
        solution.Write(
            "Shop/Cart.cs",
            """
            public ref struct Cart(Span<int> counts)
            {
                private readonly ref int first = ref counts[0];
                public static int Started;
                [System.Runtime.CompilerServices.ModuleInitializer] internal static void Start() => Started++;
                public ref int Pick([System.Diagnostics.CodeAnalysis.UnscopedRef] ref int other, bool own) => ref own && Started == 1 ? ref first : ref other;
            }
            """
        );
        solution.Library("Shop");
        solution.Test(
            "Tests",
            "var other = 1; return new Cart(stackalloc int[1]).Pick(ref other, true);",
            new Compile("Shop")
        );

        (await solution.RunAsync("-e")).Is(0);

        Assert.Equal(["Shop/Cart.cs:3 1", "Shop/Cart.cs:5 1", "Shop/Cart.cs:6 1 2/4"], solution.Lines());
    }

    [Fact]
    public async Task Hits_are_counted_exactly_under_threads()
    {
        solution.Test("Tests", "Parallel.For(0, 300_000, count => Cart.Limit(count % 3 * 5));", new Compile("Shop"));

        (await solution.RunAsync("--count-hits")).Is(0);

        Assert.Equal(
            ["Shop/Cart.cs:7 300000 2/2", "Shop/Cart.cs:8 100000", "Shop/Cart.cs:9 200000"],
            solution.Lines()[2..5]
        );
    }

    [Fact]
    public async Task A_copy_that_is_left_behind_still_works_and_adds_nothing_to_a_later_run()
    {
        solution.Test("Old", "Cart.Limit(10);", new Compile("Shop"));
        solution.Tests = (call, cancellation) =>
        {
            foreach (var name in new[] { "Old.dll", "Old.runtimeconfig.json", "Shop.dll" })
                File.Copy(solution.Output("Old", name), solution.Write($"../elsewhere/{name}", ""), overwrite: true);
            return Processes.RunAsync(call, cancellation);
        };
        (await solution.RunAsync("-e", "--", "-m:1")).Is(0);

        solution.Test("Old", "return 0;", new Compile("Shop"));
        solution.Tests = async (call, cancellation) =>
        {
            await solution.ExecuteAsync("dotnet", "../elsewhere/Old.dll");
            return await Processes.RunAsync(call, cancellation);
        };
        (await solution.RunAsync()).Is(0);

        Assert.Equal(PrunedCart(), solution.Lines());
    }

    [Fact]
    public async Task A_process_that_cannot_record_says_why()
    {
        solution.Tests = async (call, cancellation) =>
        {
            var scratch = call.Environment["CoverPruneFolder"]!;
            var hits = Assert.Single(Directory.GetFiles(scratch, "*.hits"));
            using (File.Open(hits, FileMode.Open, FileAccess.ReadWrite, FileShare.None))
                return await Processes.RunAsync(call, cancellation);
        };

        (await solution.RunAsync("-e")).Is(2, "warning: A process could not record what it ran of Shop: ");
    }

    [Fact]
    public async Task Each_test_project_has_its_own_filters_also_in_a_folder_that_they_share()
    {
        solution.Test(
            "Other",
            "Cart.Limit(10);",
            new Compile("Shop") { Facts = ["Coverlet=Exclude=[Shop]*"], Beside = "Tests" }
        );

        (await solution.RunAsync()).Is(0).Without("warning");

        Assert.Equal(PrunedCart(), solution.Lines());
        Assert.Equal(2, solution.Calls.Count(call => call.Folder == Path.GetDirectoryName(solution.Output("Tests"))));
    }

    [Fact]
    public async Task An_assembly_that_cannot_be_rewritten_fails_the_gate_with_the_cause()
    {
        solution.Write("Logs/Logs.cs", "public class Logs { public int Level() => 1; }");
        solution.Library("Logs");
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop", "Logs"));
        // Without the flag for pure IL, it is mixed-mode.
        var image = File.ReadAllBytes(solution.Output("Tests", "Logs.dll"));
        image[new System.Reflection.PortableExecutable.PEHeaders(new MemoryStream(image)).CorHeaderStartOffset + 16] =
            0;
        File.WriteAllBytes(solution.Output("Tests", "Logs.dll"), image);

        (await solution.RunAsync("--threshold", "1"))
            .Is(2, "Logs/Logs.csproj: not measured: it could not be instrumented: ", "mixed-mode")
            .Without("   at ");
    }

    [Fact]
    public async Task Coverlets_warnings_are_shown()
    {
        solution.Write("Base/Guard.cs", "public static class Guard { public static void Check() { } }");
        solution.Library("Base");
        solution.Write("Shop/Checked.cs", "class Checked { void Run() => Guard.Check(); }");
        solution.Library("Shop", new Compile("Base"));
        solution.Test(
            "Tests",
            "Cart.Limit(1);",
            new Compile("Shop") { Facts = ["Coverlet=DoesNotReturnAttribute=DoesNotReturn"] }
        );
        File.Delete(solution.Output("Tests", "Base.dll"));

        (await solution.RunAsync()).Is(0, "warning: coverlet: ", "Guard::Check").Without("   at ");
    }

    private void Application(string name, string statements) =>
        solution.Test(name, statements, new Compile("Shop") { Facts = ["IsTestProject=false"] });
}

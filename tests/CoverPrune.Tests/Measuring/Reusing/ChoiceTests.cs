namespace CoverPrune.Tests.Measuring.Reusing;

/// <summary>Which tests run after each kind of change.</summary>
public sealed class ChoiceTests
{
    private const string Code = """
        public class Prices
        {
            public static int Twice(int n) => new[] { n }.Sum(each => each * 2);
            public static string Size(int n) => n > 9 ? "large" : "small";
            public static object Row() => new { Name = 1 };
            [System.Diagnostics.CodeAnalysis.ExcludeFromCodeCoverage] public static int Hour() => 12;
            public static readonly int[] Steps = [1, 20, 300, 4000];
            // more
        }
        """;

    private const string Tests = """
        public class Checks
        {
            [Fact] public void Doubles() => Check.That(Prices.Twice(2) == 4);
            [Fact] public async Task Small() { await Task.Yield(); Check.That(await Task.Run(() => Prices.Size(1)) == "small"); }
            [Fact] public async ValueTask Row() { await Task.Yield(); Prices.Row(); }
            public static IEnumerable<object[]> Hours { get { yield return [12]; } }
            [Fact, MemberData("Hours")] public int Hour(int hour) { try { return Prices.Hour(); } finally { Check.That(hour > 0); } }
            // more
        }
        """;

    [Fact]
    public async Task An_edit_of_code_runs_the_tests_that_ran_it()
    {
        using var suite = new Suite(Code, Tests);
        Assert.Equal("Doubles Hour Row Small", await suite.CompareAsync());
        suite.Result.Is(0, "All tests of Tests (net10.0) run, since there is no record of them.");

        Assert.Equal("", await suite.Code("public class", "// Every line moves.\npublic class").CompareAsync());
        suite.Result.Is(0, "Tests: 0 passed, 4 reused.");
        Assert.Equal("Doubles", await suite.Code("each * 2", "each + each").CompareAsync());
        suite.Result.Is(0, "Checks.Doubles runs, since Prices.Twice changed.", "Tests: 1 passed, 3 reused.");
        Assert.Equal("Hour Row", await suite.Code("=> 12", "=> 13").Code("Name = 1", "Title = 1").RunAsync());
        // It gets a lambda ahead of the others, whose names the compiler then counts anew.
        Assert.Equal("Doubles", await suite.Code("{ n }.Sum", "{ n }.Select(one => new { one }.one).Sum").RunAsync());

        await suite.Code("// more", "public int Count;").RunAsync();
        suite.Result.Is(0, "since a declaration, an attribute or a resource of Shop changed");
    }

    [Fact]
    public async Task An_edit_of_a_test_runs_that_test_and_one_that_is_gone_reopens_its_gap()
    {
        using var suite = new Suite(Code, Tests) { How = new Compile { Release = true } };
        await suite.RunAsync();

        suite.Tests(
            "// more",
            "[Fact] public void Large() => Prices.Size(10); } public class Others { [Fact] public void Other() { }"
        );
        Assert.Equal("Large Other", await suite.CompareAsync());
        Assert.Equal("Hour", await suite.Tests("return [12]", "return [11]").RunAsync());
        Assert.Equal(
            "",
            await suite.Tests("[Fact] public void Doubles", "[Fact(Skip = true)] public void Doubles").CompareAsync()
        );
        Assert.Equal("", await suite.Tests("[Fact] public void Large() => Prices.Size(10);", "").CompareAsync());
        Assert.Contains("Shop/Code.cs:4 1 1/2", suite.Solution.Lines());
    }

    [Fact]
    public async Task A_failed_test_runs_first_and_until_it_passes_and_a_damaged_record_costs_only_time()
    {
        using var suite = new Suite(Code, Tests);
        await suite.RunAsync();

        Assert.Equal("Doubles", await suite.Code("each * 2", "each * 3").Code("n > 9", "n > 8").RunAsync(1));
        Assert.Equal("Doubles", await suite.RunAsync(1));
        suite.Result.Is(1, "1 of 4 test methods");
        Assert.Equal("Doubles Small", await suite.RunAsync(1, "--report-on-failure"));
        Assert.Equal("Doubles Small", await suite.Code("each * 3", "each * 2").CompareAsync());

        File.WriteAllText(Assert.Single(Directory.GetFiles(suite.Solution["../cache/coverprune/records"])), "damaged");
        Assert.Equal("Doubles Hour Row Small", await suite.RunAsync());
    }

    [Fact]
    public async Task A_file_that_tests_may_read_runs_them_all_unless_git_ignores_it_or_the_user_rules_it_out()
    {
        using var suite = new Suite(Code, Tests);
        suite.Solution.Write("data/prices.csv", "1");
        suite.Build();
        await suite.Solution.PublishAsync();
        await suite.RunAsync();

        suite.Solution.Write("README.md", "Words.");
        suite.Solution.Write("Shop/obj/ignored.txt", "");
        Assert.Equal("", await suite.RunAsync());
        suite.Solution.Write("data/prices.csv", "2");
        Assert.Equal("Doubles Hour Row Small", await suite.RunAsync());
        suite.Result.Is(0, "since data/prices.csv changed, which they may read");

        suite.Solution.Write(suite.Solution.Output("Tests", "Package.dll"), "A new version.");
        await suite.RunAsync();
        suite.Result.Is(0, "since a package or another file beside the tests changed");
        Assert.Equal("Doubles Hour Row Small", await suite.RunAsync(0, "--count-hits"));
        suite.Result.Is(0, "each need a whole run");
    }

    [Fact]
    public async Task A_line_names_its_tests_and_a_gap_the_test_to_copy()
    {
        using var suite = new Suite(Code, Tests);
        await suite.RunAsync(2, "--branch-threshold", "100", "--report", "review");
        suite.Result.Is(2, "A test that gets this far: Checks.Small");
        Assert.Contains("\"test\":\"Checks.Small\"", suite.Solution.Read("coverage-report/review.html"));

        Assert.Equal("", await suite.RunAsync(0, "--explain", "Code.cs:3"));

        suite.Result.Is(0, "Shop/Code.cs:3  run by Checks.Doubles\n");
    }

    [Fact]
    public async Task A_run_whose_records_are_not_complete_is_not_kept()
    {
        using var suite = new Suite(Code, Tests);
        var others = suite.Solution.Tests!;
        suite.Build();
        Directory.CreateDirectory(suite.Solution.Output("Shop", "Shop.dll.coverprune-original"));
        await suite.RunAsync();
        suite.Result.Is(0, "This run is not kept for the next, since a copy of Shop could not be instrumented");
        Directory.Delete(suite.Solution.Output("Shop", "Shop.dll.coverprune-original"));

        suite.Solution.Tests = (call, cancellation) =>
        {
            File.WriteAllText(
                Path.Combine(
                    Assert.Single(Directory.GetDirectories(call.Environment["CoverPruneFolder"]!, "logs-*")),
                    "failed"
                ),
                "The disk is full."
            );
            return others(call, cancellation);
        };
        await suite.RunAsync();
        suite.Result.Is(0, "no record of them", "warning: A process could not record what it ran: The disk is full.");

        suite.Solution.Tests = async (call, cancellation) =>
        {
            var result = await others(call, cancellation);
            foreach (var name in new[] { "Tests.dll", "Tests.runtimeconfig.json", "Shop.dll" })
                File.Copy(
                    suite.Solution.Output("Tests", name),
                    suite.Solution.Write($"../left/{name}", ""),
                    overwrite: true
                );
            suite.Solution.Library("Shop");
            return result;
        };
        await suite.RunAsync();
        suite.Result.Is(0, "no record of them", "changed while the tests ran");
        suite.Solution.Tests = others;
        await suite.RunAsync();
        suite.Result.Is(0, "no record of them");

        // What is left behind of such a run still works.
        Assert.Contains("1 Small", await suite.Solution.ExecuteAsync("dotnet", "../left/Tests.dll"));
    }

    [Fact]
    public async Task A_runner_that_cannot_do_with_some_tests_runs_them_all()
    {
        using var suite = new Suite(Code, Tests);
        await suite.RunAsync();
        var (others, calls) = (suite.Solution.Tests!, 0);
        suite.Solution.Tests = async (call, cancellation) =>
            await others(call, cancellation) with
            {
                ExitCode = ++calls == 1 ? 9 : 0,
            };

        Assert.Equal("Doubles Hour Row Small", await suite.Code("n > 9", "n > 8").RunAsync());

        suite.Result.Is(0, "since the runner failed on some of them alone");
    }

    [Fact]
    public async Task Tests_that_a_generator_lists_are_chosen_by_a_filter()
    {
        using var suite = new Suite(Code, Tests);
        suite.Build();
        suite.Solution.Write(suite.Solution.Output("Tests", "TUnit.Engine.dll"), "");
        await suite.RunAsync();
        await suite.RunAsync(0, "--", "--filter-uid", "1");

        await suite.Code("n > 9", "n > 8").Code("=> 12", "=> 13").RunAsync();
        Assert.Contains(
            "--treenode-filter /*/*/*/(Small)|(Hour) ",
            suite.Solution.Calls.Last().ToString().Replace("(Hour)|(Small)", "(Small)|(Hour)")
        );
        await suite.RunAsync(0, "--", "--filter-uid", "1");
        suite.Result.Is(0, "since they cannot be run one by one");
    }

    [Fact]
    public async Task A_new_commit_runs_no_test_and_finds_all_in_the_cache()
    {
        const string Version = "[assembly: System.Reflection.AssemblyInformationalVersion(\"1.0.0+#\")]";
        using var suite = new Suite(Code, Tests);
        suite.Solution.Write("Shop/obj/Shop.AssemblyInfo.cs", Version.Replace("#", new string('a', 40)));
        await suite.RunAsync();
        (await suite.Solution.RunAsync()).Is(0);
        suite.Solution.Write("Shop/obj/Shop.AssemblyInfo.cs", Version.Replace("#", new string('b', 40)));
        suite.Solution.Library("Shop");
        foreach (var file in new[] { "Shop.dll", "Shop.pdb" })
            File.Copy(suite.Solution.Output("Shop", file), suite.Solution.Output("Tests", file), overwrite: true);
        var (others, seen) = (suite.Solution.Tests!, "");
        suite.Solution.Tests = (call, cancellation) =>
        {
            seen = File.ReadAllText(suite.Solution.Output("Shop"));
            return others(call, cancellation);
        };

        Assert.Equal("", await suite.RunAsync());
        (await suite.Solution.RunAsync("-v")).Is(0, "verdicts on 1 file").Without("Shop.dll", "warning");

        Assert.Contains($"1.0.0+{new string('b', 40)}", seen);
    }

    [Theory]
    [InlineData("1.0.0-alpha.0.9+#", "1.0.0-alpha.0.10+#", "")]
    [InlineData("1.0.0-alpha.0.9+#", "1.0.0+#", "Doubles Hour Row Small")]
    [InlineData("1.0.1+#", "1.0.2+#", "Doubles Hour Row Small")]
    [InlineData("1.0.0-beta.1+hand", "1.0.0-beta.2+hand", "Doubles Hour Row Small")]
    public async Task Of_a_version_only_the_commit_and_the_count_of_commits_run_no_test(
        string old,
        string now,
        string tests
    )
    {
        using var suite = new Suite(Version(old, 'a') + Code, Tests);
        await suite.RunAsync();

        Assert.Equal(tests, await suite.Code(Version(old, 'a'), Version(now, 'b')).RunAsync());

        suite.Result.Is(
            0,
            tests == "" ? "4 reused" : "since the version of Shop or another of its assembly attributes"
        );

        static string Version(string text, char digit) =>
            $"[assembly: System.Reflection.AssemblyInformationalVersion(\"{text.Replace("#", new string(digit, 40))}\")]";
    }

    [Fact]
    public async Task A_report_after_a_failure_has_the_shared_code_that_other_tests_then_run()
    {
        using var suite = new Suite(
            """
            public class Once { public static readonly int Value; static Once() => Value = 1; }
            public class Prices { public static int Twice(int n) => n * 2; }
            """,
            """
            public class Checks
            {
                [Fact] public void First() { Check.That(Prices.Twice(2) == 4); _ = Once.Value; }
                [Fact] public void Second() => _ = Once.Value;
                [Fact] public void Third() { }
            }
            """
        );
        await suite.RunAsync();

        Assert.Equal("First Second", await suite.Code("n * 2", "n * 3").RunAsync(1, "--report-on-failure"));

        Assert.Contains("Shop/Code.cs:1 1", suite.Solution.Lines());
    }

    [Fact]
    public async Task Tests_that_inspect_IL_all_run_after_any_edit_of_code()
    {
        using var suite = new Suite(Code, Tests);
        suite.Tests("// more", """object Size => typeof(Prices).GetMethod("Size")!.GetMethodBody()!;""");
        await suite.RunAsync();

        Assert.Equal("Doubles Hour Row Small", await suite.Code("n > 9", "n > 8").RunAsync());

        suite.Result.Is(0, "since Shop, whose code they inspect, changed");
    }

    [Fact]
    public async Task Of_the_files_beside_the_tests_the_user_can_rule_out_only_documentation()
    {
        using var suite = new Suite(Code, Tests);
        await suite.RunAsync();

        suite.Solution.Write(suite.Solution.Output("Tests", "Shop.xml"), "<doc />");
        Assert.Equal("", await suite.RunAsync());
        suite.Solution.Write(suite.Solution.Output("Tests", "Prices.xml"), "<prices />");
        Assert.Equal("Doubles Hour Row Small", await suite.RunAsync());

        suite.Solution.Write("coverprune.json", """{ "notTestInputs": ["*.json", "coverage.*"] }""");
        await suite.RunAsync();
        suite.Solution.Write(suite.Solution.Output("Tests", "Shop.xml"), "<doc></doc>");
        Assert.Equal("Doubles Hour Row Small", await suite.RunAsync());
    }
}

using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Gating;

/// <summary>Where options, partial results and missing sources meet.</summary>
public sealed class DoubtTests : IDisposable
{
    private const string Untested = "class Untested { int One() => 1; }";

    private readonly Sandbox sandbox = WithCart();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task A_branch_gate_lists_the_lines_whose_outcomes_never_came_up()
    {
        sandbox.Write("in.xml", Report([], Class("Shop/Cart.cs", "4:0 5:1:2/2 7:0:0/2 9:1 10:0")));

        (await sandbox.RunAsync("-l", "in.xml", "--branch-threshold", "100"))
            .Is(2, "Cart.cs:7 ")
            .Without("Cart.cs:4", "-10");
        (await sandbox.RunAsync("-l", "in.xml", "--baseline", "gaps.json", "--accept-gaps")).Is(0);
        sandbox.Edit("in.xml", "0/2", "0/4");
        (await sandbox.RunAsync("-l", "in.xml", "--baseline", "gaps.json", "--branch-threshold", "100")).Is(
            2,
            "Cart.cs:7 "
        );
    }

    [Fact]
    public async Task With_since_unchanged_files_get_warnings_at_most()
    {
        sandbox.Variables["GITHUB_ACTIONS"] = "true";
        sandbox.Write("Shop/Shop.csproj", "<Project />");
        sandbox.Write("Shop/Old.cs", Untested);
        sandbox.Write("Shop/Gone.cs", "interface IGone { }");
        sandbox.Write("Shop/Marked.cs", "class Marked { int One() => 1; } // nocover");
        sandbox.Write("in.xml", Report([], Class("Shop/Cart.cs"), Class("Shop/Marked.cs", "1:1")));
        await sandbox.PublishAsync();
        File.Delete(sandbox["Shop/Gone.cs"]);
        sandbox.Edit("Shop/Cart.cs", "return 9;", "return 8;");

        (await sandbox.RunAsync("-l", "in.xml", "--since", "main", "--threshold", "0", "--strict-markers"))
            .Is(0, "warning: Shop/Old.cs: not measured", "::warning file=Shop/Cart.cs,line=8")
            .Without("marker", "Gone");
    }

    [Fact]
    public async Task A_marker_excuses_a_file_that_no_report_holds_only_while_markers_apply()
    {
        sandbox.Write(
            "Shop/Shop.csproj",
            "<Project><AssemblyName>$(Name)</AssemblyName><IsTestProject>$(Tests)</IsTestProject><PackageReference Update=\"A\" /></Project>"
        );
        sandbox.Write("Shop/Old.cs", $"// nocover:start\n#if OLD\n{Untested}\n#endif\n// nocover:end");
        sandbox.Write("Basic/Basic.vbproj", "<Project />");
        sandbox.Write("Basic/Twice.vb", "Module Numbers");
        sandbox.Write(
            "Listed/Listed.csproj",
            "<Project><EnableDefaultCompileItems>False</EnableDefaultCompileItems></Project>"
        );
        sandbox.Write("Listed/Spare.cs", Untested);

        (await sandbox.RunAsync("-l", "in.xml")).Is(0, "Basic/Basic.vbproj: not measured").Without("Old.cs", "Listed");
        (await sandbox.RunAsync("-l", "in.xml", "--disable-rule", "nocover")).Is(0, "Shop/Old.cs: not measured");
    }

    [Fact]
    public async Task Pages_and_auto_properties_of_a_project_without_tests_fail_the_gate()
    {
        using var solution = CartSolution();
        solution.Write("Data/Data.cs", "class Data { public int Id { get; set; } }");
        solution.Library("Data");
        solution.Library(
            "Site",
            new Compile
            {
                Symbols = false,
                Facts =
                [
                    "UsingMicrosoftNETSdkRazor=true",
                    $"Input={solution.Write("Site/Page.razor", "@Id")}",
                    $"Input={solution.Write("Site/site.css", "")}",
                ],
            }
        );

        (await solution.RunAsync("--threshold", "1", "--json", "run.json")).Is(
            2,
            "error: Data/Data.csproj",
            "error: Site/Site.csproj: not measured: it has no portable PDB"
        );
        (await solution.RunAsync("-l", "run.json", "--threshold", "1", "--exclude", "Data.cs", "--exclude", "*.razor"))
            .Is(0)
            .Without("not measured");
    }

    [Fact]
    public async Task A_shard_reports_no_gaps_and_fails_for_no_marker()
    {
        using var solution = CartSolution();
        solution.Variables["GITHUB_ACTIONS"] = "true";
        solution.Edit("Shop/Cart.cs", "return 9;", "return 9; // nocover:start");
        solution.Library("Shop");
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));

        (await solution.RunAsync("--shard", "1/1", "--json", "1.json", "-e"))
            .Is(0, "warning: Shop/Cart.cs:8: unbalanced")
            .Without("::");

        File.Delete(solution["Shop/Cart.cs"]);
        (await solution.RunAsync("-l", "1.json")).Is(3, "Shop/Cart.cs is not here");
    }

    [Fact]
    public async Task A_change_affects_the_tests_of_its_project_and_no_threshold_of_another()
    {
        using var solution = CartSolution();
        solution.Write("Tool/Tool.cs", "public class Tool { public static int One() => 1; }");
        solution.Library("Tool");
        solution.Test("ToolTests", "Tool.One();", new Compile("Tool"));
        solution.Write("coverprune.json", """{ "thresholds": { "Shop": { "line": 100 } } }""");
        await solution.PublishAsync();
        solution.Edit("Tool/Tool.cs", "=> 1", "=> 2");
        solution.Library("Tool");
        solution.Test("ToolTests", "Tool.One();", new Compile("Tool"));

        (await solution.RunAsync("--since", "main", "--affected")).Is(0, "Testing ToolTests").Without("Testing Tests");
    }

    [Fact]
    public async Task Globs_may_start_at_the_current_folder()
    {
        sandbox.Write("Shop/Deep/Other.cs", Cart);
        sandbox.Write(
            "in.xml",
            Report(
                [],
                Class("Shop/Cart.cs"),
                Class("Shop/Deep/Other.cs", name: "Other"),
                Class(sandbox.Write("Top.cs", Cart), name: "Top")
            )
        );

        (
            await sandbox.RunInAsync(
                "Shop",
                "-l",
                "../in.xml",
                "--source-root",
                "..",
                "--exclude",
                "Deep/*.cs",
                "--exclude",
                sandbox["Top.cs"]
            )
        ).Is(0);

        Assert.Equal(PrunedCart(), sandbox.Lines("Shop/coverage.pruned.xml"));
    }

    [Theory]
    [InlineData("none")]
    [InlineData("passed", "--threshold", "1")]
    public async Task The_review_page_has_the_verdict_the_problems_and_files_without_a_source(
        string verdict,
        params string[] arguments
    )
    {
        sandbox.Write(
            "Job.cs",
            "class Job { void Run() {\nvar log = Work();\nthrow null; } } // nocover:none\n/* The end */"
        );
        sandbox.Write("Half.fs", "let half n = n / 2");
        sandbox.Write("Shop/Shop.csproj", "<Project />");
        sandbox.Write("Shop/Absent.cs", Untested);
        sandbox.Write(
            "in.xml",
            Report(
                [],
                Class("Shop/Cart.cs"),
                Class("Job.cs", "2:0"),
                Class("Half.fs", "1:0", name: "Half"),
                Class("Lost.fs", "1:0:0/2")
            )
        );

        (
            await sandbox.RunAsync([
                "-l",
                "in.xml",
                "--report",
                "review,markdown,html",
                "--json",
                "run.json",
                "--disable-rule",
                "nocover",
                .. arguments,
            ])
        ).Is(0);

        var page = sandbox.Read("coverage-report/review.html");
        Assert.Contains($"\"verdict\":\"{verdict}\"", page);
        Assert.Contains("""{"text":"Shop/Absent.cs: not measured: it is in no report","fails":false}""", page);
        Assert.Contains("""id="source-2">{}<""", page);
        Assert.Contains("\"kept\":{\"2\":\"the exit on line 3 comes with real work", page);
        Assert.Contains("| Half | 0.00% (0 of 1) |  |", sandbox.Read("coverage-report/Summary.md"));
    }

    [Fact]
    public async Task A_result_keeps_the_outcomes_of_our_probes_beside_those_of_a_report()
    {
        using var solution = CartSolution();
        (await solution.RunAsync("--json", "run.json")).Is(0);
        solution.Write("in.xml", Report([], Class("Shop/Cart.cs", "3:1 7:1:4/4")));

        (await solution.RunAsync("-l", "run.json", "-l", "in.xml", "--json", "mixed.json")).Is(0);
        (await solution.RunAsync("-l", "mixed.json", "-l", "in.xml", "--branch-threshold", "100")).Is(
            2,
            "`count > 9` was never true"
        );

        Assert.Contains("Shop/Cart.cs:7 3 1/2", solution.Lines());
    }

    [Theory]
    [InlineData("-v", true)]
    [InlineData("-e", false)]
    public async Task A_fault_of_our_own_has_a_stack_trace_only_on_request(string option, bool hasTrace)
    {
        sandbox.Write("All.slnx", "<Solution />");
        sandbox.Runner = (_, _) => throw new KeyNotFoundException("Oops");

        Assert.Equal(hasTrace, (await sandbox.RunAsync(option)).Is(3, "Oops").Error.Contains("   at "));
    }
}

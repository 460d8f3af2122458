using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Reporting;

/// <summary>How the gate's verdict and its gaps are told.</summary>
public sealed class VerdictTests : IDisposable
{
    private readonly Sandbox sandbox = WithCart();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("", 0, null, "")]
    [InlineData("--threshold 50", 0, "passed", "")]
    [InlineData("--strict-markers", 0, "passed", "")]
    [InlineData("-e", 2, "failed", "8")]
    [InlineData("--branch-threshold 100", 2, "failed", "7")]
    [InlineData("-e --branch-threshold 100", 2, "failed", "7 8")]
    public async Task The_result_has_the_verdict_and_the_gaps_behind_it(
        string gate,
        int exitCode,
        string? verdict,
        string lines
    )
    {
        (await RunAsync(["--json", "result.json", .. gate.Split(' ', StringSplitOptions.RemoveEmptyEntries)])).Is(
            exitCode
        );

        var result = sandbox.Json("result.json");
        Assert.Equal(verdict, (string?)result["gate"]);
        Assert.Equal(
            lines,
            string.Join(
                ' ',
                result["gaps"]!.AsArray().Where(gap => (bool?)gap!["failsGate"] == true).Select(gap => gap!["line"])
            )
        );
    }

    [Fact]
    public async Task A_marker_range_without_an_end_fails_the_gate_in_the_result_too()
    {
        sandbox.Edit("Shop/Cart.cs", "return count;", "return count; // nocover:start");

        (await RunAsync("--threshold", "1", "--json", "result.json")).Is(3);

        Assert.Equal("failed", (string?)sandbox.Json("result.json")["gate"]);
    }

    [Fact]
    public async Task With_a_baseline_new_gaps_are_counted_and_named_also_on_lines_that_did_not_change()
    {
        (await RunAsync("--baseline", "gaps.json", "--accept-gaps")).Is(0, "No gap is new.");
        sandbox.Write("Shop/Many.fs", string.Concat(Enumerable.Range(1, 22).Select(number => $"let f{number} = 1\n")));
        await sandbox.PublishAsync();
        (await RunAsync("--baseline", "gaps.json", "-e", "--since", "main")).Is(0).Without("warning");

        sandbox.Write("in.xml", Report([], Class("Shop/Cart.cs", CartLines.Replace("9:1 10:1", "9:0 10:1"))));
        (await RunAsync("--baseline", "gaps.json", "-e")).Is(2, "1 gap is new.").Without("lost");
        (await RunAsync("--baseline", "gaps.json", "-e", "--since", "main"))
            .Is(0, "warning: Shop/Cart.cs:9: Cart.Limit has lost coverage since the baseline")
            .Without("Cart.cs:8", "also lost");

        var lines = string.Join(' ', Enumerable.Range(1, 22).Select(number => $"{number}:{number % 2}"));
        sandbox.Write("in.xml", Report([], Class("Shop/Cart.cs"), Class("Shop/Many.fs", lines, name: "Many")));
        (await RunAsync("--baseline", "gaps.json", "--since", "main")).Is(
            0,
            "11 gaps are new.",
            "also lost in 1 more unchanged place."
        );
    }

    [Theory]
    [InlineData("6:0 7:0 8:0 9:0 10:0", "Shop/Cart.cs:4-10  Cart.Limit  (logic)\n    public static int Limit(\n")]
    [InlineData("7:0 8:0 9:0", "Shop/Cart.cs:4-9 ")]
    [InlineData("7:0 8:0 9:1", "Shop/Cart.cs:7-8 ")]
    [InlineData("6:1 7:0 8:0 9:0 10:0", "Shop/Cart.cs:7-10 ")]
    public async Task A_gap_starts_at_the_signature_only_if_its_member_never_ran(string lines, string shown)
    {
        sandbox.Write(
            "Shop/Cart.cs",
            """
            public static class Cart
            {
                [Obsolete]
                public static int Limit(
                    int count)
                {
                    if (count > 9)
                        return 9;
                    return count;
                }
            }
            """
        );
        sandbox.Write("in.xml", Report([], Class("Shop/Cart.cs", lines)));

        (await RunAsync("-e")).Is(2, shown);
    }

    [Fact]
    public async Task Paths_on_the_console_open_from_the_current_folder()
    {
        sandbox.Edit("Shop/Cart.cs", "return count;", "return count; // nocover");
        Directory.CreateDirectory(sandbox["Tests"]);

        (await sandbox.RunInAsync("Tests", "-l", "../in.xml", "--source-root", "..", "-e", "--explain")).Is(
            2,
            "\n../Shop/Cart.cs:8  Cart.Limit",
            "\n../Shop/Cart.cs:6  throw",
            "warning: ../Shop/Cart.cs:9: stale marker"
        );

        Assert.Contains("Shop/Cart.cs:8 0", sandbox.Lines("Tests/coverage.pruned.xml"));
    }

    [Fact]
    public async Task The_Markdown_report_lists_the_gaps_that_are_not_accepted()
    {
        (await RunAsync("--report", "markdown")).Is(0);
        Assert.Contains(
            "## Gaps\n\n- Shop/Cart.cs:7: Cart.Limit (logic): 1 branch not taken\n- Shop/Cart.cs:8: Cart.Limit (logic): never ran\n\n",
            sandbox.Read("coverage-report/Summary.md")
        );

        (await RunAsync("--report", "markdown", "--baseline", "gaps.json", "--accept-gaps")).Is(0);
        Assert.DoesNotContain("## Gaps", sandbox.Read("coverage-report/Summary.md"));
    }

    private Task<CommandResult> RunAsync(params string[] arguments) => sandbox.RunAsync(["-l", "in.xml", .. arguments]);
}

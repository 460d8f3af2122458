using System.Xml.Linq;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Reporting;

public sealed class ReportingTests : IDisposable
{
    private readonly Sandbox sandbox = WithCart();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task Every_kind_of_report_is_made_from_the_pruned_data()
    {
        sandbox.Edit("Shop/Cart.cs", "return 9;", "return 9; // <script>alert(1)</script>");

        (
            await sandbox.RunAsync(
                "-l",
                "in.xml",
                "--report",
                "html,markdown",
                "--report",
                "LCOV",
                "--report",
                "sonarqube",
                "--report",
                "badges",
                "--report-dir",
                "out"
            )
        ).Is(0);

        Assert.Contains("83.33%", sandbox.Read("out/index.html"));
        Assert.Contains("&lt;script&gt;alert(1)", sandbox.Read("out/Shop_Cart.html"));
        Assert.Contains("83.33% (5 of 6)", sandbox.Read("out/Summary.md"));
        Assert.Contains("LH:5\nLF:6", sandbox.Read("out/lcov.info").ReplaceLineEndings("\n"));
        Assert.Equal(
            [4, 5, 7, 8, 9, 10],
            XElement
                .Load(sandbox["out/SonarQube.xml"])
                .Descendants("lineToCover")
                .Select(line => (int)line.Attribute("lineNumber")!)
        );
        Assert.Contains("83.33%", sandbox.Read("out/badge_linecoverage.svg"));
    }

    [Fact]
    public async Task Reports_are_made_when_everything_was_pruned()
    {
        sandbox.Write("in.xml", Report([], Class("Shop/Cart.cs", "6:0")));

        (await sandbox.RunAsync("-l", "in.xml", "-e", "--report", "html,markdown,lcov,sonarqube,badges")).Is(0);

        Assert.Contains("No assemblies have been covered", sandbox.Read("coverage-report/index.html"));
    }

    [Fact]
    public async Task A_report_that_cannot_be_written_is_an_error()
    {
        Directory.CreateDirectory(sandbox["coverage-report/lcov.info"]);

        (await sandbox.RunAsync("-l", "in.xml", "--report", "lcov"))
            .Is(3, $"Cannot write the reports in {sandbox["coverage-report"]}")
            .Without("   at ");
    }

    [Theory]
    [InlineData(
        "",
        "Shop/Cart.cs:5  throw: 1 branch to line 6: throws ArgumentException\nShop/Cart.cs:6  throw: throws ArgumentException"
    )]
    [InlineData("Shop", "Shop/Cart.cs:6  throw")]
    [InlineData("cart.cs:6", "Shop/Cart.cs:6  pruned by throw (line 6): throws ArgumentException")]
    [InlineData("Shop/Cart.cs:5", "ran, and stays as covered\nShop/Cart.cs:5  pruned by throw: 1 branch")]
    [InlineData("Shop/Cart.cs:7", "1 of 2 branches not taken, and kept")]
    [InlineData("Shop/Cart.cs:8", "never ran, and stays: it is not part of an error exit")]
    [InlineData("Shop/Cart.cs:1", "has no code that coverlet measures")]
    public async Task Explain_says_what_went_and_what_stayed(string request, string answer) =>
        (
            await sandbox.RunAsync([
                "-l",
                "in.xml",
                "--explain",
                .. request.Length > 0 ? [request] : Array.Empty<string>(),
            ])
        ).Is(0, answer);

    [Theory]
    [InlineData(3, "the exit on line 4 comes with real work on line 3: Undo();")]
    [InlineData(4, "the exit on line 4 comes with real work on line 3: Undo();")]
    [InlineData(5, "the rule 'throw' takes a part of it, but not the code from 'if' on")]
    [InlineData(7, "the returned value is not just the failure of 'error'")]
    [InlineData(9, "the rule 'return-error' is disabled")]
    public async Task Explain_names_what_kept_a_line(int line, string reason)
    {
        sandbox.Write(
            "Job.cs",
            """
            class Job { Exception Run(Exception error, int kind) {
                if (kind == 1) {
                    Undo();
                    throw error; }
                if (kind == 2) throw error;
                if (error != null && kind == 3)
                    return new IOException("Another.");
                if (error != null)
                    return error;
                return null; } }
            """
        );
        sandbox.Write("in.xml", Report([], Class("Job.cs", "0:0 3:0 4:0 5:0 7:0 9:0")));

        (await sandbox.RunAsync("-l", "in.xml", "--disable-rule", "return-error", "--explain", $"Job.cs:{line}")).Is(
            0,
            $"Job.cs:{line}  never ran, and stays: {reason}"
        );
        (await sandbox.RunAsync("-l", "in.xml", "--disable-rule", "return-error", "--explain", "Job.cs")).Is(
            0,
            "Nothing was pruned in Job.cs."
        );
    }

    [Fact]
    public async Task Explain_joins_the_lines_of_one_exit_and_refuses_an_unknown_file()
    {
        sandbox.Write("Stub.cs", "class Stub { void Run()\n{\nthrow null;\n} }");
        sandbox.Write("in.xml", Report([], Class("Stub.cs", "2:0 3:0")));

        (await sandbox.RunAsync("-l", "in.xml", "--explain")).Is(0, "Stub.cs:2-3  throw: throws an exception");
        (await sandbox.RunAsync("-l", "in.xml", "--explain", "Other.cs:3")).Is(3, "Cannot explain Other.cs");
    }

    [Fact]
    public async Task A_terminal_gets_colour_and_live_progress_unless_told_not_to()
    {
        using var solution = CartSolution();
        solution.IsTerminal = true;
        solution.Write(
            "Shop/Cart.cs",
            Cart.Replace("return 9;", "return 9; /* [red]\e[2J[/] */")
                .Replace("return count;", "return count; // nocover")
        );
        solution.Library("Shop");
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));

        (await solution.RunAsync("-e", "--branch-threshold", "1")).Is(
            2,
            "\e[?25l",
            "Testing Tests (net10.0): ",
            "[red]\uFFFD[2J[/]",
            "\e[1mAssembly",
            "\e[32mBranch coverage",
            "\e[33mwarning"
        );

        foreach (var variable in new[] { "NO_COLOR", "CI" })
        {
            solution.Variables.Clear();
            solution.Variables[variable] = "1";
            (await solution.RunAsync("-e")).Is(2).Without("\e");
        }
    }

    [Fact]
    public async Task GitLabs_documented_expression_matches_the_total_alone()
    {
        var expression = System
            .Text.RegularExpressions.Regex.Match(
                File.ReadAllText(Path.Combine(Sandbox.Repository, "docs", "ci.md")),
                "coverage: '/(.*)/'"
            )
            .Groups[1]
            .Value;
        sandbox.Write("coverprune.json", """{ "thresholds": { "Shop": { "line": 1 } } }""");

        var lines = (await sandbox.RunAsync("-l", "in.xml")).Is(0).Output.Split('\n');

        Assert.Equal(
            ["83.33"],
            lines
                .Select(line => System.Text.RegularExpressions.Regex.Match(line, expression))
                .Where(match => match.Success)
                .Select(match => match.Groups[1].Value)
        );
    }

    [Fact]
    public async Task Names_stay_text_in_the_Markdown_report()
    {
        sandbox.Write(
            "in.xml",
            Report([], Class("Shop/Cart.cs", assembly: "A|B <img src=x>", name: "[C](www.localhost)"))
        );

        (await sandbox.RunAsync("-l", "in.xml", "--report", "markdown")).Is(0);

        var text = sandbox.Read("coverage-report/Summary.md");
        Assert.Contains(@"## A\|B &lt;img src=x&gt;", text);
        Assert.Contains(@"| \[C\](www\.localhost) | 83.33% (5 of 6) | 66.66% (2 of 3) |", text);
        Assert.DoesNotContain("<", text);
    }
}

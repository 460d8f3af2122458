using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Reporting;

public sealed class CiTests : IDisposable
{
    private const string Odd = "a,b%;[c].cs";

    private readonly Sandbox sandbox = new();

    public CiTests()
    {
        sandbox.Write(
            $"src/{Odd}",
            Cart.Replace("return 9;", "return 9; /* ##vso[task.complete] ##[group] */")
                .Replace("return count;", "return count; // nocover")
        );
        sandbox.Write("in.xml", Report([], Class(Odd, assembly: "<b>|*Shop* & co")));
        Directory.CreateDirectory(sandbox[".git"]);
    }

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task GitHub_gets_annotations_and_a_job_summary()
    {
        sandbox.Variables["GITHUB_ACTIONS"] = "true";
        sandbox.Variables["GITHUB_STEP_SUMMARY"] = sandbox.Write("summary.md", "Earlier step.");

        (await RunAsync("-e"))
            .Is(
                2,
                "\n::error file=src/a%2Cb%25;[c].cs,line=8,endLine=8,title=CoverPrune::Not covered: Cart.Limit (logic): never ran\n",
                "\n::warning file=src/a%2Cb%25;[c].cs,line=9,endLine=9,title=CoverPrune::stale marker"
            )
            .Without("##vso[", "##[");

        var summary = sandbox.Read("summary.md");
        Assert.StartsWith("Earlier step.\n## Coverage", summary);
        Assert.Contains(@"| &lt;b&gt;\|\*Shop\* &amp; co | 83.33% | 71.42% | 66.66% | 50.00% |", summary);
        Assert.Contains(@"- a,b%;\[c\].cs:8: Cart.Limit (logic)", summary);
    }

    [Fact]
    public async Task Azure_gets_annotations()
    {
        sandbox.Variables["TF_BUILD"] = "True";

        (await RunAsync("-e"))
            .Is(
                2,
                "\n##vso[task.logissue type=error;sourcepath=src/a,b%AZP25%3B[c%5D.cs;linenumber=8;]Not covered: Cart.Limit (logic): never ran\n"
            )
            .Without("##vso[task.complete");
        (await RunAsync()).Is(0, "type=warning;sourcepath=src/a,b%AZP25%3B[c%5D.cs;linenumber=8;");
        (await RunAsync("--threshold", "50")).Is(0).Without("Not covered");
    }

    [Fact]
    public async Task The_services_limits_are_kept()
    {
        sandbox.Variables["GITHUB_ACTIONS"] = "true";
        sandbox.Variables["GITHUB_STEP_SUMMARY"] = sandbox["summary.md"];
        sandbox.Write("src/Many.fs", "");
        sandbox.Write(
            "in.xml",
            Report(
                [],
                Class("Many.fs", string.Join(' ', Enumerable.Range(1, 1000).Select(number => $"{number}:{number % 2}")))
            )
        );

        var outcome = (await RunAsync("-e")).Is(2);

        Assert.Equal(
            10,
            outcome.Output.Split('\n').Count(line => line.StartsWith("::error", StringComparison.Ordinal))
        );
        Assert.EndsWith("- and 400 more\n", sandbox.Read("summary.md"));
    }

    [Fact]
    public async Task A_summary_that_cannot_be_written_does_not_decide_the_run()
    {
        sandbox.Variables["GITHUB_ACTIONS"] = "true";
        sandbox.Variables["GITHUB_STEP_SUMMARY"] = sandbox["src"];

        (await RunAsync()).Is(0, "warning: Cannot write the job summary");
    }

    private Task<CommandResult> RunAsync(params string[] arguments) =>
        sandbox.RunAsync(["-l", "in.xml", "--source-root", "src", .. arguments]);
}

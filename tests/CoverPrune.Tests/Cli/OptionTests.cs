using CoverPrune.Cli.Parsing;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Cli;

public sealed class OptionTests : IDisposable
{
    private readonly Sandbox sandbox = WithCart();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("Did you mean --threshold?", "--treshold", "80")]
    [InlineData("See coverprune --help", "--output")]
    [InlineData("See coverprune --help", "-t")]
    [InlineData("'101' is not a percentage", "--threshold", "101")]
    [InlineData("'87,5' is not a percentage", "--branch-threshold", "87,5")]
    [InlineData("'soon' is not a duration", "--timeout", "soon")]
    [InlineData("'0/2' is not a shard", "--shard", "0/2")]
    [InlineData("There is no rule 'throws'", "--disable-rule", "throws")]
    [InlineData("There is no report kind 'pdf'", "--report", "pdf")]
    [InlineData("A path map is written <from>=<to>", "--path-map", "/app")]
    [InlineData("'' is not a path", "-o", "")]
    [InlineData("--affected needs --since", "--affected")]
    [InlineData("does not go with --shard", "-l", "in.xml", "--shard", "1/2")]
    [InlineData("takes no target such as All.sln", "-l", "in.xml", "All.sln")]
    [InlineData("is not a folder", "-l", "in.xml", "--source-root", "missing")]
    [InlineData("--output and --json both name", "-l", "in.xml", "-o", "out", "--json", "out")]
    [InlineData("missing.json", "--config", "missing.json")]
    public async Task Wrong_usage_names_its_cause(string cause, params string[] arguments) =>
        (await sandbox.RunAsync(arguments)).Is(3, cause).Without("   at ");

    [Theory]
    [InlineData("90", 90)]
    [InlineData("500ms", 0.5)]
    [InlineData("90s", 90)]
    [InlineData("10m", 600)]
    [InlineData("2 min", 120)]
    [InlineData("1.5h", 5400)]
    [InlineData("00:05:00", 300)]
    public void Durations_have_units(string text, double seconds) =>
        Assert.Equal(seconds, Parse.Duration(text).TotalSeconds);

    [Fact]
    public async Task Help_fits_80_columns_and_the_version_is_bare()
    {
        sandbox.Write("coverprune.json", "damaged");

        Assert.All((await sandbox.RunAsync("--help")).Is(0, "Usage:", "-e, --enforce").Output.Split('\n'), line =>
            Assert.InRange(line.Length, 0, 80)
        );
        Assert.Matches(@"^\d+\.\d+\.\d+\n$", (await sandbox.RunAsync("--version")).Is(0).Output);
    }

    [Fact]
    public async Task The_configuration_is_found_upward_and_flags_win()
    {
        sandbox.Write(
            "coverprune.json",
            "\uFEFF"
                + """
                {
                  // Paths start at this file.
                  "sourceRoot": ".", "output": "out/coverage.xml",
                  "enforce": true, "threshold": 50,
                }
                """
        );

        (await sandbox.RunInAsync("Shop", "-l", "../in.xml")).Is(2, "required 100%");
        (await sandbox.RunInAsync("Shop", "-l", "../in.xml", "--threshold", "80")).Is(0);

        Assert.Equal(PrunedCart(), sandbox.Lines("out/coverage.xml"));
    }

    [Fact]
    public void Every_key_is_read_and_flags_add_to_its_lists()
    {
        sandbox.Copy(Path.Combine(Sandbox.Repository, "testdata", "formats", "v1"));
        string[] arguments =
        [
            "--config",
            "every-key.json",
            "--exclude",
            "More",
            "--include",
            "Only",
            "--disable-rule",
            "throw",
            "-t",
            "last",
        ];

        var options = new CommandLine(arguments).ToOptions(sandbox.Folder);

        Assert.Equal(
            ConfigSchema.Options.Select(option => option.Key!.Name).Order(),
            Directory
                .GetFiles(sandbox.Folder, "*-key*.json")
                .SelectMany(file => sandbox.Json(file).AsObject())
                .Select(entry => entry.Key)
                .Distinct()
                .Order()
        );
        Assert.Equal(
            [sandbox["Shop.sln"], sandbox["out/c.xml"], sandbox["out/c.json"], sandbox["out"], sandbox["src"]],
            [options.Targets.Single(), options.Output, options.Json!, options.ReportFolder, options.SourceRoot!]
        );
        Assert.Equal(
            (90m, 80m, 95m, true),
            (
                options.Requirements.Overall.Lines,
                options.Requirements.Overall.Branches,
                options.Requirements.PerPath.Single().Branches,
                options.Requirements.StrictMarkers
            )
        );
        Assert.Equal(
            ("Release", 600d, true, true, true),
            (
                options.Tests.Configuration,
                options.Timeout!.Value.TotalSeconds,
                options.Tests.CountHits,
                options.IncludeGenerated,
                options.Rules.KeepNewErrors
            )
        );
        Assert.Equal(
            "Only | samples/** More | rethrow throw | --filter Category=Unit last | html | /app/",
            string.Join(
                " | ",
                new IEnumerable<string>[]
                {
                    options.Include.Select(glob => glob.Pattern),
                    options.Exclude.Select(glob => glob.Pattern),
                    options.Rules.Disabled,
                    options.Tests.Arguments,
                    options.Reports,
                    options.PathMaps.Select(map => map.From),
                }.Select(list => string.Join(' ', list))
            )
        );
    }

    [Theory]
    [InlineData("""{ "treshold": 80 }""", "\"treshold\": unknown key. Did you mean \"threshold\"?")]
    [InlineData(
        """{ "thresholds": { "src": { "lines": 80 } } }""",
        "\"thresholds\": \"src\": \"lines\": unknown key. Did you mean \"line\"?"
    )]
    [InlineData("""{ "threshold": "80" }""", "\"threshold\": expected a number, but found \"80\"")]
    [InlineData("""{ "threshold": -1 }""", "'-1' is not a percentage")]
    [InlineData("""{ "enforce": null }""", "expected true or false")]
    [InlineData("""{ "exclude": "a" }""", "expected a list")]
    [InlineData("""{ "output": "\ud800" }""", "\"output\": ")]
    [InlineData("""{ "version": 2 }""", "Update CoverPrune")]
    [InlineData("""{ "version": 0.2 }""", "there is no format version 0.2. Write 1.")]
    [InlineData("""{ "enforce": true, "enforce": false }""", "not valid JSON")]
    [InlineData("{\n\"enforce\" true }", "not valid JSON at line 2")]
    [InlineData("[]", "expected an object")]
    public async Task The_configuration_is_strict(string text, string cause)
    {
        (await sandbox.RunAsync("-l", "in.xml", "--config", sandbox.Write("my.json", text))).Is(
            3,
            $"Cannot read {sandbox["my.json"]}",
            cause
        );
    }

    [Fact]
    public async Task A_huge_configuration_is_refused()
    {
        sandbox.Write("coverprune.json", new string(' ', 2 << 20) + "{}");

        (await sandbox.RunAsync("-l", "in.xml")).Is(3, "above the limit of 1 MiB");
    }

    [Fact]
    public async Task An_exclusion_that_leads_nowhere_gets_a_warning()
    {
        using var stored = Samples.WithCart();
        stored.Write("Shop/Empty/README.md", "");

        (await stored.RunAsync("-l", "in.xml", "--exclude", "Shop/Utlis")).Is(
            0,
            "'Shop/Utlis' matches no file or folder"
        );
        (
            await stored.RunAsync(
                "-l",
                "in.xml",
                "--exclude",
                "Shop/Empty",
                "--exclude",
                "Other/**",
                "--exclude",
                "Other"
            )
        )
            .Is(0)
            .Without("matches no");
    }

    [Fact]
    public async Task A_format_version_may_be_spelled_with_a_point()
    {
        using var stored = Samples.WithCart();
        stored.Write("coverprune.json", """{ "version": 1.0, "baseline": "gaps.json" }""");
        (await stored.RunAsync("-l", "in.xml", "--accept-gaps", "--json", "run.json")).Is(0);
        stored.Edit("gaps.json", "\"version\": 2", "\"version\": 2.0");
        stored.Edit("run.json", "\"version\":1,", "\"version\":1.0,");

        (await stored.RunAsync("-l", "run.json", "-e")).Is(0, "1 accepted");
    }
}

using System.Text.Json;
using System.Text.RegularExpressions;
using Json.Schema;

namespace CoverPrune.Tests.Cli;

/// <summary>Keeps the manual, the help, the schema and the code in step.</summary>
public partial class ManualTests
{
    private static readonly string Manual = Read("docs/options.md");

    [Fact]
    public async Task The_manual_has_the_options_of_the_help()
    {
        using var sandbox = new Sandbox();
        var help = (await sandbox.RunAsync("--help")).Output.Split("Options:")[1].Split("Examples:")[0];

        Assert.Equal(Names(HelpOption(), help), Names(ManualOption(), Manual));
    }

    [Fact]
    public void The_manual_has_the_keys_of_the_code() =>
        Assert.Equal(ConfigSchema.Options.Select(option => option.Key!.Name).Order(), Names(ManualKey(), Manual));

    [Fact]
    public void The_schema_is_the_one_that_the_options_declare()
    {
        const string Stored = "docs/coverprune.schema.json";
        if (Environment.GetEnvironmentVariable("COVERPRUNE_WRITE_SCHEMA") is not null)
            File.WriteAllText(Path.Combine(Sandbox.Repository, Stored), ConfigSchema.Text());

        Assert.True(
            ConfigSchema.Text() == Read(Stored),
            $"{Stored} is out of date. To write it, run this test with COVERPRUNE_WRITE_SCHEMA=1."
        );
    }

    [Fact]
    public void The_schema_accepts_what_the_code_does()
    {
        var schema = JsonSchema.FromText(Read("docs/coverprune.schema.json"));

        Assert.True(schema.Evaluate(JsonElement.Parse(Read("testdata/formats/v1/every-key.json"))).IsValid);
        Assert.False(schema.Evaluate(JsonElement.Parse("""{ "treshold": 1 }""")).IsValid);
        Assert.False(schema.Evaluate(JsonElement.Parse("""{ "thresholds": { "src": { "line": 101 } } }""")).IsValid);
    }

    [Fact]
    public void Links_lead_to_files()
    {
        var pages = Directory
            .GetFiles(Path.Combine(Sandbox.Repository, "docs"), "*.md")
            .Append(Path.Combine(Sandbox.Repository, "README.md"));

        Assert.All(
            pages.SelectMany(
                page => Names(Link(), File.ReadAllText(page)),
                (page, link) => Path.GetFullPath(link, Path.GetDirectoryName(page)!)
            ),
            path => Assert.True(Path.Exists(path), path)
        );
    }

    private static string Read(string path) => File.ReadAllText(Path.Combine(Sandbox.Repository, path));

    private static IEnumerable<string> Names(Regex pattern, string text) =>
        pattern.Matches(text).Select(match => match.Groups[1].Value).Distinct().Order();

    [GeneratedRegex(@"^  (?:-., )*(--[\w-]+)", RegexOptions.Multiline)]
    private static partial Regex HelpOption();

    [GeneratedRegex(@"^\| (?:`-.`, )*`(--[\w-]+)", RegexOptions.Multiline)]
    private static partial Regex ManualOption();

    [GeneratedRegex(@"^\|(?:[^|]*`--[^|]*\|)? `([$a-z]\w*)` \|", RegexOptions.Multiline)]
    private static partial Regex ManualKey();

    [GeneratedRegex(@"\]\((?!http)([^)#]+)")]
    private static partial Regex Link();
}

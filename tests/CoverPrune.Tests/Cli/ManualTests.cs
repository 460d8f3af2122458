using System.Text.Json;
using System.Text.RegularExpressions;
using CoverPrune.Cli;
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
    public void The_manual_and_the_schema_have_the_keys_of_the_code()
    {
        using var schema = JsonDocument.Parse(Read("docs/coverprune.schema.json"));

        Assert.Equal(
            ConfigFile.Keys.Order(),
            schema.RootElement.GetProperty("properties").EnumerateObject().Select(key => key.Name).Order()
        );
        Assert.Equal(ConfigFile.Keys.Order(), Names(ManualKey(), Manual));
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

    [Fact]
    public void Folders_depend_one_way()
    {
        // The manual's table of folders gives the order.
        var layers = FolderRow().Matches(Read("docs/architecture.md")).Select(row => row.Groups[1].Value).ToList();
        var source = Path.Combine(Sandbox.Repository, "src", "CoverPrune");

        Assert.Equal(
            layers.Order(),
            Directory.GetDirectories(source).Select(Path.GetFileName).Except(["bin", "obj"]).Order()
        );
        foreach (var (index, layer) in layers.Index())
        {
            var used = Directory
                .GetFiles(Path.Combine(source, layer), "*.cs", SearchOption.AllDirectories)
                .SelectMany(file => Names(Using(), File.ReadAllText(file)));
            Assert.Empty(used.Except(layers.Take(index + 1)));
        }
    }

    [Fact]
    public void The_tests_folders_mirror_the_sources()
    {
        Assert.Empty(
            Folders("tests/CoverPrune.Tests")
                .Except(Folders("src/CoverPrune"))
                .Except(["EndToEnd", "Snippets", "Support"])
        );

        static IEnumerable<string?> Folders(string project) =>
            Directory
                .GetDirectories(Path.Combine(Sandbox.Repository, project))
                .Where(folder => Directory.GetFiles(folder, "*.cs").Length > 0)
                .Select(Path.GetFileName);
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

    [GeneratedRegex(@"^\| `([A-Z]\w+)/` \|", RegexOptions.Multiline)]
    private static partial Regex FolderRow();

    [GeneratedRegex(@"^using CoverPrune\.(\w+)", RegexOptions.Multiline)]
    private static partial Regex Using();
}

using CoverPrune.Code.Sources;
using CoverPrune.Gating;
using CoverPrune.Model;
using CoverPrune.Platform;
using CoverPrune.Pruning.Rules;
using CoverPrune.Reporting.Formats;
using CoverPrune.Reporting.Terminal;

namespace CoverPrune.Cli.Parsing;

/// <summary>How a value of an option is written.</summary>
/// <param name="FromText">Reads a flag's text. Paths start at the folder that it is given.</param>
/// <param name="Schema">What it is in the configuration file.</param>
internal sealed record ValueKind<T>(Func<string, string, T> FromText, string Schema = """{ "type": "string" }""")
{
    /// <summary>Set unless the configuration file has the flag's text as a string.</summary>
    public Func<ConfigValue, T>? FromJson { get; init; }

    /// <summary>What parts several values behind one flag, if anything may.</summary>
    public char? Separator { get; init; }

    public ConfigKey KeyFor(string name, bool isList) =>
        new(name, isList ? $$"""{ "type": "array", "items": {{Schema}} }""" : Schema, (value, folder) =>
            [
                .. (isList ? value.Items() : [value])
                    .Select(item => FromJson is null ? FromText(item.Text(), folder) : FromJson(item))
                    .Cast<object?>(),
            ]
        );
}

internal static class ValueKinds
{
    private const string Percentage = """{ "type": "number", "minimum": 0, "maximum": 100 }""";

    public static readonly ValueKind<bool> Switch = new((_, _) => true, """{ "type": "boolean" }""")
    {
        FromJson = value => value.Flag(),
    };

    public static readonly ValueKind<string> Text = new((text, _) => text);
    public static readonly ValueKind<string> Name = new((text, _) => text.Trim());
    public static readonly ValueKind<string> Path = new(Parse.FullPath);
    public static readonly ValueKind<Glob> Glob = new((text, _) => new Glob(text));
    public static readonly ValueKind<PathMap> PathMap = new(
        Code.Sources.PathMap.Parse,
        """{ "type": "string", "pattern": ".=" }"""
    );
    public static readonly ValueKind<TimeSpan?> Duration = new((text, _) => Parse.Duration(text));
    public static readonly ValueKind<Shard> Shard = new((text, _) => Parse.Shard(text));
    public static readonly ValueKind<string> Rule = OneOf("rule", AllRules.Names);
    public static readonly ValueKind<string> ErrorFormat = OneOf("error format", ["text", MsBuildLines.Name]);
    public static readonly ValueKind<string> ReportKind = OneOf("report kind", ReportKinds.Writers.Keys) with
    {
        Separator = ',',
    };

    public static readonly ValueKind<decimal?> Percent = new((text, _) => Parse.Percent(text), Percentage)
    {
        FromJson = value => value.Percent(),
    };

    /// <summary>For a key only.</summary>
    public static readonly ValueKind<List<Threshold>> Thresholds = new(
        (_, _) => throw new NotSupportedException(),
        $$"""
        { "type": "object", "additionalProperties": {
          "type": "object", "additionalProperties": false, "properties": { "line": {{Percentage}}, "branch": {{Percentage}} } } }
        """
    )
    {
        FromJson = value => value.Entries(PathThreshold),
    };

    private static ValueKind<string> OneOf(string what, IEnumerable<string> names) =>
        new((text, _) => Parse.OneOf(text, what, names), $$"""{ "enum": ["{{string.Join("\", \"", names)}}"] }""");

    private static Threshold PathThreshold(string pattern, ConfigValue value)
    {
        var glob = new Glob(pattern);
        var percents = value.Keys(["line", "branch"], (_, percent) => (decimal?)percent.Percent());
        return new Threshold(percents.GetValueOrDefault("line"), percents.GetValueOrDefault("branch"), glob);
    }
}

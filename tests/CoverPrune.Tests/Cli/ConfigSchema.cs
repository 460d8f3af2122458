using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using CoverPrune.Cli.Parsing;

namespace CoverPrune.Tests.Cli;

/// <summary>The schema of <c>coverprune.json</c>, as the declarations of the options give it.</summary>
internal static class ConfigSchema
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>Those that have a key.</summary>
    public static IEnumerable<Declaration> Options =>
        ConfigFile.OwnKeys.Concat(CoverPrune.Cli.Options.Declared).Where(option => option.Key is not null);

    public static string Text()
    {
        var properties = new JsonObject();
        foreach (var option in Options)
        {
            var schema = JsonNode.Parse(option.Key!.Schema)!.AsObject();
            schema.Insert(0, "description", option.Help);
            properties[option.Key.Name] = schema;
        }
        var whole = new JsonObject
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = ConfigFile.Name,
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["properties"] = properties,
        };
        return whole.ToJsonString(Readable) + "\n";
    }
}

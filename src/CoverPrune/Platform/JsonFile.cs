using System.Text.Json;

namespace CoverPrune.Platform;

/// <summary>Reads the settings files of other tools, as leniently as those do.</summary>
internal static class JsonFile
{
    public static readonly JsonDocumentOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
    };

    public static JsonElement Read(string path)
    {
        try
        {
            return JsonElement.Parse(TextEncoding.Decode(File.ReadAllBytes(path)), Lenient);
        }
        catch (Exception error) when (error is JsonException || InputException.IsFileError(error))
        {
            throw new InputException($"Cannot read {path}: {error.Message}", error);
        }
    }

    /// <summary>None unless it is an object.</summary>
    public static IEnumerable<JsonProperty> Members(this JsonElement value) =>
        value.ValueKind == JsonValueKind.Object ? value.EnumerateObject() : [];

    /// <summary>In any letter case. One that is not there has no members and an empty text.</summary>
    public static JsonElement At(this JsonElement value, string name) =>
        value.Members().FirstOrDefault(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;

    /// <summary>The texts of an array, or the one of any other value.</summary>
    public static IEnumerable<string> Texts(this JsonElement value) =>
        value.ValueKind == JsonValueKind.Array
            ? value.EnumerateArray().Select(item => item.ToString())
            : [value.ToString()];
}

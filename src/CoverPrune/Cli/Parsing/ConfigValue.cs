using System.Text.Json;
using CoverPrune.Platform;

namespace CoverPrune.Cli.Parsing;

/// <summary>A value in the configuration file. Reading it as another type than it has is an error.</summary>
internal sealed class ConfigValue(JsonElement value)
{
    public bool Flag() =>
        value.ValueKind == JsonValueKind.True || As(JsonValueKind.False, "true or false").GetBoolean();

    public string Text() => As(JsonValueKind.String, "a string").GetString()!;

    public string Number() => As(JsonValueKind.Number, "a number").GetRawText();

    public decimal Percent() => Parse.Percent(Number());

    public IEnumerable<ConfigValue> Items() =>
        As(JsonValueKind.Array, "a list").EnumerateArray().Select(item => new ConfigValue(item));

    /// <summary>Reads each entry of an object. An error in one is given its key.</summary>
    public List<T> Entries<T>(Func<string, ConfigValue, T> read) =>
        [
            .. As(JsonValueKind.Object, "an object")
                .EnumerateObject()
                .Select(entry =>
                {
                    try
                    {
                        return read(entry.Name, new ConfigValue(entry.Value));
                    }
                    // The second is System.Text.Json's word for half a surrogate pair.
                    catch (Exception error) when (error is InputException or InvalidOperationException)
                    {
                        throw new InputException(
                            $"{entry.ToString().Split("\":")[0].TrimEnd()}\": {error.Message}",
                            error
                        );
                    }
                }),
        ];

    /// <summary>Reads an object that may have only these keys.</summary>
    public Dictionary<string, T> Keys<T>(IReadOnlyCollection<string> known, Func<string, ConfigValue, T> read) =>
        Entries(
                (key, entry) =>
                    known.Contains(key)
                        ? (key, read(key, entry))
                        : throw new InputException($"unknown key. Did you mean \"{Parse.Nearest(key, known)}\"?")
            )
            .ToDictionary();

    private JsonElement As(JsonValueKind kind, string expected) =>
        value.ValueKind == kind
            ? value
            : throw new InputException(
                $"expected {expected}, but found {string.Concat(value.GetRawText().EnumerateRunes().Take(40))}."
            );
}

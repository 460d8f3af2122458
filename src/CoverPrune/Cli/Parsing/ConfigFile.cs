using System.Globalization;
using System.Text.Json;
using CoverPrune.Platform;

namespace CoverPrune.Cli.Parsing;

/// <summary>Reads <c>coverprune.json</c>, strictly: a key or value that is not understood is an error.</summary>
/// <param name="Location">Its full path.</param>
/// <param name="Values">By their keys.</param>
internal sealed record ConfigFile(string Location, IReadOnlyDictionary<string, IReadOnlyList<object?>> Values)
{
    public const string Name = "coverprune.json";

    private const int MaxBytes = 1 << 20;

    /// <summary>The keys that are about the file itself.</summary>
    public static readonly IReadOnlyList<Declaration> OwnKeys =
    [
        new(null, Arity.One, "For editors; not read.") { Key = new("$schema", ValueKinds.Text.Schema, (_, _) => []) },
        new(null, Arity.One, "The format version of this file.")
        {
            Key = new("version", """{ "const": 1 }""", (value, _) =>
                double.Parse(value.Number(), CultureInfo.InvariantCulture) switch
                {
                    1 => [],
                    >= 2 => throw new InputException("this release reads version 1. Update CoverPrune."),
                    _ => throw new InputException($"there is no format version {value.Number()}. Write 1."),
                }
            ),
        },
    ];

    /// <param name="path">Null for the nearest one from the current folder upward.</param>
    /// <param name="folder">The current folder.</param>
    /// <param name="options">Those that it may set.</param>
    /// <returns>Null if there is none.</returns>
    public static ConfigFile? Read(string? path, string folder, IEnumerable<Declaration> options)
    {
        if ((path ?? Paths.FindUpward(folder, Name)) is not { } file)
            return null;
        var keys = OwnKeys
            .Concat(options)
            .Select(option => option.Key)
            .OfType<ConfigKey>()
            .ToDictionary(key => key.Name);
        try
        {
            if (new FileInfo(file).Length > MaxBytes)
                throw new InputException("it is above the limit of 1 MiB.");
            var settings = new JsonDocumentOptions
            {
                CommentHandling = JsonCommentHandling.Skip,
                AllowTrailingCommas = true,
                AllowDuplicateProperties = false,
            };
            using var json = JsonDocument.Parse(TextEncoding.Decode(File.ReadAllBytes(file)), settings);
            var own = Paths.Real(Path.GetDirectoryName(file)!);
            return new ConfigFile(
                Path.Combine(own, Path.GetFileName(file)),
                new ConfigValue(json.RootElement).Keys(keys.Keys, (key, value) => keys[key].Read(value, own))
            );
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"Cannot read {file}: it is not valid JSON{(error.LineNumber is { } line ? $" at line {line + 1}" : "")}. {error.Message.Split(" LineNumber:")[0]}",
                error
            );
        }
        catch (Exception error) when (error is InputException || InputException.IsFileError(error))
        {
            throw new InputException($"Cannot read {file}: {error.Message}", error);
        }
    }
}

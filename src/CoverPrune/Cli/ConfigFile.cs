using System.Text.Json;
using CoverPrune.Code.Sources;
using CoverPrune.Gating;
using CoverPrune.Platform;
using CoverPrune.Pruning.Analysis;

namespace CoverPrune.Cli;

/// <summary>Reads <c>coverprune.json</c>, strictly: a key or value that is not understood is an error.</summary>
internal static class ConfigFile
{
    public const string Name = "coverprune.json";

    private const int MaxBytes = 1 << 20;

    private static readonly Dictionary<string, Func<Options, ConfigValue, Options>> Readers = new()
    {
        ["$schema"] = (options, _) => options,
        ["version"] = (options, value) =>
            value.Number() == "1"
                ? options
                : throw new InputException("this release reads version 1. Update CoverPrune."),
        ["targets"] = (options, value) =>
            options with
            {
                Targets = value.List(item => Parse.FullPath(item, options.ConfigFolder!)),
            },
        ["enforce"] = (options, value) => value.Flag() ? WithLines(options, 100) : options,
        ["threshold"] = (options, value) => WithLines(options, value.Percent()),
        ["branchThreshold"] = (options, value) =>
            options with
            {
                Requirements = options.Requirements with
                {
                    Overall = options.Requirements.Overall with { Branches = value.Percent() },
                },
            },
        ["thresholds"] = (options, value) =>
            options with
            {
                Requirements = options.Requirements with { PerPath = value.Entries(PathThreshold) },
            },
        ["baseline"] = (options, value) =>
            options with
            {
                Baseline = Parse.FullPath(value.Text(), options.ConfigFolder!),
            },
        ["strictMarkers"] = (options, value) =>
            options with
            {
                Requirements = options.Requirements with { StrictMarkers = value.Flag() },
            },
        ["output"] = (options, value) => options with { Output = Parse.FullPath(value.Text(), options.ConfigFolder!) },
        ["json"] = (options, value) => options with { Json = Parse.FullPath(value.Text(), options.ConfigFolder!) },
        ["reports"] = (options, value) => options with { Reports = value.List(Parse.ReportKind) },
        ["reportDir"] = (options, value) =>
            options with
            {
                ReportFolder = Parse.FullPath(value.Text(), options.ConfigFolder!),
            },
        ["sourceRoot"] = (options, value) =>
            options with
            {
                SourceRoot = Parse.FullPath(value.Text(), options.ConfigFolder!),
            },
        ["pathMaps"] = (options, value) =>
            options with
            {
                PathMaps = value.List(item => PathMap.Parse(item, options.ConfigFolder!)),
            },
        ["include"] = (options, value) => options with { Include = value.List(item => new Glob(item)) },
        ["exclude"] = (options, value) => options with { Exclude = value.List(item => new Glob(item)) },
        ["includeGenerated"] = (options, value) => options with { IncludeGenerated = value.Flag() },
        ["configuration"] = (options, value) => options with { Configuration = value.Text() },
        ["timeout"] = (options, value) => options with { Timeout = Parse.Duration(value.Text()) },
        ["testArgs"] = (options, value) => options with { TestArguments = value.List(item => item) },
        ["countHits"] = (options, value) => options with { CountHits = value.Flag() },
        ["reportOnFailure"] = (options, value) => options with { ReportOnFailure = value.Flag() },
        ["disableRules"] = (options, value) =>
            options with
            {
                Rules = options.Rules with { Disabled = value.List(Parse.Rule) },
            },
        ["keepNewErrors"] = (options, value) =>
            options with
            {
                Rules = options.Rules with { KeepNewErrors = value.Flag() },
            },
        ["failureFlags"] = (options, value) =>
            options with
            {
                Rules = options.Rules with { FailureFlags = Names(value) },
            },
        ["successFlags"] = (options, value) =>
            options with
            {
                Rules = options.Rules with { SuccessFlags = Names(value) },
            },
        ["errorMembers"] = (options, value) =>
            options with
            {
                Rules = options.Rules with { ErrorMembers = Names(value) },
            },
        ["failureFactories"] = (options, value) =>
            options with
            {
                Rules = options.Rules with { FailureFactories = Names(value) },
            },
        ["loggingMethods"] = (options, value) =>
            options with
            {
                Rules = options.Rules with { LoggingMethods = Names(value) },
            },
        ["programmingErrors"] = (options, value) =>
            options with
            {
                Rules = options.Rules with { ProgrammingErrors = Names(value) },
            },
    };

    public static IEnumerable<string> Keys => Readers.Keys;

    /// <param name="path">Null for the nearest one from the current folder upward, if there is one.</param>
    /// <param name="folder">The current folder.</param>
    public static Options Read(string? path, string folder)
    {
        if ((path ?? Paths.FindUpward(folder, Name)) is not { } file)
            return new Options(folder);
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
            return new ConfigValue(json.RootElement).Apply(
                new Options(folder) { ConfigFolder = Paths.Real(Path.GetDirectoryName(file)!) },
                Readers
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

    // "enforce" beside "threshold" gives the stricter of the two, in either order.
    private static Options WithLines(Options options, decimal percent) =>
        options with
        {
            Requirements = options.Requirements with
            {
                Overall = options.Requirements.Overall with
                {
                    Lines = Math.Max(percent, options.Requirements.Overall.Lines ?? 0),
                },
            },
        };

    private static Threshold PathThreshold(string pattern, ConfigValue value) =>
        value.Apply(
            new Threshold(Path: new Glob(pattern)),
            new()
            {
                ["line"] = (threshold, percent) => threshold with { Lines = percent.Percent() },
                ["branch"] = (threshold, percent) => threshold with { Branches = percent.Percent() },
            }
        );

    private static SymbolNames Names(ConfigValue value) => new(value.List(item => item.Trim()));
}

using System.Text.Json;
using System.Text.Json.Nodes;
using CoverPrune.Platform;

namespace CoverPrune.Reporting.Formats;

/// <summary>The findings as SARIF 2.1.0. Paths start at the repository's root, as code scanning needs them.</summary>
internal static class SarifReport
{
    private const string Root = "SRCROOT";

    public static void Write(IEnumerable<string> _, ReportInput input)
    {
        var sources = input.Result.Measurement.Sources;
        var repository = Paths.GitRoot(sources.Root) ?? sources.Root;
        var run = new JsonObject
        {
            ["tool"] = new JsonObject { ["driver"] = Driver() },
            ["originalUriBaseIds"] = new JsonObject
            {
                [Root] = new JsonObject { ["uri"] = UriOf(repository).TrimEnd('/') + "/" },
            },
            ["columnKind"] = "utf16CodeUnits",
            ["results"] = new JsonArray([
                .. Finding
                    .In(input.Result)
                    .Select(finding => Of(finding, Paths.Relative(repository, sources.Full(finding.Path)))),
            ]),
        };
        AtomicFile.Write(Path.Combine(input.Folder, "gaps.sarif"), stream =>
        {
            using var writer = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true });
            new JsonObject { ["version"] = "2.1.0", ["runs"] = new JsonArray(run) }.WriteTo(writer);
        });
    }

    private static JsonObject Driver() =>
        new()
        {
            ["name"] = "CoverPrune",
            ["version"] = typeof(SarifReport).Assembly.GetName().Version!.ToString(3),
            ["rules"] = new JsonArray(
                Rule(Finding.OfAGap, "Gap", "Code that no test ran, or an outcome that no test took."),
                Rule(
                    Finding.OfAProblem,
                    "Problem",
                    "A file that is not measured, a faulty marker, or coverage that was lost."
                )
            ),
        };

    private static JsonObject Rule(string code, string name, string text) =>
        new()
        {
            ["id"] = code,
            ["name"] = name,
            ["shortDescription"] = Message(text),
        };

    private static JsonObject Of(Finding finding, string path) =>
        new()
        {
            ["ruleId"] = finding.Code,
            ["level"] = finding.FailsTheGate ? "error" : "warning",
            ["message"] = Message(finding.Message),
            ["locations"] = new JsonArray(
                new JsonObject
                {
                    ["physicalLocation"] = new JsonObject
                    {
                        ["artifactLocation"] = Path.IsPathRooted(path)
                            ? new JsonObject { ["uri"] = UriOf(path) }
                            : new JsonObject { ["uri"] = Escaped(path), ["uriBaseId"] = Root },
                        ["region"] = new JsonObject
                        {
                            ["startLine"] = finding.Start.Line,
                            ["startColumn"] = finding.Start.Column,
                            ["endLine"] = finding.End.Line,
                            ["endColumn"] = finding.End.Column,
                        },
                    },
                }
            ),
        };

    // In a message, braces stand for arguments and brackets for links.
    private static JsonObject Message(string text) =>
        new()
        {
            ["text"] = string.Concat(
                text.Select(letter =>
                    letter switch
                    {
                        '{' or '}' => $"{letter}{letter}",
                        '[' or ']' => $"\\{letter}",
                        _ => $"{letter}",
                    }
                )
            ),
        };

    private static string Escaped(string path) => string.Join('/', path.Split('/').Select(Uri.EscapeDataString));

    // The path of a drive, of a share, or from the root.
    private static string UriOf(string full) =>
        Escaped(full.Replace(Path.DirectorySeparatorChar, '/')).Replace("%3A/", ":/", StringComparison.Ordinal)
            is var path
        && path.StartsWith("//", StringComparison.Ordinal)
            ? $"file:{path}"
            : $"file:///{path.TrimStart('/')}";
}

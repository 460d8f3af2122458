using System.Text.Encodings.Web;

namespace CoverPrune.Setup;

/// <summary>The <c>coverprune.json</c> that <c>--init</c> writes. Its paths are relative to its folder.</summary>
internal sealed record StartingConfig(IReadOnlyList<string> Targets, IReadOnlyList<Exclusion> Exclusions)
{
    public const string Baseline = "gaps.json";

    public string? Configuration { get; init; }

    public IReadOnlyList<string> TestArguments { get; init; } = [];

    public string Text =>
        string.Concat(
            "{\n  \"version\": 1,\n",
            Key("targets", Targets, "What is built and tested."),
            Configuration is null ? "" : $"  \"configuration\": {Quoted(Configuration)},\n",
            Key("testArgs", TestArguments, "Arguments for dotnet test."),
            $"""
              // The gaps that are accepted. "coverprune -e" fails on any other untested line.
              "baseline": "{Baseline}",
              // The projects, folders and files that do not count.
              "exclude": [{string.Concat(
                Exclusions.Select(exclusion =>
                    $"\n    {Quoted(exclusion.Path)}, // {exclusion.Reason.ReplaceLineEndings(" ")}"
                )
            )}
              ],
              // To also fail on a new branch that no test takes:
              // "branchThreshold": 100,
              // Under --incremental, a change to any file that is no source runs all tests. List those that no test reads:
              // "notTestInputs": ["*.md", "docs", ".github"],

            """.ReplaceLineEndings(
                "\n"
            ),
            "}\n"
        );

    private static string Key(string name, IReadOnlyList<string> values, string comment) =>
        values.Count == 0 ? "" : $"  // {comment}\n  \"{name}\": [{string.Join(", ", values.Select(Quoted))}],\n";

    private static string Quoted(string text) => $"\"{JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(text)}\"";
}

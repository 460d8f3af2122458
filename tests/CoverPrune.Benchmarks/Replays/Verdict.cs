using System.Text.Json.Nodes;

namespace CoverPrune.Benchmarks.Replays;

/// <summary>How one run ended, and what it reported.</summary>
internal sealed class Verdict
{
    /// <param name="exitCode">That of the tool.</param>
    /// <param name="seconds">How long it took.</param>
    /// <param name="text">What it printed.</param>
    /// <param name="json">Its result, which need not exist.</param>
    public Verdict(int exitCode, double seconds, string text, string json)
    {
        (ExitCode, Seconds, Text) = (exitCode, seconds, text);
        var result = File.Exists(json) ? JsonNode.Parse(File.ReadAllText(json)) : null;
        Reused = (int?)result?["tests"]?["reused"] ?? 0;
        Lines = (
            from file in result?["files"]!.AsArray() ?? []
            from line in file["lines"]!.AsArray()
            select (Key: ((string)file["path"]!, (int)line["number"]!), Value: line)
        ).ToDictionary();
    }

    public int ExitCode { get; }

    public double Seconds { get; }

    public string Text { get; }

    public int Reused { get; }

    /// <summary>Each with its hits, its outcomes and its verdicts.</summary>
    public Dictionary<(string Path, int Number), JsonNode> Lines { get; }

    public bool IsBuilt => !Text.Contains("error: The build failed.", StringComparison.Ordinal);

    /// <summary>What it says of the tests that ran, and of why all had to.</summary>
    public string Choice =>
        string.Join(
            ' ',
            Text.Split('\n', StringSplitOptions.TrimEntries)
                .Where(line => line.Split(' ') is ["All", "tests", ..] or ["Tests:", ..] or ["error:", ..])
        );

    public IEnumerable<(string Path, int Number)> LinesUnlike(Verdict other) =>
        Lines
            .Keys.Union(other.Lines.Keys)
            .Where(line => !JsonNode.DeepEquals(Lines.GetValueOrDefault(line), other.Lines.GetValueOrDefault(line)));
}

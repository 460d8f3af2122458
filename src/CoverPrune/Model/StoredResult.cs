namespace CoverPrune.Model;

/// <summary><c>Checksum</c> is the source's fingerprint, or null if it could not be read.</summary>
internal sealed record StoredFile(string Path, string? Checksum, FileCoverage Coverage);

/// <summary>The rules of a run: all their names, and a <c>Fingerprint</c> of their settings.</summary>
internal sealed record RulesInUse(IReadOnlyList<string> Names, string Fingerprint);

/// <summary>A result read back. Its verdicts hold for the rule settings with the fingerprint <c>Rules</c>.</summary>
internal sealed record StoredResult(RunFacts Facts, string Rules, IReadOnlyList<StoredFile> Files)
{
    /// <summary>Those of its gaps, by the line that each starts on.</summary>
    public IReadOnlyDictionary<(string Path, int Line), string> Labels { get; init; } =
        new Dictionary<(string, int), string>();
}

namespace CoverPrune.Gating.Gaps;

/// <summary>What a gap is known by, wherever it moves. <c>Never</c> is null for code that never ran.</summary>
internal sealed record GapKey(string Path, string Member, string Text, string? Never = null);

/// <summary>The accepted gaps, and how many there are of each.</summary>
internal sealed record Baseline(IReadOnlyDictionary<GapKey, int> Counts);

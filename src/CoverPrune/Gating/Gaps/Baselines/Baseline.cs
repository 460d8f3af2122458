namespace CoverPrune.Gating.Gaps.Baselines;

/// <summary>What a gap is known by, wherever it moves. <c>Never</c> is null for code that never ran.</summary>
internal sealed record GapKey(string Path, string Member, string Text, string? Never = null)
{
    /// <summary>The <c>Never</c> of code that only a missed outcome leads to. It belongs to that outcome's gap.</summary>
    public const string Run = "run";
}

/// <summary>A member's name, and a hash of its code. The header of a type is a member with an empty name.</summary>
internal sealed record NotedMember(string Name, string Hash);

/// <summary>A type as one file declared it when the baseline was written. Its members are in the source's order.</summary>
internal sealed record NotedType(string Path, string Name, IReadOnlyList<NotedMember> Members);

/// <param name="Counts">The accepted gaps, and how many there are of each.</param>
/// <param name="Version1">More of them, which are still known as format version 1 knew them.</param>
/// <param name="Types">Those that the gaps are in or mention.</param>
internal sealed record Baseline(
    IReadOnlyDictionary<GapKey, int> Counts,
    IReadOnlyDictionary<GapKey, int> Version1,
    IReadOnlyList<NotedType> Types
);

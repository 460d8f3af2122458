namespace CoverPrune.Model;

/// <summary>Why something that never ran may be removed. <c>Line</c> is that of the exit or marker.</summary>
internal sealed record Verdict(string Rule, string Reason, int Line)
{
    /// <summary>What two builds agree on: nothing unless both prune, and then the same one in either order.</summary>
    public static Verdict? Agreed(Verdict? first, Verdict? second) =>
        first is null || second is null ? null
        : first == second || string.CompareOrdinal(first.ToString(), second.ToString()) < 0 ? first
        : second;
}

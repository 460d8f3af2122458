using CoverPrune.Platform;

namespace CoverPrune.Gating;

/// <summary>The percentages to reach after pruning: for all files, or for those that <c>Path</c> matches.</summary>
internal sealed record Threshold(decimal? Lines = null, decimal? Branches = null, Glob? Path = null);

internal sealed record Requirements
{
    public Threshold Overall { get; init; } = new();

    public IReadOnlyList<Threshold> PerPath { get; init; } = [];

    public bool StrictMarkers { get; init; }

    public bool HasThreshold =>
        PerPath.Append(Overall).Any(threshold => (threshold.Lines ?? threshold.Branches) is not null);
}

namespace CoverPrune.Model;

internal enum MarkerState
{
    Attached,
    Unattached,
    Unbalanced,
}

/// <summary>A marker comment on <c>Line</c>, and the lines <c>First</c> to <c>Last</c> that it covers.</summary>
internal sealed record Marker(int Line, MarkerState State, string Reason, int First = 0, int Last = 0)
{
    /// <summary>The rule that the verdicts of markers name.</summary>
    public const string Rule = "nocover";
}

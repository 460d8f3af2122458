using CoverPrune.Gating.Gaps;
using CoverPrune.Model;

namespace CoverPrune.Gating;

/// <summary>One figure, the figure before pruning, and the percentage required of it, if any. What is <c>Accepted</c> counts as covered.</summary>
internal sealed record Check(bool OfBranches, string? Path, Tally Tally, Tally Raw, decimal? Required, int Accepted = 0)
{
    public bool Fails => Required is { } percent && !(Tally + new Tally(Accepted, 0)).Reaches(percent);
}

internal enum Severity
{
    Warning,
    FailsTheGate,
    Error,
}

/// <summary>Something wrong besides a figure. <c>Line</c> is 0 if it concerns a whole file or project.</summary>
internal sealed record Problem(Severity Severity, string Path, int Line, string Message)
{
    /// <summary>It is about a project that is not measured, and that fails the gate if there is one.</summary>
    public bool IsOfAnUntestedProject { get; init; }

    public override string ToString() =>
        Line > 0 ? $"{Path}:{Line}: {Message}"
        : Path.Length > 0 ? $"{Path}: {Message}"
        : Message;
}

/// <summary>
/// What the gate found. <c>Checks</c> are of the changed lines if there is a <c>Since</c>. <c>Gaps</c> are those behind
/// the checks that fail, or all that were looked at if none does.
/// </summary>
internal sealed record GateResult(
    string? Since,
    IReadOnlyList<Check> Checks,
    IReadOnlyList<Problem> Problems,
    Lazy<List<Gap>> Gaps
)
{
    /// <summary>Whether anything is required at all.</summary>
    public required bool HasAGate { get; init; }

    public bool MissesAThreshold => Checks.Any(check => check.Fails);

    public bool Fails => MissesAThreshold || Problems.Any(problem => problem.Severity == Severity.FailsTheGate);

    public bool HasErrors => Problems.Any(problem => problem.Severity == Severity.Error);

    private HashSet<(string, int, bool, bool, OutcomeName?)> Failing =>
        field ??= MissesAThreshold ? [.. Gaps.Value.Select(KeyOf)] : [];

    public bool FailsOn(Gap gap) => Failing.Contains(KeyOf(gap));

    private static (string, int, bool, bool, OutcomeName?) KeyOf(Gap gap) =>
        (gap.Path, gap.First, gap.IsOutcome, gap.IsAccepted, gap.Name);
}

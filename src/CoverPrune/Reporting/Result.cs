using CoverPrune.Code.Git;
using CoverPrune.Gating;
using CoverPrune.Gating.Gaps;
using CoverPrune.Measuring;
using CoverPrune.Pruning;

namespace CoverPrune.Reporting;

/// <summary>All that a run has found, for the console and the reports.</summary>
internal sealed record Result(
    IReadOnlyList<PrunedFile> Files,
    Measurement Measurement,
    Judgement Judged,
    Changes? Changes,
    GapList Gaps,
    BaselineMatch? Baseline,
    GateResult Gated,
    Summary Summary
)
{
    /// <summary>Ranked and labelled, the accepted ones among them.</summary>
    public IReadOnlyList<Gap> AllGaps => field ??= Gaps.Labelled(Gaps.In(Files, Baseline));
}

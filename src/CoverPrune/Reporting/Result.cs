using CoverPrune.Code.Git;
using CoverPrune.Gating;
using CoverPrune.Gating.Gaps;
using CoverPrune.Gating.Gaps.Baselines;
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

    /// <summary>Those to write a test for: without the accepted ones, and with <c>--since</c> only those on changed lines.</summary>
    public IReadOnlyList<Gap> OpenGaps =>
        field ??= Gaps.Labelled(
            Gaps.In(Files.Where(file => Changes?.Touches(file.Path) != false), Baseline)
                .Where(gap => Gated.FailsOn(gap) || (!gap.IsAccepted && (Changes is null || gap.IsChanged)))
        );
}

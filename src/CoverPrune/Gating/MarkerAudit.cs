using CoverPrune.Coverage;
using CoverPrune.Git;
using CoverPrune.Rules;

namespace CoverPrune.Gating;

/// <summary>Keeps markers accountable: each must cover something, prune something and, if asked for, say why.</summary>
internal static class MarkerAudit
{
    public static IEnumerable<Problem> Of(PrunedFile file, bool strict, RunFacts facts, Changes? changes)
    {
        // With several builds, a marker is as good as its best case.
        foreach (var cases in file.Measured.Markers.GroupBy(marker => marker.Line).OrderBy(cases => cases.Key))
        {
            if (cases.Any(marker => marker.State == MarkerState.Unbalanced))
                yield return new Problem(
                    facts.Shard is null ? Severity.Error : Severity.Warning,
                    file.Path,
                    cases.Key,
                    "unbalanced marker range: a start needs its end before the next start. It prunes nothing"
                );
            else if (
                facts.Shard is null
                && changes?.Touches(file.Path) != false
                && Fault(file, [.. cases], strict) is { } fault
            )
                yield return new Problem(
                    strict ? Severity.FailsTheGate : Severity.Warning,
                    file.Path,
                    cases.Key,
                    fault
                );
        }
    }

    private static string? Fault(PrunedFile file, List<Marker> cases, bool strict) =>
        cases.TrueForAll(marker => marker.State == MarkerState.Unattached)
            ? "unattached marker: there is no statement, clause or member for it to cover"
        : !cases.Exists(marker => Prunes(marker, file)) ? "stale marker: it prunes nothing, and can be deleted"
        : strict && cases[0].Reason.Length == 0
            ? "marker without a reason: write one behind it, as in // nocover: needs a full disk"
        : null;

    // Where markers overlap, a removal carries the verdict of one, and counts for all.
    private static bool Prunes(Marker marker, PrunedFile file) =>
        file.Lines.Any(line =>
            line.RemovedOutcomes.Append(line.Verdict)
                .Any(verdict =>
                    verdict is { Rule: NoCoverRule.Name }
                    && (verdict.Line == marker.Line || (line.Number >= marker.First && line.Number <= marker.Last))
                )
        );
}

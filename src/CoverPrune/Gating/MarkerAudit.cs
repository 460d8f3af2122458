using System.Text.RegularExpressions;
using CoverPrune.Code.Git;
using CoverPrune.Measuring;
using CoverPrune.Model;
using CoverPrune.Platform;
using CoverPrune.Pruning;
using CoverPrune.Pruning.Analysis.Markers;

namespace CoverPrune.Gating;

/// <summary>Keeps markers accountable: each must cover something, prune something and, if asked for, say why.</summary>
internal sealed class MarkerAudit(Measurement measurement, bool strict, Changes? changes)
{
    // They cover code that only a framework without tests compiles.
    private readonly HashSet<(string Path, int Line)> usedElsewhere =
    [
        .. measurement
            .Accounts.Where(account => account.State == FileState.Marked)
            .SelectMany(account => account.Lines, (account, line) => (account.Path, line)),
    ];

    public IEnumerable<Problem> Of(PrunedFile file)
    {
        var facts = measurement.Facts;
        if (
            !Paths.HasExtension(file.Path, ".cs")
            && !measurement.NotFound.ContainsKey(file.Path)
            && measurement.Sources.Find(file.Path) is { } other
        )
        {
            foreach (Match marker in MarkerComment.InAnyLanguage().Matches(other.Content))
                yield return new Problem(
                    Severity.Warning,
                    file.Path,
                    other.Text.Lines.IndexOf(marker.Index) + 1,
                    "this marker has no effect: only C# files are pruned. Leave the file out with --exclude, or move the code to one"
                );
        }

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
                && !usedElsewhere.Contains((file.Path, cases.Key))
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
            ? "marker without a reason: write one after it, as in // nocover: needs a full disk"
        : null;

    // Where markers overlap, a removal carries the verdict of one, and counts for all.
    private static bool Prunes(Marker marker, PrunedFile file) =>
        file.Lines.Any(line =>
            line.RemovedOutcomes.Append(line.Verdict)
                .Any(verdict =>
                    verdict is { Rule: Marker.Rule }
                    && (verdict.Line == marker.Line || (line.Number >= marker.First && line.Number <= marker.Last))
                )
        );
}

using CoverPrune.Coverage;
using CoverPrune.Git;
using CoverPrune.Measuring;
using CoverPrune.Platform;
using CoverPrune.Sources;

namespace CoverPrune.Gating;

/// <summary>Holds the pruned result, or its changed lines, against the requirements.</summary>
internal sealed class Gate(
    Requirements requirements,
    Measurement measurement,
    IReadOnlySet<string> outdated,
    Scope scope,
    Changes? changes
)
{
    public GateResult Assess(IReadOnlyList<PrunedFile> files)
    {
        var gated = files
            .Select(file =>
                changes is null
                    ? file
                    : file with
                    {
                        Lines = [.. file.Lines.Where(line => changes.Contains(file.Path, line.Number))],
                    }
            )
            .ToList();
        var checks = new List<Check>();
        var (lineGaps, branchGaps) = (new HashSet<PrunedFile>(), new HashSet<PrunedFile>());
        foreach (var threshold in requirements.PerPath.Prepend(requirements.Overall))
        {
            var within = threshold.Path is { } glob ? Matching(glob, gated) : gated;
            var totals = Totals.Of(within.SelectMany(file => file.Lines));
            Add(
                new Check(false, threshold.Path?.Pattern, totals.Lines, totals.RawLines, threshold.Lines),
                within,
                lineGaps
            );
            Add(
                new Check(true, threshold.Path?.Pattern, totals.Branches, totals.RawBranches, threshold.Branches),
                within,
                branchGaps
            );
        }
        var missing = new MissingData(
            measurement,
            outdated,
            scope,
            changes,
            requirements.HasThreshold ? Severity.FailsTheGate : Severity.Warning
        );
        var markers = new MarkerAudit(measurement, requirements.StrictMarkers, changes);
        var failed = checks.Exists(check => check.Fails);
        return new GateResult(
            changes?.Since,
            checks,
            [
                .. checks.Exists(check => check is { OfBranches: true, Required: > 0 })
                    ? missing.OfBranches(files)
                    : [],
                .. missing.Find(files),
                .. files.SelectMany(markers.Of),
            ],
            [
                .. gated.SelectMany(file =>
                    Gap.In(file, lines: !failed || lineGaps.Contains(file), branches: branchGaps.Contains(file))
                ),
            ]
        );

        void Add(Check check, List<PrunedFile> within, HashSet<PrunedFile> failing)
        {
            if (check.Path is null || check.Required is not null)
                checks.Add(check);
            if (check.Fails)
                failing.UnionWith(within);
        }
    }

    private List<PrunedFile> Matching(Glob glob, List<PrunedFile> files)
    {
        var matching = files.FindAll(file => scope.Matches(glob, null, file.Path));
        return matching.Count > 0 || measurement.Facts.IsPartial
            ? matching
            : throw new InputException(
                $"The threshold for '{glob.Pattern}' matches no measured file. Paths start at {measurement.Sources.Root}."
            );
    }
}

using CoverPrune.Code.Git;
using CoverPrune.Code.Sources;
using CoverPrune.Gating.Gaps;
using CoverPrune.Gating.Gaps.Baselines;
using CoverPrune.Measuring;
using CoverPrune.Platform;
using CoverPrune.Pruning;

namespace CoverPrune.Gating;

/// <summary>Holds the pruned result, or its changed lines, against the requirements.</summary>
internal sealed class Gate(
    Requirements requirements,
    Measurement measurement,
    IReadOnlySet<string> outdated,
    Scope scope,
    Changes? changes,
    BaselineMatch? match
)
{
    public GateResult Assess(IReadOnlyList<PrunedFile> files, GapList gaps)
    {
        var checks = new List<Check>();
        var (lineGaps, branchGaps) = (new HashSet<string>(), new HashSet<string>());
        foreach (var threshold in requirements.PerPath.Prepend(requirements.Overall))
        {
            var within = threshold.Path is { } glob ? Matching(glob, files) : files;
            var (totals, accepted) = (
                Totals.Of(within.SelectMany(file => file.Lines.Where(line => IsGated(file.Path, line.Number)))),
                AcceptedIn(within)
            );
            Add(
                new Check(
                    false,
                    threshold.Path?.Pattern,
                    totals.Lines,
                    totals.RawLines,
                    threshold.Lines,
                    accepted.Lines
                ),
                within,
                lineGaps
            );
            Add(
                new Check(
                    true,
                    threshold.Path?.Pattern,
                    totals.Branches,
                    totals.RawBranches,
                    threshold.Branches,
                    accepted.Outcomes
                ),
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
        if (!checks.Exists(check => check.Fails))
            lineGaps.UnionWith(files.Select(file => file.Path));
        return new GateResult(
            changes?.Since,
            checks,
            [
                .. checks.Exists(check => check is { OfBranches: true, Required: > 0 })
                    ? missing.OfBranches(files)
                    : [],
                .. missing.Find(files),
                .. files.SelectMany(markers.Of),
                .. LostCoverage(gaps),
            ],
            new(() => Behind(files.ToDictionary(file => file.Path), gaps, lineGaps, branchGaps))
        )
        {
            HasAGate = requirements.HasThreshold || requirements.StrictMarkers,
        };

        void Add(Check check, IEnumerable<PrunedFile> within, HashSet<string> failing)
        {
            if (check.Path is null || check.Required is not null)
                checks.Add(check);
            if (check.Fails)
                failing.UnionWith(within.Select(file => file.Path));
        }
    }

    // A change that only deletes a test has no changed line that could fail the gate.
    private IEnumerable<Problem> LostCoverage(GapList gaps)
    {
        const int MostPlaces = 10;
        if (changes is null || match is null || measurement.Facts.IsPartial || measurement.Facts.TestsFailed)
            yield break;
        var places = gaps.NewIn(match).Where(gap => !gap.IsChanged).DistinctBy(gap => gap.Place).ToList();
        foreach (var gap in places.Take(MostPlaces))
            yield return new Problem(
                Severity.Warning,
                gap.Path,
                gap.Start,
                $"{gap.Member} has lost coverage since the baseline. The gate passes over it, as this line is unchanged"
            );
        if (places.Count > MostPlaces)
            yield return new Problem(
                Severity.Warning,
                "",
                0,
                $"Coverage is also lost in {Plural.Of(places.Count - MostPlaces, "more unchanged place")}. Run without --since to see them all"
            );
    }

    private bool IsGated(string path, int line) => changes?.Contains(path, line) != false;

    private (int Lines, int Outcomes) AcceptedIn(IEnumerable<PrunedFile> files) =>
        match is null
            ? default
            : (
                files.Sum(file => match.In(file.Path).Lines.Count(line => IsGated(file.Path, line))),
                files.Sum(file => match.In(file.Path).Outcomes.Count(outcome => IsGated(file.Path, outcome.Line)))
            );

    private List<Gap> Behind(
        Dictionary<string, PrunedFile> files,
        GapList gaps,
        HashSet<string> ofLines,
        HashSet<string> ofBranches
    ) =>
        Gap.Ranked(
            gaps.In(
                    ofLines
                        .Union(ofBranches)
                        .Where(path => changes?.Touches(path) != false)
                        .Select(path => files[path]),
                    match
                )
                .Where(gap => changes is null || gap.IsChanged)
                .Where(gap =>
                    (!gap.IsAccepted && (gap.IsOutcome ? ofBranches : ofLines).Contains(gap.Path))
                    || (!gap.IsOutcome && ofBranches.Contains(gap.Path) && HasOpenOutcomes(gap, files[gap.Path]))
                )
        );

    // The outcomes of lines that never ran are not listed by themselves.
    private bool HasOpenOutcomes(Gap gap, PrunedFile file) =>
        file
            .Lines.Where(line => line.IsGap && line.Number >= gap.First && line.Number <= gap.Last)
            .Any(line =>
                Enumerable
                    .Range(0, (int)line.Branches.Missed)
                    .Any(index => match?.In(file.Path).Outcomes.Contains((line.Number, index)) != true)
            );

    private List<PrunedFile> Matching(Glob glob, IEnumerable<PrunedFile> files)
    {
        var matching = files.Where(file => scope.Matches(glob, null, file.Path)).ToList();
        return matching.Count > 0 || measurement.Facts.IsPartial
            ? matching
            : throw new InputException(
                $"The threshold for '{glob.Pattern}' matches no measured file. Paths start at {measurement.Sources.Root}."
            );
    }
}

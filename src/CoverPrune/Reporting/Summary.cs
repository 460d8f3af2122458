using CoverPrune.Gating;
using CoverPrune.Gating.Gaps;
using CoverPrune.Gating.Gaps.Baselines;
using CoverPrune.Measuring;
using CoverPrune.Model;
using CoverPrune.Platform;
using CoverPrune.Pruning;
using CoverPrune.Pruning.Rules;

namespace CoverPrune.Reporting;

/// <summary>The figures of a run in words, for the console and the job summary alike.</summary>
internal sealed class Summary(
    IReadOnlyList<PrunedFile> files,
    Selection selection,
    RunFacts facts,
    GateResult gated,
    BaselineMatch? match,
    IReadOnlyList<Gap> newGaps,
    bool isUpdated
)
{
    private readonly List<PrunedLine> lines = [.. files.SelectMany(file => file.Lines)];

    public static IReadOnlyList<string> Headings => ["Assembly", "Lines", "before", "Branches", "before"];

    public IEnumerable<string[]> Rows =>
        lines
            .GroupBy(line => line.Owner.Assembly)
            .OrderBy(assembly => assembly.Key, StringComparer.Ordinal)
            .Select(assembly => (assembly.Key, Totals: Totals.Of(assembly)))
            .Select(row =>
                new[]
                {
                    row.Key,
                    row.Totals.Lines.Percent,
                    row.Totals.RawLines.Percent,
                    row.Totals.Branches.Percent,
                    row.Totals.RawBranches.Percent,
                }
            );

    public IEnumerable<string> Notes()
    {
        if (facts.Tests is { } tests)
            yield return $"Tests: {tests}.";
        var rules = PrunedLine.CountByRule(lines, AllRules.Names);
        var (prunedLines, prunedBranches) = (
            rules.Values.Sum(rule => rule.Lines),
            rules.Values.Sum(rule => rule.Branches)
        );
        yield return prunedLines + prunedBranches == 0
            ? "Pruned nothing."
            : $"Pruned {Plural.Of(prunedLines, "line")} and {Plural.Of(prunedBranches, "branch")}.";
        if (prunedLines > 0)
            yield return $"  Lines: {ByRule(rules, rule => rule.Lines)}";
        if (prunedBranches > 0)
            yield return $"  Branches: {ByRule(rules, rule => rule.Branches)}";
        foreach (var note in match is null ? [] : NotesOn(match))
            yield return note;
        if (selection.GeneratedFiles.Count > 0)
            yield return $"Left out {Plural.Of(selection.GeneratedFiles.Count, "generated file")}.";
        if (selection.TestAssemblies.Count > 0)
            yield return $"Left out as tests: {string.Join(", ", selection.TestAssemblies)}.";
        if (facts.IsApproximate)
            yield return "These reports lack binaries or exact branch outcomes: only what sources and line hits prove is pruned, and merged branch counts are a lower bound.";
        if (facts.TestsFailed)
            yield return "The totals and reports are partial: tests failed.";
        if (facts.IsPartial)
            yield return "The totals are partial: only the affected test projects ran.";
        if (facts.Shard is { } shard)
            yield return $"The totals are partial: this is shard {shard}, and no gate applies until all shards are loaded.";
    }

    /// <summary>The line that starts with "Line coverage:" always gives the total, and CI services match it.</summary>
    public IEnumerable<(string Text, Tone Tone)> Verdicts()
    {
        var totals = Totals.Of(lines);
        if (gated.Since is not null && lines.Count > 0)
            yield return Sentence("Line coverage", new Check(false, null, totals.Lines, totals.RawLines, null));
        var unchanged = gated.Since is not null && gated.Checks[0].Raw.Total == 0;
        if (unchanged)
            yield return ($"No coverable line changed since {gated.Since}.", gated.Fails ? Tone.Plain : Tone.Good);
        foreach (var check in gated.Checks.Where(check => check.Raw.Total > 0).Reverse())
        {
            var what = gated.Since is null
                ? $"{(check.OfBranches ? "Branch" : "Line")} coverage"
                : $"Changed {(check.OfBranches ? "branches" : "lines")}";
            yield return Sentence(
                $"{what}{(check.Path is null ? "" : $" in {check.Path}")}{(gated.Since is null ? "" : $" since {gated.Since}")}",
                check
            );
        }
        if (gated.Problems.Count(problem => problem.Severity != Severity.Warning) is > 0 and var errors)
            yield return ($"Failed with {Plural.Of(errors, "error")}, shown above.", Tone.Bad);
    }

    private IEnumerable<string> NotesOn(BaselineMatch baseline)
    {
        yield return $"The baseline accepts {Plural.Of(files.Sum(file => baseline.In(file.Path).Lines.Count), "line")} and {Plural.Of(files.Sum(file => baseline.In(file.Path).Outcomes.Count), "branch")}.";
        // What a part of the tests leaves untested, or does not reach at all, says nothing.
        if (facts.IsPartial || facts.TestsFailed)
            yield break;
        var ungated = gated.Checks.Any(check => check is { OfBranches: true, Required: not null })
            ? 0
            : newGaps.Count(gap => gap.IsOutcome);
        yield return newGaps.Count == 0
            ? "No gap is new."
            : $"{Plural.Of(newGaps.Count, "gap")} {(newGaps.Count == 1 ? "is" : "are")} new."
                + (
                    ungated == 0
                        ? ""
                        : $" That includes {Plural.Of(ungated, "branch")}, which only --branch-threshold checks."
                );
        if (baseline.Closed > 0)
            yield return $"{Plural.Of(baseline.Closed, "gap")} closed{(isUpdated ? ", and taken out of the baseline" : ". Run with --update-baseline to keep it so")}.";
    }

    private static string ByRule(Dictionary<string, RuleCount> rules, Func<RuleCount, int> count) =>
        string.Join(", ", rules.Where(rule => count(rule.Value) > 0).Select(rule => $"{rule.Key} {count(rule.Value)}"));

    private static (string, Tone) Sentence(string what, Check check)
    {
        var figures = $"{what}: {check.Tally.Percent} ({check.Tally}; {check.Raw.Percent} raw)";
        if (check is { Required: not null, Accepted: > 0 })
            figures += $" and {check.Accepted} accepted";
        return check.Required is not { } required ? ($"{figures}.", Tone.Strong)
            : check.Fails ? ($"{figures}, below the required {required:0.##########}%.", Tone.Bad)
            : ($"{figures}, meets the required {required:0.##########}%.", Tone.Good);
    }
}

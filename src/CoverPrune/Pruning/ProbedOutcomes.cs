using CoverPrune.Code.Decisions;
using CoverPrune.Code.Il;
using CoverPrune.Model;
using CoverPrune.Pruning.Analysis;
using CoverPrune.Pruning.Rules;

namespace CoverPrune.Pruning;

/// <summary>Finds the outcomes of our own probes again in a build, names them, and has each of their edges followed.</summary>
internal sealed class ProbedOutcomes(IReadOnlyList<MethodCode> methods, FileRegions regions, RuleSettings settings)
{
    private readonly Dictionary<MethodCode, MethodOutcomes> analysed = [];

    /// <summary>Null if these are not this build's outcomes.</summary>
    public LineOutcomes? Judge(int line, LineOutcomes set)
    {
        var around = methods
            .Where(method => method.Visible.Any(point => point.StartLine <= line && line <= point.EndLine))
            .ToList();
        var judges = new Dictionary<OutcomeCount, Found>(ReferenceEqualityComparer.Instance);
        foreach (var part in set.Parts)
        {
            // Another build may have shifted the code. Two arms of a switch may have jumps of one shape.
            var alike = around.SelectMany(method => JudgesOf(part, line, method)).ToList();
            if ((alike.Find(found => found.Jump == part.Jump) ?? (alike.Count == 1 ? alike[0] : null)) is not { } judge)
                return null;
            judges[part] = judge;
        }
        return new LineOutcomes([
            .. set.Parts.Select(part =>
                part.Missed == 0
                    ? part
                    : part with
                    {
                        Verdicts = judges[part].Judge() is { } verdict ? [verdict] : [],
                        Name = judges[part].Name(),
                    }
            ),
        ]);
    }

    private IEnumerable<Found> JudgesOf(OutcomeCount part, int line, MethodCode method)
    {
        if (!analysed.TryGetValue(method, out var outcomes))
            analysed[method] = outcomes = new MethodOutcomes(method);
        foreach (
            var outcome in outcomes.All.Where(outcome => outcome.Line == line && IsThat(outcome.Decision, outcome.Jump))
        )
            yield return new Found(
                outcome.Jump,
                () => Judge(outcome, method),
                () => new OutcomeNames(method, outcomes).Of(outcome)
            );
        foreach (var entry in EnteredCode.In(method).Where(entry => IsThat(entry.Decision, entry.Jump)))
            yield return new Found(
                entry.Jump,
                () => Judge(entry, method),
                () => new OutcomeNames(method, outcomes).Of(entry)
            );

        bool IsThat(string decision, Jump jump) => decision == part.Method && jump.Shape == part.Jump?.Shape;
    }

    private Verdict? Judge(Outcome outcome, MethodCode method)
    {
        if (outcome.Node is { } node && regions.Covering(node.Span) is { } around)
            return around.Verdict;
        var jumps = analysed[method]
            .All.Where(other => other.Decision == outcome.Decision)
            .SelectMany(other => other.Edges, (_, edge) => edge.Jump)
            .ToHashSet();
        return regions.Judge(outcome)
            ?? (
                new TrueOrFalse(method, analysed[method]).ArmBehind(outcome) is { } arm
                    ? regions.ClosedCovering(arm.Span)?.Verdict
                    : null
            )
            ?? outcome
                .Edges.Select(edge =>
                    new OutcomeWalk(
                        new BranchSite(method, edge.Jump, method.Source!, outcome.Within) { Jumps = jumps },
                        regions,
                        settings
                    ).Follow(edge.Path)
                )
                .Aggregate(Verdict.Agreed);
    }

    private Verdict? Judge(EnteredCode entry, MethodCode method)
    {
        var spans = entry.Points.Select(point => method.SpanOf(point)).ToList();
        return (spans[0] is { } first ? regions.ClosedCovering(first)?.Verdict : null)
            ?? spans
                .Select(span => span is { } known ? regions.Covering(known)?.Verdict : null)
                .Aggregate(Verdict.Agreed);
    }

    private sealed record Found(Jump Jump, Func<Verdict?> Judge, Func<OutcomeName?> Name);
}

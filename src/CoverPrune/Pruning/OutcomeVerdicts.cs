using CoverPrune.Code.Decisions;
using CoverPrune.Code.Il;
using CoverPrune.Model;
using CoverPrune.Pruning.Analysis;
using CoverPrune.Pruning.Rules;

namespace CoverPrune.Pruning;

/// <summary>Judges and names the outcomes of one file in one build, by following them in its IL.</summary>
internal sealed class OutcomeVerdicts(FileDecisions decisions, FileRegions regions, RuleSettings settings)
{
    /// <summary>The outcome with its verdict and its name, if it was missed.</summary>
    public OutcomeCount Judge(OutcomeCount outcome)
    {
        if (outcome is not { Missed: > 0, Id: { } id } || decisions.Find(id.Method) is not { } method)
            return outcome;
        var all = decisions.OutcomesOf(method);
        var names = new OutcomeNames(method, all);
        var (verdict, name) = all
            .All.Where(way => Is(way.Kind, way.Jump))
            .Select(way => (Judge(way, method, all), names.Of(way)))
            .Concat(
                EnteredCode
                    .In(method)
                    .Where(code => Is(OutcomeKind.Entered, code.Jump))
                    .Select(code => (Judge(code, method), names.Of(code)))
            )
            .FirstOrDefault();
        return outcome with { Verdicts = verdict is null ? [] : [verdict], Name = name };

        bool Is(OutcomeKind kind, Jump jump) => (kind, jump.Offset, jump.Path) == (id.Kind, id.Offset, id.Path);
    }

    /// <summary>One edge of a jump, of which it is not known what decision it serves.</summary>
    public Verdict? Judge(MethodCode method, Edge edge) =>
        new OutcomeWalk(BranchSite.Of(method, edge.Jump, method.Source!), regions, settings).Follow(edge.Path);

    private Verdict? Judge(Outcome outcome, MethodCode method, MethodOutcomes all)
    {
        if (outcome.Node is { } node && regions.Covering(node.Span) is { } around)
            return around.Verdict;
        var jumps = all
            .All.Where(other => other.Decision == outcome.Decision)
            .SelectMany(other => other.Edges, (_, edge) => edge.Jump)
            .ToHashSet();
        return regions.Judge(outcome)
            ?? (
                new TrueOrFalse(method, all).ArmBehind(outcome) is { } arm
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
}

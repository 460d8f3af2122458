using CoverPrune.Code.Decisions;
using CoverPrune.Code.Il;
using CoverPrune.Model;
using CoverPrune.Pruning.Analysis;
using CoverPrune.Pruning.Rules;
using Microsoft.CodeAnalysis;
using Mono.Cecil.Cil;

namespace CoverPrune.Pruning;

/// <summary>Judges and names the outcomes of one file in one build, by following them in its IL.</summary>
internal sealed class OutcomeVerdicts(FileDecisions decisions, FileRegions regions, RuleSettings settings)
{
    private readonly OutcomeWalk walk = new(regions, settings);
    private readonly Dictionary<MethodCode, ILookup<(OutcomeId, string), Func<(Verdict?, OutcomeName?)>>> judges = [];

    /// <summary>The outcome with its verdict and its name, if it was missed.</summary>
    public OutcomeCount Judge(OutcomeCount outcome)
    {
        if (outcome is not { Missed: > 0, Id: { } id } || decisions.Find(id.Method) is not { } method)
            return outcome;
        if (!judges.TryGetValue(method, out var own))
            judges[method] = own = JudgesOf(id.Method, method);
        // The place must fit too, since a cached map may have been made when some types were not at hand.
        var (verdict, name) = own[(id, outcome.Group)].Select(judge => judge()).FirstOrDefault();
        return outcome with { Verdicts = verdict is null ? [] : [verdict], Name = name };
    }

    /// <summary>One edge of a jump, of which it is not known what decision it serves.</summary>
    public Verdict? Judge(MethodCode method, Edge edge) =>
        walk.Follow(BranchSite.Of(method, edge.Jump, method.Source!), edge.Path);

    private static SyntaxNode? PlaceOf(Outcome outcome, MethodCode method) =>
        outcome.Node ?? new BranchSite(method, outcome.Edges[0].Jump, method.Source!, outcome.Within).Node;

    private ILookup<(OutcomeId, string), Func<(Verdict?, OutcomeName?)>> JudgesOf(MethodId id, MethodCode method)
    {
        var all = decisions.OutcomesOf(method);
        var names = new OutcomeNames(method, all);
        var jumps = all
            .All.GroupBy(way => way.Decision)
            .ToDictionary(
                same => same.Key,
                same => same.SelectMany(way => way.Edges, (_, edge) => edge.Jump).ToHashSet()
            );
        List<((OutcomeId, string) Id, Func<(Verdict?, OutcomeName?)> Judge)> each = [];
        foreach (var way in all.All)
            each.Add(
                ((OutcomeId.Of(id, way.Kind, way.Jump), way.Decision), () =>
                    (
                        Judge(way, method, all, jumps[way.Decision]) ?? regions.OnHeader(PlaceOf(way, method)),
                        names.Of(way)
                    )
                )
            );
        foreach (var code in EnteredCode.In(method))
            each.Add(
                ((OutcomeId.Of(id, OutcomeKind.Entered, code.Jump), code.Decision), () =>
                    (Judge(code, method), names.Of(code))
                )
            );
        return each.ToLookup(item => item.Id, item => item.Judge);
    }

    private Verdict? Judge(Outcome outcome, MethodCode method, MethodOutcomes all, HashSet<Instruction> jumps)
    {
        if (outcome.Node is { } node && regions.Covering(node.Span) is { } around)
            return around.Verdict;

        return regions.Judge(outcome)
            ?? (
                new TrueOrFalse(method, all).ArmBehind(outcome) is { } arm
                    ? regions.ClosedCovering(arm.Span)?.Verdict
                    : null
            )
            ?? outcome
                .Edges.Select(edge =>
                    walk.Follow(
                        new BranchSite(method, edge.Jump, method.Source!, outcome.Within) { Jumps = jumps },
                        edge.Path
                    )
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

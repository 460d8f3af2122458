using CoverPrune.Code.Decisions;
using CoverPrune.Code.Il;
using CoverPrune.Measuring;
using CoverPrune.Model;

namespace CoverPrune.Pruning;

/// <summary>Names the missed outcomes of a Razor page or component. No rule looks at it, so nothing is pruned there.</summary>
internal static class RazorNames
{
    /// <summary>Any other file stays as it is.</summary>
    public static FileCoverage In(MeasuredFile origin, FileCoverage coverage)
    {
        if (
            !coverage.Lines.Values.Any(line => line.HasGap)
            || origin.Build?.DocumentOf(origin.Path) is not { } document
            || origin.Build.RazorOf(document) is not { } razor
        )
            return coverage;
        var decisions = new FileDecisions(origin.Build, document, source: null, razor);
        var names = new Dictionary<MethodCode, ILookup<(OutcomeId, string), OutcomeName?>>();
        return coverage.Map(
            (_, line) => line with { Branches = [.. line.Branches.Select(layout => layout.Map(Named))] }
        );

        OutcomeCount Named(OutcomeCount outcome)
        {
            if (outcome is not { Missed: > 0, Id: { } id } || decisions.Find(id.Method) is not { } method)
                return outcome;
            if (!names.TryGetValue(method, out var own))
                names[method] = own = NamesIn(method, decisions)
                    .ToLookup(item => (item.Id, item.Decision), item => item.Name);
            return outcome with { Name = own[(id, outcome.Group)].FirstOrDefault() };
        }
    }

    private static IEnumerable<(OutcomeId Id, string Decision, OutcomeName? Name)> NamesIn(
        MethodCode method,
        FileDecisions decisions
    )
    {
        var (id, all) = (decisions.IdOf(method), decisions.OutcomesOf(method));
        var names = new OutcomeNames(method, all);
        return
        [
            .. all.All.Select(way => (OutcomeId.Of(id, way.Kind, way.Jump), way.Decision, names.Of(way))),
            .. EnteredCode
                .In(method)
                .Select(code => (OutcomeId.Of(id, OutcomeKind.Entered, code.Jump), code.Decision, names.Of(code))),
        ];
    }
}

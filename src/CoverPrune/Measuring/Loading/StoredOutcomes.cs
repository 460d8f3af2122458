using CoverPrune.Code.Decisions;
using CoverPrune.Code.Il;
using CoverPrune.Model;

namespace CoverPrune.Measuring.Loading;

/// <summary>
/// Finds the outcomes of a stored result again in a build. A result knows each only by the place of its decision and by
/// its jump, and the build at hand need not be the one that was measured.
/// </summary>
internal static class StoredOutcomes
{
    /// <summary>The outcomes with their ids in this build. Null if they are not all this build's.</summary>
    public static LineOutcomes? Find(LineOutcomes stored, int line, FileDecisions decisions)
    {
        var candidates = decisions
            .Methods.Where(method => method.Visible.Any(point => point.StartLine <= line && line <= point.EndLine))
            .SelectMany(method => OutcomesOn(line, method, decisions))
            .ToList();
        var found = stored.Map(part =>
        {
            // Another build may have shifted the code. Two arms of a switch may have jumps of one shape.
            var alike = candidates.FindAll(other =>
                other.Decision == part.Group && other.Jump.Shape == part.Jump?.Shape
            );
            return part with
            {
                Id = (alike.Find(other => other.Jump == part.Jump) ?? (alike is [var only] ? only : null))?.Id,
            };
        });
        return found.Parts.All(part => part.Id is not null) ? found : null;
    }

    private static IEnumerable<Candidate> OutcomesOn(int line, MethodCode method, FileDecisions decisions) =>
        [
            .. decisions
                .OutcomesOf(method)
                .All.Where(outcome => outcome.Line == line)
                .Select(outcome => new Candidate(decisions.IdOf(method), outcome.Kind, outcome.Decision, outcome.Jump)),
            .. EnteredCode
                .In(method)
                .Select(code => new Candidate(decisions.IdOf(method), OutcomeKind.Entered, code.Decision, code.Jump)),
        ];

    private sealed record Candidate(MethodId Method, OutcomeKind Kind, string Decision, Jump Jump)
    {
        public OutcomeId Id => OutcomeId.Of(Method, Kind, Jump);
    }
}

using CoverPrune.Code.Syntax;
using Mono.Cecil.Cil;

namespace CoverPrune.Pruning;

/// <summary>
/// In <c>if (charged) Refund(); throw …;</c> the false outcome leads straight to the throw, and is behaviour all the
/// same: it is the one on which nothing is refunded. The search goes back from the exit, since few ways lead there,
/// while those from the decision lead through all the rest of the method.
/// </summary>
internal static class SkippedWork
{
    /// <summary>Whether another way of the decision does real work, and then comes to the same exit.</summary>
    public static bool Before(Instruction exit, BranchSite decision, WaysBack back) =>
        WorkingWaysTo(exit, decision, back, decision.Jumps.Contains)
            .Any(at => back.From[at].Any(decision.Jumps.Contains));

    /// <summary>False if that is so for no decision with this span, such as any operand of one condition.</summary>
    public static bool MayBeBefore(Instruction exit, BranchSite decision, WaysBack back) =>
        WorkingWaysTo(exit, decision, back, _ => false).Any();

    /// <summary>The instructions from which a way leads through work to the exit.</summary>
    private static IEnumerable<Instruction> WorkingWaysTo(
        Instruction exit,
        BranchSite decision,
        WaysBack back,
        Func<Instruction, bool> bars
    )
    {
        var method = decision.Method;
        var seen = new HashSet<(Instruction, bool)>();
        var pending = new Stack<(Instruction, bool)>(back.From[exit].Select(last => (last, false)));
        while (pending.TryPop(out var step))
        {
            var (at, works) = step;
            var span = method.StartsVisibly(at) ? method.SpanOf(method.StartingAt(at)) : null;
            // The next turn of a loop decides anew.
            if (at == exit || !seen.Add(step) || bars(at) || (span is not null && span == decision.Span))
                continue;
            works = works || (span is { } known && Flow.IsWork(decision.Source.Root.FindNode(known)));
            if (works)
                yield return at;
            foreach (var earlier in back.From[at])
                pending.Push((earlier, works));
        }
    }
}

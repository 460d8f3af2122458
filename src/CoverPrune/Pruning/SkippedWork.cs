using CoverPrune.Code.Il;
using CoverPrune.Code.Syntax;
using Mono.Cecil.Cil;

namespace CoverPrune.Pruning;

/// <summary>
/// In <c>if (charged) Refund(); throw …;</c> the false outcome leads straight to the throw, and is behaviour all the
/// same: it is the one on which nothing is refunded.
/// </summary>
internal static class SkippedWork
{
    /// <summary>Whether another way of the decision does real work, and then comes to the same exit.</summary>
    public static bool Before(Instruction exit, BranchSite decision)
    {
        var method = decision.Method;
        var seen = new HashSet<(Instruction, bool)>();
        var pending = new Stack<(Instruction, bool)>(
            decision.Jumps.SelectMany(ControlFlow.Successors).Select(start => (start, false))
        );
        while (pending.TryPop(out var step))
        {
            var (at, worked) = step;
            var span = method.StartsVisibly(at) ? method.SpanOf(method.StartingAt(at)) : null;
            if (at == exit && worked)
                return true;
            // The next turn of a loop decides anew.
            if (
                at == exit
                || !seen.Add(step)
                || decision.Jumps.Contains(at)
                || (span is not null && span == decision.Span)
            )
                continue;
            worked = worked || (span is { } known && Flow.IsWork(decision.Source.Root.FindNode(known)));
            foreach (var next in ControlFlow.Successors(at))
                pending.Push((next, worked));
        }
        return false;
    }
}

using System.Runtime.CompilerServices;
using CoverPrune.Code.Il;
using CoverPrune.Model;
using CoverPrune.Pruning.Analysis;
using CoverPrune.Pruning.Rules;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Pruning;

/// <summary>Follows one outcome through the IL. It may go only if every path from it runs into pruned code first.</summary>
/// <example>
/// <code><![CDATA[
/// if (count < 0)                        01  ldarg count; ldc 0; clt; stloc t; ldloc t
/// {                                     07  brfalse 10
///     throw new ArgumentException();    09  nop
/// }                                     0a  newobj ArgumentException; throw
/// Work();                               10  call Work
/// ]]></code>
/// The edge to 09 meets the sequence point of the brace, which lies in the region that the rule for throws has found,
/// so its outcome may go. The edge to 10 meets a statement in no region, and stays. A walk passes jumps that constants
/// have settled, takes every way of any other, and gives up at a call or a store that does work.
/// </example>
internal sealed class OutcomeWalk(BranchSite decision, FileRegions regions, RuleSettings settings)
{
    // One file's regions are used by one thread.
    private static readonly ConditionalWeakTable<FileRegions, Known> KnownIn = [];

    public Verdict? Follow(int path)
    {
        if (decision.Span is { } span && regions.Covering(span) is { } around)
            return around.Verdict;
        var lastPath = ControlFlow.LastPathOf(decision.Branch);
        // A filter that refuses leaves the exception to other code.
        if (new Edge(decision.Branch, Math.Min(path, lastPath)).Target is not { } start)
            return null;
        var (method, known) = (decision.Method, KnownIn.GetOrCreateValue(regions));
        if (!known.Ways.TryGetValue(method, out var back))
            known.Ways[method] = back = new WaysBack(method);
        var site = (method, decision.Span, method.VisibleBefore(decision.Branch)?.Offset);
        if (!known.Paths.TryGetValue(site, out var paths))
            known.Paths[site] = paths = new StatementPaths(decision, regions, settings, back);
        return
            paths.From(start, KnownValues.Taking(decision.Branch, path)) is { } reach
            && !reach.ExitsBehindWork.Any(exit => SkippedWork.Before(exit, decision, back))
            ? reach.Verdict
            : null;
    }

    /// <summary>What the walks in one file have found out, for the later ones.</summary>
    private sealed class Known
    {
        public Dictionary<MethodCode, WaysBack> Ways { get; } = [];

        public Dictionary<(MethodCode Method, TextSpan? Span, int? Point), StatementPaths> Paths { get; } = [];
    }
}

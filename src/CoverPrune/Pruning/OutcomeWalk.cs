using CoverPrune.Code.Il;
using CoverPrune.Model;
using CoverPrune.Pruning.Analysis;
using CoverPrune.Pruning.Rules;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Pruning;

/// <summary>Follows the outcomes of one file through the IL. One may go only if every path from it runs into pruned code first.</summary>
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
internal sealed class OutcomeWalk(FileRegions regions, RuleSettings settings)
{
    // What earlier walks have found out, for the later ones.
    private readonly Dictionary<MethodCode, WaysBack> waysBack = [];
    private readonly Dictionary<(MethodCode Method, TextSpan? Span, int? Point), StatementPaths> statements = [];

    public Verdict? Follow(BranchSite decision, int path)
    {
        if (decision.Span is { } span && regions.Covering(span) is { } around)
            return around.Verdict;
        var lastPath = ControlFlow.LastPathOf(decision.Branch);
        // A filter that refuses leaves the exception to other code.
        if (new Edge(decision.Branch, Math.Min(path, lastPath)).Target is not { } start)
            return null;
        var method = decision.Method;
        if (!waysBack.TryGetValue(method, out var back))
            waysBack[method] = back = new WaysBack(method);
        var site = (method, decision.Span, method.VisibleBefore(decision.Branch)?.Offset);
        if (!statements.TryGetValue(site, out var paths))
            statements[site] = paths = new StatementPaths(decision, regions, settings, back);
        return
            paths.From(start, KnownValues.Taking(decision.Branch, path)) is { } reach
            && !reach.ExitsBehindWork.Any(exit => SkippedWork.Before(exit, decision, back))
            ? reach.Verdict
            : null;
    }
}

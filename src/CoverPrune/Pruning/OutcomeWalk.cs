using CoverPrune.Code.Decisions;
using CoverPrune.Code.Il;
using CoverPrune.Code.Syntax;
using CoverPrune.Model;
using CoverPrune.Pruning.Analysis;
using CoverPrune.Pruning.Rules;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Op = Mono.Cecil.Cil.Code;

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
    private const int MaxSteps = 20_000;

    private readonly Lazy<Dictionary<Instruction, Verdict?>> armEnds = new(() =>
        ArmLayout.Ends(decision).ToDictionary(end => end.Key, end => regions.ClosedCovering(end.Value.Span)?.Verdict)
    );

    private MethodCode Method => decision.Method;

    public Verdict? Follow(int path)
    {
        if (decision.Span is { } span && regions.Covering(span) is { } around)
            return around.Verdict;
        var lastPath = ControlFlow.LastPathOf(decision.Branch);
        // A filter that refuses leaves the exception to other code.
        if (new Edge(decision.Branch, Math.Min(path, lastPath)).Target is not { } start)
            return null;
        var pending = new Stack<Step>([new Step(start, KnownValues.Taking(decision.Branch, path), false)]);
        Verdict? verdict = null;
        for (var steps = 0; steps < MaxSteps && pending.TryPop(out var step); steps++)
        {
            if (!Ends(step, out var reached))
                Advance(step, pending);
            else if (reached is null)
                return null;
            else
                verdict ??= reached;
        }
        return pending.Count == 0 ? verdict : null;
    }

    /// <summary>Whether the path ends here, and if so in which pruned code.</summary>
    private bool Ends(Step step, out Verdict? reached)
    {
        var instruction = step.Instruction;
        reached = null;
        if (Method.StartingAt(instruction) is { IsHidden: false } point)
        {
            // Only a condition has nothing to do but lead on: any other statement has its own effect first.
            if (
                Method.SpanOf(point) is not { } span
                || step.Worked
                || !(decision.Unit is not { } unit || Flow.IsDecision(unit) || unit.Span.Contains(span))
            )
                return true;
            reached = regions.ClosedCovering(span)?.Verdict;
            if (reached is not null && SkippedWork.Before(instruction, decision))
            {
                reached = null;
                return true;
            }
            if (reached is not null || instruction.OpCode.Code != Op.Nop || span.Length != 1)
                return true;
        }
        if (armEnds.Value.TryGetValue(instruction, out reached))
            return true;
        reached =
            instruction.OpCode.Code == Op.Throw ? Thrown(instruction)
            : instruction is { OpCode.Code: Op.Call or Op.Callvirt, Operand: MethodReference callee } ? Called(callee)
            : null;
        return reached is not null
            || instruction.OpCode.FlowControl is FlowControl.Return or FlowControl.Throw
            || instruction.OpCode.Code is Op.Leave or Op.Leave_S;
    }

    private static void Advance(Step step, Stack<Step> pending)
    {
        var (instruction, values, worked) = step;
        var next = values.EdgeOf(instruction) is { } settled ? [settled.Target!] : ControlFlow.Successors(instruction);
        foreach (var target in next.Distinct())
            pending.Push(new Step(target, values.After(instruction), worked || IsWork(instruction)));
    }

    // Reading and comparing, as patterns do, is no work.
    private static bool IsWork(Instruction instruction) =>
        instruction.OpCode.FlowControl == FlowControl.Call
            ? instruction.Operand is not MethodReference { Name: var name }
                || !(
                    name.StartsWith("get_", StringComparison.Ordinal)
                    || name.StartsWith("op_", StringComparison.Ordinal)
                    || name == "GetValueOrDefault"
                )
            : instruction.OpCode.Name.StartsWith("st", StringComparison.Ordinal)
                && KnownValues.Stored(instruction) is null;

    // A throw expression has no sequence point of its own, so it is looked for in the decision's statement.
    private Verdict? Thrown(Instruction instruction)
    {
        var type = instruction.Previous is { OpCode.Code: Op.Newobj, Operand: MethodReference constructor }
            ? constructor.DeclaringType.Name
            : null;
        var candidates = decision.Parts.OfType<ThrowExpressionSyntax>().ToList();
        return All(
            candidates.FindAll(candidate => Flow.NameOf(candidate.Expression) == type) is [_, ..] named
                ? named
                : candidates
        );
    }

    private Verdict? Called(MethodReference callee) =>
        SwitchSearch.IsNoMatch(callee)
            ? AllRules.Judge(CompilersCode.ArmForNoMatch, Method.Booked(decision.Branch).StartLine, settings)
            : All(
                decision
                    .Parts.OfType<InvocationExpressionSyntax>()
                    .Where(call =>
                        callee.Name == Flow.NameOf(call)
                        || callee.Name.Contains($">g__{Flow.NameOf(call)}|", StringComparison.Ordinal)
                    ),
                isCall: true
            );

    private Verdict? All(IEnumerable<SyntaxNode> candidates, bool isCall = false) =>
        candidates
            .Select(node =>
                regions.Covering(node.Span, region => region.Closed && !(isCall && region.Returns))?.Verdict
            )
            .DefaultIfEmpty()
            .Aggregate(Verdict.Agreed);

    private sealed record Step(Instruction Instruction, KnownValues Values, bool Worked);
}

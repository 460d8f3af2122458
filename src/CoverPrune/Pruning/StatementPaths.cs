using System.Collections.Immutable;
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

/// <summary>Some paths, all of which run into pruned code.</summary>
/// <param name="Verdict">That of the first.</param>
/// <param name="Steps">Their instructions, counted anew for each path.</param>
/// <param name="ExitsBehindWork">The ends that a way through real work may lead to as well.</param>
internal readonly record struct Reach(Verdict? Verdict, int Steps, ImmutableHashSet<Instruction> ExitsBehindWork)
{
    public Reach And(Reach later) =>
        new(Verdict ?? later.Verdict, Steps + later.Steps, ExitsBehindWork.Union(later.ExitsBehindWork));
}

/// <summary>
/// The paths from the jumps of one statement. Those from each operand of a condition go through all later operands, so
/// it remembers where they lead from behind each jump.
/// </summary>
/// <param name="decision">Any of those jumps. Only its span and its sequence point matter.</param>
/// <param name="regions">Those of its file.</param>
/// <param name="settings">The user's.</param>
/// <param name="back">Those of its method.</param>
internal sealed class StatementPaths(BranchSite decision, FileRegions regions, RuleSettings settings, WaysBack back)
{
    private const int MaxSteps = 20_000;

    private readonly Dictionary<(Instruction Start, bool Worked), Reach?> reaches = [];
    private readonly Dictionary<Instruction, bool> followsWork = [];

    private MethodCode Method => decision.Method;

    private Dictionary<Instruction, Verdict?> ArmEnds =>
        field ??= ArmLayout
            .Ends(decision)
            .ToDictionary(end => end.Key, end => regions.ClosedCovering(end.Value.Span)?.Verdict);

    private Dictionary<string, Verdict?> Throws =>
        field ??= ByName<ThrowExpressionSyntax>(exit => Flow.NameOf(exit.Expression), region => region.Closed);

    private Dictionary<string, Verdict?> Calls =>
        field ??= ByName<InvocationExpressionSyntax>(Flow.NameOf, region => region is { Closed: true, Returns: false });

    /// <summary>Null if a path runs into code that stays, or if they are too long.</summary>
    public Reach? From(Instruction start, KnownValues values) => Walk(new Step(start, values, Worked: false));

    // The values on its way make no difference to where a path goes from here.
    private bool KnowsNothing(Step step) =>
        step.Values.Stack.IsEmpty
        && step.Values.Locals.All(local => local.Value is null || !back.IsRead(local.Key, step.Instruction));

    // A path that comes back here meanwhile finds null, and would indeed never end.
    private Reach? Remembered(Instruction start, bool worked) =>
        reaches.TryAdd((start, worked), null)
            ? reaches[(start, worked)] = Walk(new Step(start, KnownValues.None, worked))
            : reaches[(start, worked)];

    private bool MayFollowWork(Instruction exit) =>
        followsWork.TryGetValue(exit, out var may)
            ? may
            : followsWork[exit] = SkippedWork.MayBeBefore(exit, decision, back);

    private Reach? Walk(Step first)
    {
        var pending = new Stack<(Step Step, bool IsBehindAJump)>([(first, false)]);
        var all = new Reach(null, 0, []);
        while (pending.TryPop(out var next))
        {
            var reach =
                next.IsBehindAJump && KnowsNothing(next.Step)
                    ? Remembered(next.Step.Instruction, next.Step.Worked)
                    : Take(next.Step, pending);
            if (reach is null || (all = all.And(reach.Value)).Steps > MaxSteps)
                return null;
        }
        return all;
    }

    private Reach? Take(Step step, Stack<(Step, bool)> pending)
    {
        var (instruction, values, worked) = step;
        if (Ends(step, out var reached, out var isStatement))
            return reached is null
                ? null
                : new Reach(reached, 1, isStatement && MayFollowWork(instruction) ? [instruction] : []);
        var next = values.EdgeOf(instruction) is { } settled ? [settled.Target!] : ControlFlow.Successors(instruction);
        foreach (var target in next.Distinct())
            pending.Push(
                (
                    new Step(target, values.After(instruction), worked || IsWork(instruction)),
                    ControlFlow.IsJump(instruction)
                )
            );
        return new Reach(null, 1, []);
    }

    /// <summary>Whether the path ends here, and if so in which pruned code, and whether at its sequence point.</summary>
    private bool Ends(Step step, out Verdict? reached, out bool isStatement)
    {
        var instruction = step.Instruction;
        (reached, isStatement) = (null, false);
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
            isStatement = reached is not null;
            if (isStatement || instruction.OpCode.Code != Op.Nop || span.Length != 1)
                return true;
        }
        if (ArmEnds.TryGetValue(instruction, out reached))
            return true;
        reached =
            instruction.OpCode.Code == Op.Throw ? Thrown(instruction)
            : instruction is { OpCode.Code: Op.Call or Op.Callvirt, Operand: MethodReference callee } ? Called(callee)
            : null;
        return reached is not null
            || instruction.OpCode.FlowControl is FlowControl.Return or FlowControl.Throw
            || instruction.OpCode.Code is Op.Leave or Op.Leave_S;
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
    private Verdict? Thrown(Instruction instruction) =>
        instruction.Previous is { OpCode.Code: Op.Newobj, Operand: MethodReference { DeclaringType.Name: var type } }
        && Throws.TryGetValue(type, out var named)
            ? named
            : Throws.Values.DefaultIfEmpty().Aggregate(Verdict.Agreed);

    private Verdict? Called(MethodReference callee) =>
        SwitchLayout.IsNoMatch(callee)
            ? AllRules.Judge(CompilersCode.ArmForNoMatch, Method.Booked(decision.Branch).StartLine, settings)
            : Calls.GetValueOrDefault(
                callee.Name.Split(">g__") is [_, .., var local] ? local.Split('|')[0] : callee.Name
            );

    /// <summary>For each name, the verdict that all the parts of that name agree on.</summary>
    private Dictionary<string, Verdict?> ByName<T>(Func<T, string> nameOf, Func<Region, bool> counts)
        where T : SyntaxNode =>
        decision
            .Parts.OfType<T>()
            .GroupBy(nameOf, part => regions.Covering(part.Span, counts)?.Verdict)
            .ToDictionary(same => same.Key, same => same.Aggregate(Verdict.Agreed));

    private sealed record Step(Instruction Instruction, KnownValues Values, bool Worked);
}

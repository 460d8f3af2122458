using CoverPrune.Code.Decisions;
using CoverPrune.Code.Il;
using Mono.Cecil.Cil;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>
/// Writes the probes into one method. That of an edge is a stub right behind its jump, so it lies in the same
/// exception region and nothing else leads to it.
/// </summary>
/// <example>
/// <code><![CDATA[
/// if (a > 0 && b > 0)     03  ble A                        was: ble 0b
///                             mark a-true; br 05
///                         A:  mark a-false; flag = 1; br 0b
///                         ...
///                         0e  brfalse B                    was: brfalse 16
///                             if (!flag) mark b-true; flag = 0; br 10
///                         B:  if (!flag) mark b-false; flag = 0; br 16
/// ]]></code>
/// A false <c>a</c> passes through the jump at 0e too. The flag keeps that from counting as a false <c>b</c>.
/// </example>
internal sealed class ProbeWriter(MethodBody body, ProbeInjector injector)
{
    private static readonly Dictionary<Op, OpCode> LongBranches = Enumerable
        .Range((int)Op.Br_S, Op.Blt_Un_S - Op.Br_S + 1)
        .Select(code => (Op)code)
        .Append(Op.Leave_S)
        .ToDictionary(code => code, code => (OpCode)typeof(OpCodes).GetField($"{code}"[..^2])!.GetValue(null)!);

    private readonly List<Instruction> code = [];
    private readonly Dictionary<Instruction, VariableDefinition> flags = [];
    private readonly Dictionary<int, int> standIns = [];
    private ILookup<Edge, Instruction> settles = null!;

    /// <summary>The slot of each sequence point that counts, by its offset.</summary>
    public Dictionary<int, int> Points { get; } = [];

    public Dictionary<Edge, int> Edges { get; } = [];

    /// <summary>The slots of edges that are recorded whatever the flags say.</summary>
    public Dictionary<Edge, int> Passings { get; } = [];

    /// <summary>Lets a jump reach across whatever is added.</summary>
    public static void Lengthen(Instruction instruction) =>
        instruction.OpCode = LongBranches.GetValueOrDefault(instruction.OpCode.Code, instruction.OpCode);

    /// <param name="bypasses">Each such edge raises a flag, and its jump then records nothing: it decided nothing.</param>
    /// <returns>The slots that got no probe, each with the one that stands for it.</returns>
    public IReadOnlyDictionary<int, int> Write(IEnumerable<Bypass> bypasses)
    {
        var probed = Edges.Keys.Select(edge => edge.Jump).ToHashSet();
        settles = bypasses
            .Where(bypass => probed.Contains(bypass.Jump))
            .ToLookup(bypass => bypass.Edge, bypass => bypass.Jump);
        foreach (var jump in settles.SelectMany(jumps => jumps).Distinct())
        {
            body.Variables.Add(flags[jump] = new VariableDefinition(body.Method.Module.TypeSystem.Boolean));
            body.InitLocals = true;
        }
        Share();
        probed =
        [
            .. Edges.Keys.Concat(Passings.Keys).Concat(settles.Select(jumps => jumps.Key)).Select(edge => edge.Jump),
        ];
        foreach (var instruction in body.Instructions)
        {
            Lengthen(instruction);
            var moved = Points.TryGetValue(instruction.Offset, out var slot)
                ? PutBefore(instruction, injector.Count(slot))
                : instruction;
            if (!probed.Contains(instruction))
                code.Add(moved);
            else if (moved.OpCode.Code == Op.Endfilter)
                AddFilterEnd(instruction, moved);
            else
                AddJump(instruction, moved);
        }
        body.Instructions.Clear();
        code.ForEach(body.Instructions.Add);
        return standIns;
    }

    private void Share()
    {
        var shared = new SharedProbes(body, Points);
        // An edge of a jump that may be settled is not recorded each time that it is taken.
        foreach (var edge in Edges.Keys.Where(edge => !flags.ContainsKey(edge.Jump)).ToList())
            Replace(Edges, edge, shared.Behind(edge));
        foreach (var point in body.Instructions.Where(instruction => Points.ContainsKey(instruction.Offset)))
            Replace(Points, point.Offset, shared.Behind(point));
    }

    private void Replace<TKey>(Dictionary<TKey, int> slots, TKey probe, int? other)
        where TKey : notnull
    {
        if (other is null)
            return;
        standIns[slots[probe]] = other.Value;
        slots.Remove(probe);
    }

    /// <summary>
    /// The instruction becomes the first of the new ones, so that jumps, handlers and debug information lead there.
    /// Gives a copy of what it was.
    /// </summary>
    private Instruction PutBefore(Instruction instruction, Instruction[] added)
    {
        var copy = Instruction.Create(OpCodes.Nop);
        (copy.OpCode, copy.Operand) = (instruction.OpCode, instruction.Operand);
        (instruction.OpCode, instruction.Operand) = (added[0].OpCode, added[0].Operand);
        code.AddRange([instruction, .. added[1..]]);
        return copy;
    }

    private void AddJump(Instruction original, Instruction jump)
    {
        code.Add(jump);
        code.AddRange(Stub(new Edge(original, 0), original.Next));
        var targets = jump.Operand as Instruction[] ?? [(Instruction)jump.Operand];
        var stubs = targets.Select((target, index) => Stub(new Edge(original, index + 1), target)).ToList();
        code.AddRange(stubs.SelectMany(stub => stub));
        jump.Operand = jump.Operand is Instruction[] ? stubs.Select(stub => stub[0]).ToArray() : stubs[0][0];
    }

    // Nothing can follow the end of a filter, so a copy of its value is tested before it.
    private void AddFilterEnd(Instruction original, Instruction filterEnd)
    {
        var end = PutBefore(filterEnd, [Instruction.Create(OpCodes.Dup)]);
        var accepted = Stub(new Edge(original, 1), end);
        code.AddRange([
            Instruction.Create(OpCodes.Brtrue, accepted[0]),
            .. Stub(new Edge(original, 0), end),
            .. accepted,
            end,
        ]);
    }

    private List<Instruction> Stub(Edge edge, Instruction target)
    {
        List<Instruction> stub =
        [
            .. Passings.TryGetValue(edge, out var passing) ? injector.Mark(passing) : [],
            .. settles[edge].SelectMany(jump => Set(flags[jump], OpCodes.Ldc_I4_1)),
            Instruction.Create(OpCodes.Br, target),
        ];
        var flag = flags.GetValueOrDefault(edge.Jump);
        stub.InsertRange(0, flag is null ? [] : Set(flag, OpCodes.Ldc_I4_0));
        if (!Edges.TryGetValue(edge, out var slot))
            return stub;
        Instruction[] unlessSettled = flag is null
            ? []
            : [Instruction.Create(OpCodes.Ldloc, flag), Instruction.Create(OpCodes.Brtrue, stub[0])];
        return [.. unlessSettled, .. injector.Mark(slot), .. stub];
    }

    private static Instruction[] Set(VariableDefinition flag, OpCode value) =>
        [Instruction.Create(value), Instruction.Create(OpCodes.Stloc, flag)];
}

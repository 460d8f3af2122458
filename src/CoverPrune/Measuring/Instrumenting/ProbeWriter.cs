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
///                             br T
///                         A:  mark a-false; flag = 1; br 0b
///                         T:  mark a-true
///                         ...
///                         0e  brtrue B                     was: brfalse 16
///                             if (!flag) mark b-false; flag = 0; br 16
///                         B:  if (!flag) mark b-true; flag = 0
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
        var cold = new ColdCode(body, isWanted: !injector.IsOptimized);
        foreach (var instruction in body.Instructions)
        {
            Lengthen(instruction);
            var room = cold.RoomFor(instruction);
            var moved = Points.TryGetValue(instruction.Offset, out var slot)
                ? PutBefore(instruction, next => injector.Count(slot, next, room))
                : instruction;
            if (!probed.Contains(instruction))
                code.Add(moved);
            else if (moved.OpCode.Code == Op.Endfilter)
                AddFilterEnd(instruction, moved);
            else
                AddJump(instruction, moved, room);
            code.AddRange(cold.Behind(instruction));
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
    private Instruction PutBefore(Instruction instruction, Func<Instruction, Instruction[]> before)
    {
        var copy = Instruction.Create(OpCodes.Nop);
        (copy.OpCode, copy.Operand) = (instruction.OpCode, instruction.Operand);
        var added = before(copy);
        (instruction.OpCode, instruction.Operand) = (added[0].OpCode, added[0].Operand);
        code.AddRange([instruction, .. added[1..]]);
        return copy;
    }

    private void AddJump(Instruction original, Instruction jump, List<Instruction>? cold)
    {
        var onward = Notes(new Edge(original, 0), original.Next, cold);
        var targets = jump.Operand as Instruction[] ?? [(Instruction)jump.Operand];
        var stubs = targets.Select((target, index) => Stub(new Edge(original, index + 1), target)).ToList();
        var next = onward.FirstOrDefault(original.Next);
        code.Add(jump);
        if (stubs.TrueForAll(stub => stub.Count == 1))
        {
            code.AddRange(onward);
            return;
        }
        // Turned round, it needs no second jump to get past its stub.
        if (jump.OpCode.Code is Op.Brtrue or Op.Brfalse)
        {
            (jump.OpCode, jump.Operand) = (jump.OpCode == OpCodes.Brtrue ? OpCodes.Brfalse : OpCodes.Brtrue, next);
        }
        else
        {
            jump.Operand = jump.Operand is Instruction[] ? stubs.Select(stub => stub[0]).ToArray() : stubs[0][0];
            code.Add(Instruction.Create(OpCodes.Br, next));
        }
        code.AddRange([.. stubs.SelectMany(stub => stub), .. onward]);
    }

    // Nothing can follow the end of a filter, so a copy of its value is tested before it.
    private void AddFilterEnd(Instruction original, Instruction filterEnd)
    {
        var end = PutBefore(filterEnd, _ => [Instruction.Create(OpCodes.Dup)]);
        var accepted = Stub(new Edge(original, 1), end);
        code.AddRange([
            Instruction.Create(OpCodes.Brtrue, accepted[0]),
            .. Stub(new Edge(original, 0), end),
            .. accepted,
            end,
        ]);
    }

    private List<Instruction> Stub(Edge edge, Instruction target) =>
        [.. Notes(edge, target, cold: null), Instruction.Create(OpCodes.Br, target)];

    /// <summary>All that an edge records. It is built from its end, since each mark must know what follows it.</summary>
    private List<Instruction> Notes(Edge edge, Instruction next, List<Instruction>? cold)
    {
        List<Instruction> notes = [.. settles[edge].SelectMany(jump => Set(flags[jump], OpCodes.Ldc_I4_1))];
        if (Passings.TryGetValue(edge, out var passing))
            notes.InsertRange(0, injector.Mark(passing, notes.FirstOrDefault(next), cold));
        var flag = flags.GetValueOrDefault(edge.Jump);
        notes.InsertRange(0, flag is null ? [] : Set(flag, OpCodes.Ldc_I4_0));
        if (!Edges.TryGetValue(edge, out var slot))
            return notes;
        Instruction[] unlessSettled = flag is null
            ? []
            : [Instruction.Create(OpCodes.Ldloc, flag), Instruction.Create(OpCodes.Brtrue, notes[0])];
        return [.. unlessSettled, .. injector.Mark(slot, notes.FirstOrDefault(next), cold), .. notes];
    }

    private static Instruction[] Set(VariableDefinition flag, OpCode value) =>
        [Instruction.Create(value), Instruction.Create(OpCodes.Stloc, flag)];
}

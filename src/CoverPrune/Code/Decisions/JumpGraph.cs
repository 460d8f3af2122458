using CoverPrune.Code.Il;
using Mono.Cecil;
using Mono.Cecil.Cil;
using static CoverPrune.Code.Il.ControlFlow;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Code.Decisions;

/// <summary>Where control goes from an edge before anything else is decided.</summary>
/// <param name="Landing">The first instruction that does something, behind the jumps that the edge has settled.</param>
/// <param name="Stop">The next open jump, visible sequence point or end of the method. Null if a filter refuses.</param>
/// <param name="Next">The same, but past a point that only takes the rest of an expression up again.</param>
/// <param name="Settled">The edges on the way, of jumps that can then go one way only.</param>
internal sealed record Route(Instruction? Landing, Instruction? Stop, Instruction? Next, IReadOnlyList<Edge> Settled)
{
    /// <summary>How many instructions lie on it.</summary>
    public int Length { get; init; }

    /// <summary>Of the two ways of a left side, that through the right side comes to a jump sooner, or has more to do.</summary>
    public (int?, int) RankAsEntry => (Next?.Offset, -Length);
}

/// <summary>
/// The jumps of a method that are open: whose way is not settled by the time that control arrives. The compiler passes
/// conditions on in constants and temporaries, so in <c>if (a &amp;&amp; b)</c> one jump may serve both a false
/// <c>a</c>, which has settled it, and either value of <c>b</c>. Only the latter is a decision of its own.
/// </summary>
/// <example>
/// <code><![CDATA[
/// if (a > 0 && b > 0)     01  ldarg a; ldc 0
///     Work();             03  ble 0b
/// Rest();                 05  ldarg b; ldc 0; cgt
///                         09  br 0c
///                         0b  ldc 0
///                         0c  stloc t; ldloc t
///                         0e  brfalse 16
///                         10  call Work
///                         16  call Rest
/// ]]></code>
/// Both jumps are open. The edge from 03 to 0b puts a zero in <c>t</c>, which settles the jump at 0e, so its route goes
/// on and stops at 16. The edge from 03 to 05 stops at 0e, because the value of <c>b</c> is not known.
/// </example>
internal sealed class JumpGraph
{
    private readonly MethodCode method;
    private readonly Func<Instruction, bool> isDetour;
    private readonly Dictionary<Edge, Route> routes = [];

    /// <param name="method">The method.</param>
    /// <param name="isDetour">Whether a jump only passes over code of the compiler's, after which both ways go on alike.</param>
    public JumpGraph(MethodCode method, Func<Instruction, bool> isDetour)
    {
        (this.method, this.isDetour) = (method, isDetour);
        var body = method.Body;
        var entries = body
            .ExceptionHandlers.Select(handler => handler.FilterStart ?? handler.HandlerStart)
            .Append(body.Instructions[0]);
        var pending = new Stack<Route>(entries.Select(entry => Follow(entry, KnownValues.None, isEntry: true)));
        var (open, entered) = (new HashSet<Instruction>(), new HashSet<Instruction>());
        while (pending.TryPop(out var route))
        {
            if (route.Next is not { } next)
                continue;
            if (IsJump(next) && open.Add(next))
            {
                foreach (var edge in EdgesOf(next))
                    pending.Push(routes[edge] = Follow(edge.Target, Taking(edge), isEntry: false));
            }
            else if (!IsJump(next) && entered.Add(next))
            {
                pending.Push(Follow(next, KnownValues.None, isEntry: true));
            }
        }
        Open = [.. open.OrderBy(jump => jump.Offset)];
    }

    /// <summary>In the order of the IL.</summary>
    public IReadOnlyList<Instruction> Open { get; }

    public IReadOnlyDictionary<Edge, Route> Routes => routes;

    /// <summary>The edges of one jump. Those of a table that lead to the same place are one way.</summary>
    public IEnumerable<List<Edge>> WaysOf(Instruction jump) =>
        EdgesOf(jump)
            .GroupBy(edge => jump.Operand is Instruction[] ? routes[edge].Landing?.Offset : edge.Path)
            .Select(way => way.ToList());

    /// <summary>Debug code has such jumps around each switch expression. They pass nothing on.</summary>
    public bool IsOnAConstant(Instruction jump) => jump.Previous.OpCode.Code == Op.Ldc_I4_1 && !method.IsJumpedTo(jump);

    // What the source's own variables hold is left unknown: each test of one is a decision.
    private KnownValues Taking(Edge edge) =>
        KnownValues.Taking(edge.Jump, edge.Path) is var values
        && values.Locals.Keys.All(slot => method.NameOf(slot) is null)
            ? values
            : KnownValues.None;

    private Route Follow(Instruction? start, KnownValues values, bool isEntry)
    {
        var settled = new List<Edge>();
        var (at, landing, firstPoint, called) = (start, (Instruction?)null, (Instruction?)null, false);
        var steps = 0;
        for (; at is not null && steps <= method.Body.Instructions.Count; steps++)
        {
            if (IsEnd(at))
                break;
            if (method.StartsVisibly(at) && !(isEntry && steps == 0))
            {
                values = values with { Stack = [] };
                if (isEntry || !TakesUp(at, values))
                    break;
                firstPoint ??= at;
            }
            // Constant arms of a switch expression do not settle the decision that tests its value.
            if (isEntry && method.IsJumpedTo(at))
                values = KnownValues.None;
            var next = OnlySuccessor(at);
            if (IsJump(at) && isDetour(at))
            {
                next = Successors(at).Select(PastBranches).MaxBy(target => target.Offset);
            }
            else if (IsJump(at))
            {
                if (values.EdgeOf(at) is not { } edge)
                    break;
                settled.Add(edge);
                next = edge.Target;
                landing = called || (IsOnAConstant(at) && landing != at.Previous) ? landing : null;
            }
            else if (at.OpCode.FlowControl != FlowControl.Branch && at.OpCode.Code is not (Op.Nop or Op.Pop))
            {
                landing ??= at;
                called |= at.OpCode.FlowControl == FlowControl.Call;
            }
            (values, at) = (Forgets(at) ? KnownValues.None : values.After(at), next);
        }
        // The optimizer replaces a jump to the method's last return by a copy of it.
        if (at is { OpCode.Code: Op.Ret } && landing is null && !method.StartsVisibly(at) && ReturnsNothing)
            at = method.Body.Instructions.Last(instruction => instruction.OpCode.Code == Op.Ret);
        return new Route(landing ?? at, firstPoint ?? at, at, settled) { Length = steps };
    }

    // A filter or an arm may do a part of its work before its point, and then test the temporary that holds the result.
    private bool TakesUp(Instruction point, KnownValues values)
    {
        var at = point;
        for (
            ;
            !IsJump(at) && !Forgets(at) && at.OpCode.FlowControl == FlowControl.Next && !method.StartsVisibly(at.Next);
            at = at.Next
        )
        {
            var isNewConstant =
                KnownValues.None.After(at).Top is not null && at.Next.OpCode.Code is not (Op.Ceq or Op.Cgt_Un);
            values = isNewConstant ? values with { Stack = [] } : values.After(at);
        }
        return values.EdgeOf(at) is not null;
    }

    private bool ReturnsNothing => method.Body.Method.ReturnType.MetadataType == MetadataType.Void;

    // A null that is passed on stays open, since the decision behind it does see a null. A call may throw.
    private bool Forgets(Instruction instruction) =>
        instruction.OpCode.FlowControl == FlowControl.Call
        || (instruction.OpCode.Code == Op.Ldnull && KnownValues.Stored(instruction.Next) is null)
        || method.NameOf(KnownValues.Stored(instruction)) is not null;
}

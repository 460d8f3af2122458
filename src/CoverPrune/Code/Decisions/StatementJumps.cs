using CoverPrune.Code.Il;
using Microsoft.CodeAnalysis.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Code.Decisions;

/// <summary>
/// The jumps of one statement that may be its operands', by their index: which of them lead to which, and what the IL
/// names between them.
/// </summary>
internal sealed class StatementJumps
{
    private readonly MethodCode method;
    private readonly JumpGraph graph;
    private readonly TextSpan statement;
    private readonly IReadOnlySet<Instruction> searches;
    private readonly Dictionary<Instruction, int> indexes;
    private readonly Dictionary<Instruction, int?> arrivals = [];

    /// <param name="method">The method.</param>
    /// <param name="graph">Its jumps.</param>
    /// <param name="statement">The statement's span.</param>
    /// <param name="jumps">Its jumps, in order.</param>
    /// <param name="searches">The jumps with which the method's switches search for their arms.</param>
    public StatementJumps(
        MethodCode method,
        JumpGraph graph,
        TextSpan statement,
        List<Instruction> jumps,
        IReadOnlySet<Instruction> searches
    )
    {
        (this.method, this.graph, this.statement, All, this.searches) = (method, graph, statement, jumps, searches);
        indexes = jumps.Index().ToDictionary(jump => jump.Item, jump => jump.Index);
    }

    public List<Instruction> All { get; }

    /// <summary>The edges that lead to each jump, with the index of their own.</summary>
    public ILookup<int?, (int From, Edge Edge)> Arriving =>
        field ??= All.SelectMany((jump, index) => ControlFlow.EdgesOf(jump).Select(edge => (index, edge)))
            .ToLookup(item => NextOf(item.edge));

    /// <summary>The members and variables that the IL names before each jump, and at last behind them all.</summary>
    public List<string>[] Names => field ??= FindNames();

    public Route RouteOf(Edge edge) => graph.Routes[edge];

    public IEnumerable<Edge> EdgesOf(int start, int end) => All[start..end].SelectMany(ControlFlow.EdgesOf);

    /// <summary>Whether control that takes one edge always goes on to where another one leads.</summary>
    public bool Joins(Edge edge, Edge other)
    {
        var (route, landing) = (RouteOf(edge), RouteOf(other).Landing);
        var at = route.Landing;
        for (var steps = 0; at != landing && at is not null && at != route.Next && steps < route.Length; steps++)
            at = ControlFlow.IsJump(at)
                ? route.Settled.FirstOrDefault(settled => settled.Jump == at) is { Jump: not null } next
                    ? next.Target
                    : route.Next
                : ControlFlow.OnlySuccessor(at);
        return at == landing || route.Settled.Contains(other);
    }

    /// <summary>The next of these jumps that an edge comes to. Null if it first comes to an arm, or leaves the statement.</summary>
    public int? NextOf(Edge edge)
    {
        var passed = new List<Instruction>();
        var (at, found) = (RouteOf(edge).Next, (int?)null);
        while (at is not null && ControlFlow.IsJump(at) && !searches.Contains(at))
        {
            if (indexes.TryGetValue(at, out var index) || !arrivals.TryAdd(at, null))
            {
                found = indexes.ContainsKey(at) ? index : arrivals[at];
                break;
            }
            // Past a loop or a test of a type parameter, both ways go on with the same code.
            passed.Add(at);
            at = RouteOf(ControlFlow.EdgesOf(at).MaxBy(way => way.Target?.Offset)).Next;
        }
        passed.ForEach(jump => arrivals[jump] = found);
        return found;
    }

    private List<string>[] FindNames()
    {
        var names = new List<string>[All.Count + 1];
        var (start, end) = method.CodeOf(statement, All[0], All[^1]);
        names[0] = [];
        var index = 0;
        for (var at = start; at != end; at = at.Next)
        {
            if (index < All.Count && at == All[index])
                names[++index] = [];
            else if (NameIn(at) is { } name)
                names[index].Add(name);
        }
        return names;
    }

    private string? NameIn(Instruction instruction) =>
        instruction.Operand switch
        {
            _ when instruction.OpCode.Code
                    is Op.Stfld
                        or Op.Stsfld
                        or Op.Stloc
                        or Op.Stloc_S
                        or Op.Starg
                        or Op.Starg_S => null,
            _ when instruction.OpCode.Code == Op.Ldlen => "Length",
            TypeReference => null,
            MemberReference { Name: ['g', 'e', 't', '_', .. var property] } => property,
            // A variable that was moved to a field, or a local function.
            FieldReference { Name: ['<', ..] moved } => moved.Split('<', '>')[1],
            MemberReference { Name: ['<', ..] local } => local[
                (local.LastIndexOf("__", StringComparison.Ordinal) + 2)..
            ]
                .Split('|')[0],
            MemberReference member => member.Name,
            ParameterReference parameter => parameter.Name,
            VariableReference local => method.NameOf($"V_{local.Index}"),
            _ when instruction.OpCode.Code is >= Op.Ldarg_0 and <= Op.Ldarg_3 and var code => method
                .Body.Method.Parameters.ElementAtOrDefault(code - Op.Ldarg_0 - (method.Body.Method.HasThis ? 1 : 0))
                ?.Name,
            _ => method.NameOf(KnownValues.Loaded(instruction)),
        };
}

using CoverPrune.Code.Il;
using Mono.Cecil.Cil;

namespace CoverPrune.Pruning;

/// <summary>A method's IL, read against the flow of control.</summary>
internal sealed class WaysBack(MethodCode method)
{
    private readonly Dictionary<string, HashSet<Instruction>> live = [];

    /// <summary>The instructions that may run just before each.</summary>
    public ILookup<Instruction, Instruction> From =>
        field ??= method
            .Body.Instructions.SelectMany(ControlFlow.Successors, (earlier, later) => (Earlier: earlier, Later: later))
            .ToLookup(step => step.Later, step => step.Earlier);

    private ILookup<string?, Instruction> Loads => field ??= method.Body.Instructions.ToLookup(KnownValues.Loaded);

    /// <summary>Whether a path from this instruction loads the local before it stores to it.</summary>
    public bool IsRead(string local, Instruction start)
    {
        if (!live.TryGetValue(local, out var places))
        {
            live[local] = places = [];
            var pending = new Stack<Instruction>(Loads[local]);
            while (pending.TryPop(out var at))
            {
                foreach (var earlier in KnownValues.Stored(at) != local && places.Add(at) ? From[at] : [])
                    pending.Push(earlier);
            }
        }
        return places.Contains(start);
    }
}

using System.Collections.Immutable;
using CoverPrune.Code.Il;
using Mono.Cecil.Cil;

namespace CoverPrune.Code.Decisions;

/// <summary>One thing that a reading says about jumps.</summary>
internal abstract record Finding(IReadOnlyList<Instruction> Jumps);

/// <summary>An operand, the jumps that test it, and the edges of each of its two outcomes.</summary>
internal sealed record Pair(Operand Operand, IReadOnlyList<Instruction> Jumps, List<List<Edge>> Ways) : Finding(Jumps)
{
    /// <summary>False if its last part may be tested without a jump, so that neither way tells its value.</summary>
    public bool IsWhole { get; init; }

    public bool Equals(Pair? other) =>
        ReferenceEquals(Operand, other?.Operand)
        && Ways.Zip(other.Ways).All(ways => ways.First.SequenceEqual(ways.Second));

    public override int GetHashCode() => Operand.Node.GetHashCode();
}

/// <summary>The edge goes through a jump without running the operand that this jump tests.</summary>
internal sealed record Bypass(Edge Edge, Instruction Jump) : Finding(Array.Empty<Instruction>());

/// <summary>Jumps that can be read in more than one way.</summary>
internal sealed record Doubt(IReadOnlyList<Instruction> Jumps) : Finding(Jumps);

/// <summary>An account of a statement's first <c>Position</c> jumps. Those that no finding has are the compiler's.</summary>
internal sealed record Reading(int Position, int Count, ImmutableStack<Finding> Findings)
{
    public static readonly Reading Empty = new(0, 0, []);

    public Reading With(Finding finding) => new(Position, Count + 1, Findings.Push(finding));

    /// <summary>What two accounts of the same jumps agree on. The rest is in doubt.</summary>
    public Reading Agreed(Reading other)
    {
        var (first, second) = (this, other);
        var (own, others) = (new List<Finding>(), new List<Finding>());
        while (first.Findings != second.Findings)
        {
            if (first.Count >= second.Count)
                first = first.Pop(own);
            else
                second = second.Pop(others);
        }
        // A bypass only keeps an edge from counting, so it is safe to keep.
        var agreed = own.Intersect(others).Union(own.Concat(others).OfType<Bypass>()).ToList();
        var doubted = own.Concat(others).Except(agreed).SelectMany(finding => finding.Jumps).Distinct().ToList();
        return agreed
            .Concat(doubted.Count > 0 ? [new Doubt(doubted)] : [])
            .Aggregate(first, (reading, finding) => reading.With(finding));
    }

    private Reading Pop(List<Finding> into)
    {
        into.Add(Findings.Peek());
        return new Reading(Position, Count - 1, Findings.Pop());
    }
}

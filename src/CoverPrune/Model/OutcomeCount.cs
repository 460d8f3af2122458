namespace CoverPrune.Model;

/// <summary>One outcome's place in the IL: the branch, its target, and which of its exits.</summary>
internal readonly record struct Jump(int Offset, int EndOffset, int Path)
{
    /// <summary>What stays the same when other code earlier in the method shifts it.</summary>
    internal Jump Shape => From(Offset);

    public Jump From(int start) => new(Offset - start, EndOffset - start, Path);
}

/// <summary>
/// Branch outcomes on one line: a single one known by its <c>Jump</c>, or all those of one method, only counted. The
/// <c>Group</c> is that method, or for an outcome of our own probes the place of its decision.
/// </summary>
internal sealed record OutcomeCount(string Group, Jump? Jump, int Covered, int Total)
{
    public int Missed => Total - Covered;

    /// <summary>What it is in the build that it was measured in. A report does not tell, and a result does not store it.</summary>
    public OutcomeId? Id { get; init; }

    /// <summary>One verdict for each missed outcome that may be removed.</summary>
    public IReadOnlyList<Verdict> Verdicts { get; init; } = [];

    /// <summary>Set for a single outcome that was missed, where its source can tell.</summary>
    public OutcomeName? Name { get; init; }

    public static OutcomeCount Exact(Jump jump, bool taken) => new("", jump, taken ? 1 : 0, 1);

    public static Tally Sum(ReadOnlySpan<OutcomeCount> parts)
    {
        Tally sum = default;
        foreach (var part in parts)
            sum += new Tally(part.Covered, part.Total);
        return sum;
    }

    public OutcomeCount Merge(OutcomeCount other)
    {
        if (
            Covered >= other.Covered
            && Total >= other.Total
            && Jump == other.Jump
            && Verdicts.Count == 0
            && (Name is null || Name == other.Name)
        )
            return this;
        var jump = Jump?.Offset > other.Jump?.Offset ? other.Jump : Jump;
        var merged = new OutcomeCount(Group, jump, Math.Max(Covered, other.Covered), Math.Max(Total, other.Total))
        {
            Id = Id == other.Id ? Id : null,
            Name = Name == other.Name ? Name : null,
        };
        if (Verdicts.Count == 0)
            return merged;
        var agreed = Verdicts.Zip(other.Verdicts, (first, second) => Verdict.Agreed(first, second)!);
        return merged with { Verdicts = [.. agreed.Take(merged.Missed)] };
    }
}

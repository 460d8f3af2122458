namespace CoverPrune.Model;

/// <summary>One outcome's place in the IL: the branch, its target, and which of its exits.</summary>
internal readonly record struct Jump(int Offset, int EndOffset, int Path)
{
    /// <summary>What stays the same when other code earlier in the method shifts it.</summary>
    internal Jump Shape => From(Offset);

    public Jump From(int start) => new(Offset - start, EndOffset - start, Path);
}

/// <summary>
/// Branch outcomes on one line: a single one known by its <c>Jump</c>, or all those of a <c>Method</c>, only counted.
/// For an outcome of our own probes, <c>Method</c> is the place of its decision.
/// </summary>
internal sealed record OutcomeCount(string Method, Jump? Jump, int Covered, int Total)
{
    public int Missed => Total - Covered;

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
        var merged = new OutcomeCount(Method, jump, Math.Max(Covered, other.Covered), Math.Max(Total, other.Total))
        {
            Name = Name == other.Name ? Name : null,
        };
        if (Verdicts.Count == 0)
            return merged;
        var agreed = Verdicts.Zip(other.Verdicts, (first, second) => Verdict.Agreed(first, second)!);
        return merged with { Verdicts = [.. agreed.Take(merged.Missed)] };
    }
}

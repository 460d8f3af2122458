namespace CoverPrune.Model;

/// <summary>
/// A line's outcomes as one build or one kind of report lays them out. Sets of one layout merge outcome by
/// outcome. Sets of different layouts cannot be matched, and stand side by side.
/// </summary>
internal sealed class LineOutcomes(OutcomeCount[] parts)
{
    public IReadOnlyList<OutcomeCount> Parts => parts;

    public bool IsExact => parts[0].Jump is not null;

    /// <summary>From our own probes. Coverlet's recorder may show an outcome as taken that was not.</summary>
    public bool IsProbed => IsExact && parts[0].Group.Length > 0;

    public Tally Tally => OutcomeCount.Sum(parts);

    public IEnumerable<Verdict> Verdicts => parts.SelectMany(part => part.Verdicts);

    /// <summary>Equal for equal layouts; orders sets that are otherwise alike.</summary>
    public string Layout => string.Join(';', parts.Select((part, index) => $"{part.Group}{RelativeJump(index)}"));

    public bool HasLayoutOf(LineOutcomes other)
    {
        if (parts.Length != other.Parts.Count)
            return false;
        for (var index = 0; index < parts.Length; index++)
        {
            if (parts[index].Group != other.Parts[index].Group || RelativeJump(index) != other.RelativeJump(index))
                return false;
        }
        return true;
    }

    public LineOutcomes Merge(LineOutcomes other)
    {
        OutcomeCount[]? merged = null;
        for (var index = 0; index < parts.Length; index++)
        {
            var part = parts[index].Merge(other.Parts[index]);
            if (!ReferenceEquals(part, parts[index]))
                (merged ??= [.. parts])[index] = part;
        }
        return merged is null ? this : new LineOutcomes(merged);
    }

    public LineOutcomes Map(Func<OutcomeCount, OutcomeCount> change) => new([.. parts.Select(change)]);

    public LineOutcomes WithVerdicts(Func<OutcomeCount, IEnumerable<Verdict>> judge) =>
        Map(part => part with { Verdicts = [.. judge(part).Take(part.Missed)] });

    // Another framework's build may have other code earlier in the method, which shifts all offsets alike.
    private Jump? RelativeJump(int index) =>
        IsProbed ? parts[index].Jump?.Shape : parts[index].Jump?.From(parts[0].Jump?.Offset ?? 0);
}

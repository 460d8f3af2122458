using CoverPrune.Model;

namespace CoverPrune.Gating.Gaps;

/// <summary>Adjacent lines of one member that never ran, or outcomes that a line which ran never took.</summary>
internal sealed record Gap(string Path, int First, int Last, string Member)
{
    /// <summary>The lines or outcomes that it stands for.</summary>
    public int Size { get; init; } = 1;

    public bool IsOutcome { get; init; }

    /// <summary>For lines: the outcomes on them, which are missed too and are no gaps of their own.</summary>
    public long OutcomesWithin { get; init; }

    /// <summary>Where its member is declared in the source, which tells overloads apart.</summary>
    public int? Declaration { get; init; }

    public (string Path, string Name, int? Declaration) Owner => (Path, Member, Declaration);

    /// <summary>Null for lines, and for outcomes that cannot be named.</summary>
    public OutcomeName? Name { get; init; }

    /// <summary>For lines: the missed outcomes that kept control from them, where that is certain.</summary>
    public IReadOnlyList<OutcomeName> Causes { get; init; } = [];

    /// <summary>The statement on its first line ran, and only the closing brace on its last did not.</summary>
    public bool IsUnfinished { get; init; }

    public bool IsAccepted { get; init; }

    public bool IsChanged { get; init; }

    /// <summary>Empty until it is asked for, since that needs the source bound.</summary>
    public string Label { get; init; } = "";

    /// <summary>The line of its member's signature, if that member never ran and this is its first gap.</summary>
    public int? Signature { get; init; }

    /// <summary>The line that it is shown from.</summary>
    public int Start => Signature ?? First;

    public string Place => Start == Last ? $"{Path}:{Start}" : $"{Path}:{Start}-{Last}";

    /// <summary>What no test has done.</summary>
    public string Text =>
        this switch
        {
            { Name: { } name } => name.ToString(),
            { IsOutcome: true } => $"{Platform.Plural.Of(Size, "branch")} not taken",
            { IsUnfinished: true } => "never ran to its end",
            { Causes: [] } => "never ran",
            _ => $"never ran: {string.Join(", and ", Causes)}",
        };

    public string Sentence => $"{Member} ({Label}): {Text}";

    /// <summary>Member by member: those with changed code first, then by their missed lines, then by their missed outcomes.</summary>
    public static List<Gap> Ranked(IEnumerable<Gap> gaps) =>
        [
            .. gaps.GroupBy(gap => (gap.Owner, gap.IsAccepted))
                .OrderBy(member => member.Key.IsAccepted)
                .ThenByDescending(member => member.Any(gap => gap.IsChanged))
                .ThenByDescending(member => member.Sum(gap => gap.IsOutcome ? 0 : gap.Size))
                .ThenByDescending(member => member.Sum(gap => gap.IsOutcome ? gap.Size : gap.OutcomesWithin))
                .ThenBy(member => member.Key.Owner.Path, StringComparer.Ordinal)
                .ThenBy(member => member.Min(gap => gap.First))
                .SelectMany(member => member.OrderBy(gap => gap.First)),
        ];
}

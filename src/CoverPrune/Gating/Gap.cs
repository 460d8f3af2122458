using CoverPrune.Coverage;

namespace CoverPrune.Gating;

/// <summary>Adjacent lines that never ran, or one line with <c>Branches</c> of which some were never taken.</summary>
internal sealed record Gap(string Path, int First, int Last, Tally? Branches = null)
{
    public string Place => First == Last ? $"{Path}:{First}" : $"{Path}:{First}-{Last}";

    public static List<Gap> In(PrunedFile file, bool lines, bool branches)
    {
        var gaps = new List<Gap>();
        PrunedLine? previous = null;
        foreach (var line in file.Lines)
        {
            if (lines && line.IsGap && previous is { IsGap: true } && Joins(previous, line, file))
                gaps[^1] = gaps[^1] with { Last = line.Number };
            else if (lines && line.IsGap)
                gaps.Add(new Gap(file.Path, line.Number, line.Number));
            else if (branches && line.Branches.Missed > 0)
                gaps.Add(new Gap(file.Path, line.Number, line.Number, line.Branches));
            previous = line;
        }
        return gaps;
    }

    // Blank lines, comments and keywords within a method do not part a gap.
    private static bool Joins(PrunedLine previous, PrunedLine line, PrunedFile file) =>
        line.Number == previous.Number + 1
        || (
            line.Owner == previous.Owner
            && line.Number - previous.Number <= 3
            && !Enumerable
                .Range(previous.Number + 1, line.Number - previous.Number - 1)
                .Any(file.Measured.Lines.ContainsKey)
        );
}

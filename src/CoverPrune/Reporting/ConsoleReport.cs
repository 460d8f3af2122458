using CoverPrune.Gating;
using CoverPrune.Platform;
using CoverPrune.Sources;

namespace CoverPrune.Reporting;

/// <summary>Prints the summary and the gaps.</summary>
internal sealed class ConsoleReport(Screen screen, SourceTree sources, GapLabels labels)
{
    private const int MaxGaps = 40;
    private const int MaxLinesOfAGap = 6;
    private const int MaxWidth = 160;

    public void Table(Summary summary)
    {
        var rows = summary.Rows.Prepend([.. Summary.Headings]).ToList();
        var width = rows.Max(row => row[0].Length);
        if (rows.Count > 1)
        {
            foreach (var (index, row) in rows.Index())
                screen.Line(
                    $"{row[0].PadRight(width)} {row[1], 8} {row[2], 7} {row[3], 10} {row[4], 7}",
                    index == 0 ? Tone.Strong : Tone.Plain
                );
            screen.Line();
        }
        foreach (var note in summary.Notes())
            screen.Line(note);
        screen.Line();
    }

    public void Gaps(IReadOnlyList<Gap> gaps, bool all)
    {
        foreach (var gap in all ? gaps : gaps.Take(MaxGaps))
        {
            screen.Line($"{gap.Place}  {Describe(gap, labels)}", Tone.Strong);
            Source(gap);
            screen.Line();
        }
        if (!all && gaps.Count > MaxGaps)
            screen.Line(
                $"... and {Plural.Of(gaps.Count - MaxGaps, "more gap")}. See all with -v, or in --report html.\n"
            );
    }

    public static string Describe(Gap gap, GapLabels labels) =>
        gap.Branches is { } branches
            ? $"{labels.Of(gap)}, {branches.Missed} of {Plural.Of(branches.Total, "branch")} not taken"
            : labels.Of(gap);

    private void Source(Gap gap)
    {
        if (sources.Find(gap.Path) is not { } file)
            return;
        var lines = file
            .Text.Lines.Skip(gap.First - 1)
            .Take(gap.Last - gap.First + 1)
            .Select(line => line.ToString().Replace("\t", "    ", StringComparison.Ordinal).TrimEnd())
            .ToList();
        var indent = lines.Where(line => line.Length > 0).Min(line => (int?)(line.Length - line.TrimStart().Length))
            ?? 0;
        foreach (var line in lines.Take(MaxLinesOfAGap).Select(line => line[Math.Min(indent, line.Length)..]))
            screen.Line(
                "    " + (line.Length > MaxWidth ? string.Concat(line.EnumerateRunes().Take(MaxWidth)) + "..." : line)
            );
        if (lines.Count > MaxLinesOfAGap)
            screen.Line($"    ... {Plural.Of(lines.Count - MaxLinesOfAGap, "more line")}", Tone.Faint);
    }
}

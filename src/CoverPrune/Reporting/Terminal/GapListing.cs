using CoverPrune.Gating.Gaps;
using CoverPrune.Platform;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Reporting.Terminal;

/// <summary>Prints gaps member by member, with their source, and each missed outcome marked within its line.</summary>
/// <param name="screen">Where they go.</param>
/// <param name="list">Knows their sources.</param>
/// <param name="pathOf">Gives a path as it opens from the current folder.</param>
internal sealed class GapListing(Screen screen, GapList list, Func<string, string> pathOf)
{
    private const int MaxGaps = 40;
    private const int MaxGapsOfAMember = 6;
    private const int MaxLinesOfAGap = 6;
    private const int MaxWidth = 160;
    private const string Indent = "    ";

    public void Show(IReadOnlyList<Gap> gaps, bool all)
    {
        var shown = list.Labelled(
            all || gaps.Count <= MaxGaps
                ? gaps
                : gaps.GroupBy(gap => gap.Owner).SelectMany(member => member.Take(MaxGapsOfAMember)).Take(MaxGaps)
        );
        var counts = gaps.CountBy(gap => gap.Owner).ToDictionary();
        foreach (var member in shown.GroupBy(gap => gap.Owner))
        {
            var (names, tests) = (member.Select(gap => gap.Name).ToHashSet(), new HashSet<string>());
            foreach (var together in member.GroupBy(gap => (gap.First, gap.IsOutcome)))
            {
                var gap = together.First();
                screen.Line(
                    $"{(gap with { Path = pathOf(gap.Path) }).Place}  {gap.Member}  ({gap.Label})",
                    Tone.Strong
                );
                if (gap.IsOutcome)
                    Outcomes(list.OutlineOf(gap.Path), [.. together]);
                else
                    Lines(list.OutlineOf(gap.Path), gap, isExplained: gap.Causes.All(names.Contains));
                if (list.TestToCopy(gap) is { } test && tests.Add(test))
                    screen.Line($"{Indent}A test that gets this far: {test}", Tone.Faint);
            }
            if (counts[member.Key] - member.Count() is > 0 and var rest)
                screen.Line($"... and {Plural.Of(rest, "more gap")} in {member.Key.Name}", Tone.Faint);
            screen.Line();
        }
        if (gaps.Count > shown.Count)
            screen.Line($"{shown.Count} of {gaps.Count} gaps shown. See all with -v, or in --report review.\n");
    }

    /// <param name="outline">Their file.</param>
    /// <param name="gaps">Outcomes of one line, whose operands may stand on later ones.</param>
    public void Outcomes(SourceOutline outline, List<Gap> gaps)
    {
        var marks = gaps.Select(gap => (Gap: gap, Span: gap.Name is null ? null : outline.SpanOf(gap.Name))).ToList();
        foreach (
            var onLine in marks.GroupBy(mark =>
                mark.Span is { } span
                    ? outline.File!.Text.Lines.GetLineFromPosition(span.Start)
                    : outline.Line(mark.Gap.First)
            )
        )
        {
            var from = 0;
            if (onLine.Key is { } line)
            {
                // A long line is shown from a little before its first mark.
                from = Math.Max(
                    line.Start + Math.Min(IndentOf(line), IndentOf(outline.Line(gaps[0].First) ?? line)),
                    onLine.First().Span?.End > line.Start + MaxWidth ? onLine.First().Span!.Value.Start - 20 : 0
                );
                screen.Line(Indent + Cut(Text(outline, from, line.End)));
            }
            foreach (var (gap, span) in onLine)
                screen.Line(
                    Indent
                        + (
                            span is { } known && Text(outline, from, known.Start).Length is < MaxWidth and var column
                                ? $"{new string(' ', column)}{new string('^', Math.Min(Text(outline, known.Start, Math.Min(known.End, onLine.Key!.Value.End)).Length, MaxWidth - column))} {gap.Name!.Predicate}"
                                : gap.Text
                        ),
                    Tone.Warning
                );
        }
    }

    private static int IndentOf(TextLine line) => line.Span.Length - line.ToString().TrimStart().Length;

    private static string Text(SourceOutline outline, int start, int end) =>
        outline.File!.Content[start..end].Replace("\t", Indent, StringComparison.Ordinal);

    private static string Cut(string line) =>
        (line.Length > MaxWidth ? string.Concat(line.EnumerateRunes().Take(MaxWidth)) + "..." : line).TrimEnd();

    private void Lines(SourceOutline outline, Gap gap, bool isExplained)
    {
        var lines = Enumerable
            .Range(gap.Start, gap.Last - gap.Start + 1)
            .Select(outline.Line)
            .OfType<TextLine>()
            .Select(line => Text(outline, line.Start, line.End).TrimEnd())
            .ToList();
        var indent = lines.Where(line => line.Length > 0).Min(line => (int?)(line.Length - line.TrimStart().Length))
            ?? 0;
        foreach (var line in lines.Take(MaxLinesOfAGap))
            screen.Line(Indent + Cut(line[Math.Min(indent, line.Length)..]));
        if (lines.Count > MaxLinesOfAGap)
            screen.Line($"{Indent}... {Plural.Of(lines.Count - MaxLinesOfAGap, "more line")}", Tone.Faint);
        if (gap.IsUnfinished || !isExplained)
            screen.Line(Indent + gap.Text, Tone.Warning);
    }
}

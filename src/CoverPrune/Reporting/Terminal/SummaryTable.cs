namespace CoverPrune.Reporting.Terminal;

/// <summary>Prints the figures of each assembly, and the notes on them.</summary>
internal static class SummaryTable
{
    public static void Show(Screen screen, Summary summary)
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
}

namespace CoverPrune.Reporting;

/// <summary>The parts of the Markdown report and of the job summary. Names stay text.</summary>
internal static class Markdown
{
    public static string Of(Summary summary, int maxRows = int.MaxValue) =>
        string.Concat(summary.Verdicts().Select(verdict => $"**{Escaped(verdict.Text)}**\n\n"))
        + Table(Summary.Headings, summary.Rows.Take(maxRows))
        + string.Concat(summary.Notes().Select(note => $"\n{Escaped(note)}\n"))
        + "\n";

    /// <summary>The first column has names, and the others figures.</summary>
    public static string Table(IReadOnlyList<string> headings, IEnumerable<string[]> rows) =>
        $"{Row(headings)}| --- |{string.Concat(headings.Skip(1).Select(_ => " ---: |"))}\n{string.Concat(rows.Select(Row))}";

    /// <param name="items">The first few.</param>
    /// <param name="count">How many there are in all.</param>
    public static string List(IEnumerable<string> items, int count) =>
        items.Select(item => $"- {Escaped(item)}\n").ToList() is var shown && count > shown.Count
            ? $"{string.Concat(shown)}- and {count - shown.Count} more\n"
            : string.Concat(shown);

    public static string Escaped(string text) =>
        string.Concat(
                text.Select(letter =>
                    letter switch
                    {
                        '<' => "&lt;",
                        '>' => "&gt;",
                        '&' => "&amp;",
                        '\\' or '`' or '*' or '_' or '[' or ']' or '|' or '#' or '~' or '$' or '@' => $"\\{letter}",
                        _ => char.IsControl(letter) ? " " : letter.ToString(),
                    }
                )
            )
            // GitHub makes a link of any address.
            .Replace("://", "\\://", StringComparison.Ordinal)
            .Replace("www.", "www\\.", StringComparison.Ordinal);

    private static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells.Select(Escaped))} |\n";
}

using System.Text;
using CoverPrune.Gating;
using CoverPrune.Platform;

namespace CoverPrune.Reporting;

/// <summary>GitHub's job summary. Its lists are cut, to stay far below the limit of 1 MiB.</summary>
internal static class JobSummary
{
    private const int MaxItems = 100;

    public static void Append(string path, Summary summary, GateResult gated, GapLabels labels, ILog log)
    {
        var text = new StringBuilder("\n## Coverage\n\n");
        text.AppendJoin("", summary.Verdicts().Select(verdict => $"**{Escaped(verdict.Text)}**\n\n"));
        text.Append(Row(Summary.Headings))
            .Append("| --- | ---: | ---: | ---: | ---: |\n")
            .AppendJoin("", summary.Rows.Take(MaxItems * 10).Select(Row));
        text.AppendJoin("", summary.Notes().Select(note => $"\n{Escaped(note)}\n")).Append('\n');
        var items = gated
            .Problems.Select(problem => problem.ToString())
            .Concat(gated.Gaps.Select(gap => $"{gap.Place}: {ConsoleReport.Describe(gap, labels)}"));
        text.AppendJoin("", items.Take(MaxItems).Select(item => $"- {Escaped(item)}\n"));
        if (gated.Problems.Count + gated.Gaps.Count - MaxItems is > 0 and var rest)
            text.Append("- and ").Append(rest).Append(" more\n");
        try
        {
            File.AppendAllText(path, text.ToString());
        }
        catch (Exception error) when (InputException.IsFileError(error))
        {
            log.Warn($"Cannot write the job summary {path}: {error.Message}");
        }
    }

    private static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells.Select(Escaped))} |\n";

    private static string Escaped(string text) =>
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
        );
}

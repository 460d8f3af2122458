using System.Text;
using CoverPrune.Model;
using CoverPrune.Platform;
using CoverPrune.Pruning;

namespace CoverPrune.Reporting.Formats;

/// <summary>The summary, the gaps, and a table of each assembly's classes.</summary>
internal static class MarkdownReport
{
    /// <summary>The report may become a comment on a pull request, whose length is limited.</summary>
    private const int MaxItems = 200;

    public static void Write(IEnumerable<string> _, ReportInput input)
    {
        var text = new StringBuilder("# Coverage\n\n").Append(Markdown.Of(input.Result.Summary));
        var problems = input.Result.Gated.Problems.Select(problem => problem.ToString());
        AppendList(text, "Problems", [.. problems]);
        AppendList(text, "Gaps", [.. input.Result.OpenGaps.Select(gap => $"{gap.Place}: {gap.Sentence}")]);
        var lines = input.Result.Files.SelectMany(file => file.Lines).Where(line => line.Verdict is null);
        foreach (
            var assembly in lines
                .GroupBy(line => line.Owner.Assembly)
                .OrderBy(assembly => assembly.Key, StringComparer.Ordinal)
        )
        {
            // Nested classes, the compiler's among them, count with the outer one.
            var classes = assembly
                .GroupBy(line => line.Owner.Class.Split('/')[0])
                .OrderBy(type => type.Key, StringComparer.Ordinal)
                .Select(type => (type.Key, Totals: Totals.Of(type)))
                .Select(type => new[] { type.Key, Figure(type.Totals.Lines), Figure(type.Totals.Branches) });
            text.Append("## ")
                .Append(Markdown.Escaped(assembly.Key))
                .Append("\n\n")
                .Append(Markdown.Table(["Class", "Lines", "Branches"], classes))
                .Append('\n');
        }
        AtomicFile.Write(Path.Combine(input.Folder, "Summary.md"), stream =>
            stream.Write(Encoding.UTF8.GetBytes(text.ToString()))
        );
    }

    private static void AppendList(StringBuilder text, string heading, List<string> items)
    {
        if (items.Count > 0)
            text.Append("## ")
                .Append(heading)
                .Append("\n\n")
                .Append(Markdown.List(items.Take(MaxItems), items.Count))
                .Append('\n');
    }

    private static string Figure(Tally tally) =>
        tally.Total == 0 ? "" : $"{tally.Percent} ({tally.Covered} of {tally.Total})";
}

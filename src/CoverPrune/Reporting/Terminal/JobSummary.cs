using System.Text;
using CoverPrune.Gating;
using CoverPrune.Gating.Gaps;
using CoverPrune.Platform;

namespace CoverPrune.Reporting.Terminal;

/// <summary>GitHub's job summary. Its lists are cut, to stay far below the limit of 1 MiB.</summary>
internal static class JobSummary
{
    private const int MaxItems = 100;

    public static void Append(string path, Summary summary, GateResult gated, GapList list, ILog log)
    {
        var text = new StringBuilder("\n## Coverage\n\n").Append(Markdown.Of(summary, MaxItems * 10));
        var items = gated
            .Problems.Select(problem => problem.ToString())
            .Concat(list.Labelled(gated.Gaps.Value.Take(MaxItems)).Select(gap => $"{gap.Place}: {gap.Sentence}"));
        text.Append(Markdown.List(items.Take(MaxItems), gated.Problems.Count + gated.Gaps.Value.Count));
        try
        {
            File.AppendAllText(path, text.ToString());
        }
        catch (Exception error) when (InputException.IsFileError(error))
        {
            log.Warn($"Cannot write the job summary {path}: {error.Message}");
        }
    }
}

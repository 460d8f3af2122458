using CoverPrune.Gating;
using CoverPrune.Gating.Gaps;
using CoverPrune.Model;

namespace CoverPrune.Reporting;

/// <summary>A gap or a problem as an editor shows it: on a stretch of a file's text, whatever <c>#line</c> says.</summary>
/// <param name="Code">One of the two constants, which users may filter by.</param>
/// <param name="FailsTheGate">Whether it is a reason for the run's exit code.</param>
/// <param name="Path">Relative to the source root.</param>
/// <param name="Start">Its first character.</param>
/// <param name="End">Behind its last.</param>
/// <param name="Message">On one line.</param>
internal sealed record Finding(string Code, bool FailsTheGate, string Path, Place Start, Place End, string Message)
{
    public const string OfAGap = "CP0001";
    public const string OfAProblem = "CP0002";

    /// <summary>The problems that have a file, and then the open gaps in the order of their rank.</summary>
    public static IEnumerable<Finding> In(Result result) =>
        result
            .Gated.Problems.Where(problem => problem.Path.Length > 0)
            .Select(problem => Of(problem, result.Gaps.OutlineOf(problem.Path)))
            .Concat(result.OpenGaps.Select(gap => Of(gap, result)));

    private static Finding Of(Problem problem, SourceOutline outline)
    {
        var (start, end) = TextOn(outline, problem.Line);
        return new Finding(OfAProblem, problem.Severity != Severity.Warning, problem.Path, start, end, problem.Message);
    }

    private static Finding Of(Gap gap, Result result)
    {
        var outline = result.Gaps.OutlineOf(gap.Path);
        return new Finding(
            OfAGap,
            result.Gated.FailsOn(gap),
            gap.Path,
            gap.Name?.Start ?? TextOn(outline, gap.Start).Start,
            gap.Name?.End ?? TextOn(outline, gap.Last).End,
            gap.Sentence
        );
    }

    /// <summary>Without the blanks around it.</summary>
    private static (Place Start, Place End) TextOn(SourceOutline outline, int number)
    {
        var line = outline.Line(number);
        var (row, text) = (line?.LineNumber + 1 ?? Math.Max(number, 1), $"{line}".TrimEnd());
        return (new Place(row, text.Length - text.TrimStart().Length + 1), new Place(row, text.Length + 1));
    }
}

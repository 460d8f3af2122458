using CoverPrune.Gating;
using CoverPrune.Gating.Gaps;

namespace CoverPrune.Reporting.Terminal;

/// <summary>A message on lines of a file, whose path is relative to the repository.</summary>
internal sealed record Annotation(bool IsError, string Path, int First, int Last, string Message)
{
    /// <summary>Where it is about a part of one line.</summary>
    public (int Start, int End)? Columns { get; init; }
}

/// <summary>A CI service that turns commands on standard output into annotations.</summary>
internal sealed record CiService(Func<Annotation, string> Command, string? SummaryFile)
{
    /// <summary>Both services show ten annotations of a kind for one step, and drop the rest.</summary>
    private const int MaxAnnotations = 10;

    public static CiService? Detect(Func<string, string?> variable) =>
        variable("GITHUB_ACTIONS") == "true" ? new CiService(GitHub, variable("GITHUB_STEP_SUMMARY"))
        : "true".Equals(variable("TF_BUILD"), StringComparison.OrdinalIgnoreCase) ? new CiService(Azure, null)
        : null;

    /// <summary>Gaps are errors if they fail the gate. Under a gate on all lines that holds, they are nobody's concern.</summary>
    public void Annotate(Screen screen, GateResult gated, GapList list, Func<string, string> inRepository)
    {
        var hasThreshold = gated.Checks.Any(check => check.Required is not null);
        var gaps = gated.MissesAThreshold || gated.Since is not null || !hasThreshold ? gated.Gaps.Value : [];
        var annotations = gated
            .Problems.Where(problem => problem.Path.Length > 0)
            .Select(problem => new Annotation(
                problem.Severity != Severity.Warning,
                problem.Path,
                Math.Max(problem.Line, 1),
                Math.Max(problem.Line, 1),
                problem.Message
            ))
            .Concat(
                list.Labelled(gaps.Take(MaxAnnotations))
                    .Select(gap => new Annotation(
                        gated.MissesAThreshold,
                        gap.Path,
                        gap.Name?.Start.Line ?? gap.Start,
                        gap.Name?.End.Line ?? gap.Last,
                        $"Not covered: {gap.Sentence}"
                    )
                    {
                        Columns =
                            gap.Name is var (_, _, start, end) && start.Line == end.Line
                                ? (start.Column, end.Column)
                                : null,
                    })
            );
        foreach (
            var annotation in annotations
                .GroupBy(annotation => annotation.IsError)
                .SelectMany(kind => kind.Take(MaxAnnotations))
        )
            screen.Command(Command(annotation with { Path = inRepository(annotation.Path) }));
    }

    private static string GitHub(Annotation note) =>
        $"::{Kind(note)} file={Escaped(note.Path, "%\r\n:,", "%25")},line={note.First},endLine={note.Last}{(note.Columns is var (start, end) ? $",col={start},endColumn={end}" : "")},title=CoverPrune::{Escaped(note.Message, "%\r\n", "%25")}";

    private static string Azure(Annotation note) =>
        $"##vso[task.logissue type={Kind(note)};sourcepath={Escaped(note.Path, "%\r\n;]", "%AZP25")};linenumber={note.First};{(note.Columns is var (start, _) ? $"columnnumber={start};" : "")}]{Escaped(note.Message, "%\r\n", "%AZP25")}";

    private static string Kind(Annotation note) => note.IsError ? "error" : "warning";

    private static string Escaped(string text, string special, string percent) =>
        string.Concat(
            text.Select(letter =>
                letter == '%' ? percent
                : special.Contains(letter) ? $"%{(int)letter:X2}"
                : letter.ToString()
            )
        );
}

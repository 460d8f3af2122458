namespace CoverPrune.Reporting.Formats;

/// <summary>What a report is made from, and the <c>Folder</c> that it goes to.</summary>
internal sealed record ReportInput(Result Result, string Folder);

/// <summary>Is called once, with all the kinds that it was registered for and that the user asked for.</summary>
internal delegate void WriteReports(IEnumerable<string> kinds, ReportInput input);

internal static class ReportKinds
{
    /// <summary>The values of <c>--report</c>, and what writes each.</summary>
    public static readonly IReadOnlyDictionary<string, WriteReports> Writers = new Dictionary<string, WriteReports>
    {
        ["review"] = Review.ReviewPage.Write,
        ["html"] = GeneratedReports.Write,
        ["markdown"] = MarkdownReport.Write,
        ["sarif"] = SarifReport.Write,
        ["lcov"] = GeneratedReports.Write,
        ["sonarqube"] = GeneratedReports.Write,
        ["badges"] = GeneratedReports.Write,
    };

    public static void Write(IEnumerable<string> kinds, ReportInput input)
    {
        foreach (var together in kinds.GroupBy(kind => Writers[kind]))
            together.Key(together, input);
    }
}

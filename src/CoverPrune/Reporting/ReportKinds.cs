namespace CoverPrune.Reporting;

internal static class ReportKinds
{
    /// <summary>The values of <c>--report</c>, and ReportGenerator's name for each.</summary>
    public static readonly IReadOnlyDictionary<string, string> Generators = new Dictionary<string, string>
    {
        ["html"] = "Html",
        ["markdown"] = "MarkdownSummary",
        ["lcov"] = "lcov",
        ["sonarqube"] = "SonarQube",
        ["badges"] = "Badges",
    };
}

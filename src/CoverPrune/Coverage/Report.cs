namespace CoverPrune.Coverage;

internal readonly record struct ReportedFile(string Assembly, string Path);

/// <summary>One report as its writer spelled it: the paths may be another machine's.</summary>
internal sealed class Report
{
    /// <summary>The folders that relative paths start from.</summary>
    public List<string> Roots { get; } = [];

    /// <summary>The assemblies that coverlet's JSON lists, also those with no lines.</summary>
    public HashSet<string> Assemblies { get; } = [];

    public CoverageSet<ReportedFile> Coverage { get; } = new();

    public bool IsEmpty => Coverage.Files.Values.All(file => file.Lines.Count == 0);
}

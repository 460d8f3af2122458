namespace CoverPrune.Model;

internal readonly record struct ReportedFile(string Assembly, string Path);

/// <summary>One report as its writer spelled it: the paths may be another machine's.</summary>
internal sealed class Report
{
    /// <summary>For a format that names none. The project of each file then does.</summary>
    public const string NoAssembly = "(no project)";

    private readonly Dictionary<ReportedFile, Func<FileCoverage>> files = [];

    /// <summary>The folders that relative paths start from.</summary>
    public List<string> Roots { get; } = [];

    /// <summary>The files that have lines.</summary>
    public IReadOnlyCollection<ReportedFile> Files => files.Keys;

    /// <summary>A reader may put off making a file's lines until they are taken.</summary>
    public void Add(ReportedFile file, Func<FileCoverage> lines) => files[file] = lines;

    /// <summary>Hands a file over, once.</summary>
    public FileCoverage Take(ReportedFile file)
    {
        files.Remove(file, out var lines);
        return lines!();
    }

    /// <summary>The files of these methods, which our probes measured.</summary>
    public static Report Of(IEnumerable<MethodCoverage> methods)
    {
        var report = new Report();
        foreach (
            var file in methods.GroupBy(coverage => new ReportedFile(
                coverage.Method.Owner.Assembly,
                coverage.Method.Path
            ))
        )
            report.Add(file.Key, () => DerivedLines.Of([.. file]));
        return report;
    }
}

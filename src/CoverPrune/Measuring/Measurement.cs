using System.Collections.Concurrent;
using CoverPrune.Binaries;
using CoverPrune.Coverage;
using CoverPrune.Sources;

namespace CoverPrune.Measuring;

/// <summary>
/// A file in one assembly. <c>Build</c> is known for our own test runs. A file from a stored result <c>IsJudged</c>:
/// it has its verdicts already.
/// </summary>
internal sealed record Origin(string Assembly, string Path, Build? Build = null, bool IsJudged = false);

/// <summary>All reports of a run, merged build by build, with their files located. Safe to add to from any thread.</summary>
internal sealed class Measurement(BuildIndex builds)
{
    public BuildIndex Builds => builds;

    public CoverageSet<Origin> Coverage { get; } = new();

    public ConcurrentDictionary<string, Location> NotFound { get; } = new();

    /// <summary>Files whose source is not the one that was measured.</summary>
    public ConcurrentDictionary<string, bool> Outdated { get; } = new();

    public RunFacts Facts { get; set; } = new();

    /// <summary>The sources of the solution's own code, where a test run has listed them.</summary>
    public IReadOnlySet<string>? Compiled { get; set; }

    /// <summary>Whether a report has files of this project. Another project's assembly may have the same name.</summary>
    public bool Holds(string assembly, string project, IEnumerable<string> itsSources)
    {
        var folder = Path.GetDirectoryName(builds.Sources.Full(project))!;
        var paths = Coverage
            .Files.Keys.Where(origin => origin.Assembly == assembly)
            .Select(origin => builds.Sources.Full(origin.Path))
            .ToHashSet();
        return paths.Any(path => Platform.Paths.IsInside(folder, path)) || paths.Overlaps(itsSources);
    }

    public void Add(Report report, Func<ReportedFile, Location, FileCoverage, Origin> origin)
    {
        foreach (var (file, location) in builds.Locator.Locate(report.Files, report.Roots))
        {
            if (!location.IsFound)
                NotFound[location.Path] = location;
            var lines = report.Take(file);
            Coverage.Add(origin(file, location, lines), lines);
        }
    }
}

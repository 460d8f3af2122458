using System.Collections.Concurrent;
using CoverPrune.Code.Sources;
using CoverPrune.Model;

namespace CoverPrune.Measuring;

/// <summary>
/// Locates the files of each report and merges them at once, so that no report has to stay in memory. Safe to add to
/// from any thread.
/// </summary>
internal sealed class ReportMerger(SourceLocator locator)
{
    private readonly CoverageMerger<MeasuredFile> files = new();
    private readonly ConcurrentDictionary<string, Location> notFound = new();

    /// <summary>Those that have been added.</summary>
    public IEnumerable<MeasuredFile> Files => files.Keys;

    /// <param name="report">It is used up.</param>
    /// <param name="place">Says where a file belongs, and which of its data.</param>
    public void Add(Report report, Func<ReportedFile, Location, FileCoverage, (MeasuredFile, FileCoverage)> place)
    {
        foreach (var (file, location) in locator.Locate(report.Files, report.Roots))
        {
            if (!location.IsFound)
                notFound[location.Path] = location;
            var (origin, lines) = place(file, location, report.Take(file));
            files.Add(origin, lines);
        }
    }

    public Measurement Finish(IEvidence evidence) =>
        new(locator.Sources, files.Take(), notFound.ToDictionary(), evidence);
}

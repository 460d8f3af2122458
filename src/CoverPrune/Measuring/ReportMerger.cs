using System.Collections.Concurrent;
using CoverPrune.Code.Binaries;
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

    /// <param name="builds">Gives the binaries that may be behind these files.</param>
    public Measurement Finish(Func<IEnumerable<MeasuredFile>, BuildIndex> builds)
    {
        var merged = files.Take();
        return new Measurement(merged, notFound.ToDictionary(), builds(merged.Keys));
    }
}

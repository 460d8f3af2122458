using CoverPrune.Platform;
using CoverPrune.Sources;
using Palmmedia.ReportGenerator.Core;
using Palmmedia.ReportGenerator.Core.CodeAnalysis;
using Palmmedia.ReportGenerator.Core.Logging;
using Palmmedia.ReportGenerator.Core.Parser;
using Palmmedia.ReportGenerator.Core.Parser.FileReading;
using Palmmedia.ReportGenerator.Core.Parser.Filtering;

namespace CoverPrune.Reporting;

/// <summary>Has ReportGenerator turn the pruned Cobertura into the other formats.</summary>
internal sealed class GeneratedReports(SourceTree sources) : IFileReader
{
    // ReportGenerator tells of errors only through one logger for the whole process, which it keeps once it has it.
    private static readonly System.Collections.Concurrent.ConcurrentQueue<string> Errors = new();

    public void Write(IEnumerable<string> kinds, string folder, Action<Stream> writeCobertura)
    {
        using var scratch = new ScratchFolder();
        var cobertura = Path.Combine(scratch.Path, "coverage.xml");
        AtomicFile.Write(cobertura, writeCobertura);
        var configuration = new ReportConfiguration(
            [cobertura],
            folder,
            [],
            null,
            kinds.Select(kind => ReportKinds.Generators[kind]),
            [],
            [],
            [],
            [],
            "Error",
            null
        );
        // Risk hotspots need a complexity that pruned data does not have.
        var settings = new Settings { DisableRiskHotspots = true, MaximumDecimalPlacesForCoverageQuotas = 2 };
        lock (Errors)
        {
            Errors.Clear();
            LoggerFactory.Configure((_, message) => Errors.Enqueue(message));
            LoggerFactory.VerbosityLevel = VerbosityLevel.Error;
            var all = new DefaultFilter([]);
            var parsed = new CoverageReportParser(1, 1, [], all, all, all).ParseFiles([cobertura]);
            new Generator().GenerateReport(
                configuration,
                settings,
                new MinimumCoverageThresholds(),
                new RiskHotspotsAnalysisThresholds(),
                parsed,
                this
            );
            if (Errors.TryPeek(out var error))
                throw new InputException($"Cannot write the reports in {folder}: {error.Split('\n')[0].Trim()}");
        }
    }

    // Our own reading knows more encodings, and never fetches anything.
    public string[]? LoadFile(string path, out string? error)
    {
        var file = sources.Find(path);
        error = file is null ? $"{path} is not there." : null;
        return file?.Text.Lines.Select(line => line.ToString()).ToArray();
    }

    public string[]? LoadFile(string path, out string mappedPath, out string? error) =>
        LoadFile(mappedPath = path, out error);
}

using CoverPrune.Code.Sources;
using CoverPrune.Platform;
using Palmmedia.ReportGenerator.Core;
using Palmmedia.ReportGenerator.Core.CodeAnalysis;
using Palmmedia.ReportGenerator.Core.Parser;
using Palmmedia.ReportGenerator.Core.Parser.FileReading;
using Palmmedia.ReportGenerator.Core.Parser.Filtering;

namespace CoverPrune.Reporting.Formats;

/// <summary>Has ReportGenerator turn the pruned Cobertura into the other formats.</summary>
internal static class GeneratedReports
{
    private static readonly Dictionary<string, string> Generators = new()
    {
        ["html"] = "Html",

        ["lcov"] = "lcov",
        ["sonarqube"] = "SonarQube",
        ["badges"] = "Badges",
    };

    public static void Write(IEnumerable<string> kinds, ReportInput input)
    {
        var (files, sources, folder) = (input.Result.Files, input.Result.Measurement.Sources, input.Folder);
        using var scratch = new ScratchFolder();
        var cobertura = Path.Combine(scratch.Path, "coverage.xml");
        AtomicFile.Write(cobertura, stream =>
            CoberturaWriter.Write(stream, files, sources.Root, DateTimeOffset.UtcNow)
        );
        var configuration = new ReportConfiguration(
            [cobertura],
            folder,
            [],
            null,
            kinds.Select(kind => Generators[kind]),
            [],
            [],
            [],
            [],
            "Error",
            null
        );
        // Risk hotspots need a complexity that pruned data does not have.
        var settings = new Settings { DisableRiskHotspots = true, MaximumDecimalPlacesForCoverageQuotas = 2 };
        var errors = ReportGeneratorLog.Capture();
        lock (errors)
        {
            errors.Clear();
            var all = new DefaultFilter([]);
            var parsed = new CoverageReportParser(1, 1, [], all, all, all).ParseFiles([cobertura]);
            new Generator().GenerateReport(
                configuration,
                settings,
                new MinimumCoverageThresholds(),
                new RiskHotspotsAnalysisThresholds(),
                parsed,
                new SourceReader(sources)
            );
            if (errors.TryPeek(out var error))
                throw new InputException($"Cannot write the reports in {folder}: {error.Split('\n')[0].Trim()}");
        }
    }

    // Our own reading knows more encodings, and never fetches anything.
    private sealed class SourceReader(SourceTree sources) : IFileReader
    {
        public string[]? LoadFile(string path, out string? error)
        {
            // A missing source has had its warning, and an error would fail all the reports.
            error = null;
            return sources.Find(path)?.Text.Lines.Select(line => line.ToString()).ToArray() ?? [];
        }

        public string[]? LoadFile(string path, out string mappedPath, out string? error) =>
            LoadFile(mappedPath = path, out error);
    }
}

using CoverPrune.Code.Sources;
using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Measuring;

/// <summary>The measured files that count, and what was left out.</summary>
internal sealed record Selection(
    IReadOnlyDictionary<MeasuredFile, FileCoverage> Files,
    IReadOnlyList<string> GeneratedFiles,
    IReadOnlyList<string> TestAssemblies
)
{
    public static Selection From(Measurement measurement, Scope scope, ILog log, CancellationToken cancellation)
    {
        var measured = measurement.Files.ToList();
        var inclusions = Workers
            .Map(measured, file => (file.Key, scope.Of(file.Key.Assembly, file.Key.Path)), cancellation)
            .ToDictionary();

        var generated = inclusions
            .Where(item => item.Value == Inclusion.Generated)
            .Select(item => item.Key.Path)
            .Distinct()
            .Order(StringComparer.Ordinal)
            .ToList();
        generated.ForEach(path => log.Detail($"Left out as generated: {path}"));
        foreach (var pattern in scope.MistypedExclusions(measured.Select(file => file.Key.Path)))
            log.Warn(
                $"The exclusion '{pattern}' matches no file or folder. Paths start at {measurement.Sources.Root}."
            );
        var selection = new Selection(
            measured
                .Where(file =>
                    inclusions[file.Key] == Inclusion.Counts && !measurement.TestAssemblies.Contains(file.Key.Assembly)
                )
                .ToDictionary(),
            generated,
            measurement.TestAssemblies
        );
        selection.Check(measurement, log);
        return selection;
    }

    private void Check(Measurement measurement, ILog log)
    {
        if (Files.Count == 0 && measurement.Facts is { Shard: null, IsPartial: false })
            throw new InputException(
                "Nothing was measured: every file in the reports is a test, generated, or left out by --include and --exclude."
            );
        var paths = Files.Keys.Select(origin => origin.Path).Distinct().Order(StringComparer.Ordinal).ToList();
        var missing = paths.Select(measurement.NotFound.GetValueOrDefault).OfType<Location>().ToList();
        if (missing.Count > 0 && missing.Count == paths.Count)
            throw new InputException(
                $"No source of the reports was found under {measurement.Sources.Root}; {Describe(missing[0])}. Use --source-root or --path-map <from>=<to>."
            );
        foreach (var location in missing)
            log.Warn(
                $"{Describe(location)}, and is left unpruned. Use --source-root or --path-map if it is elsewhere."
            );
    }

    private static string Describe(Location location) =>
        location.Rivals.Count > 0
            ? $"{location.Path} could be {string.Join(" or ", location.Rivals)}"
            : $"{location.Path} is not there";
}

using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Model;

namespace CoverPrune.Measuring.Loading;

/// <summary>Ties loaded reports to the binaries under the source root, as far as those can be shown to fit them.</summary>
/// <param name="locator">Finds their sources.</param>
/// <param name="found">The binaries. A stored result has its verdicts, and needs them only to explain a line.</param>
internal sealed class ReportEvidence(SourceLocator locator, Lazy<BuildIndex> found) : IEvidence
{
    /// <summary>Every copy of these assemblies that lies under the source root.</summary>
    public static BuildIndex Search(SourceLocator locator, IEnumerable<string> assemblies) =>
        new(
            locator,
            assemblies
                .SelectMany(assembly =>
                    locator.Index.Named(assembly + ".dll").Concat(locator.Index.Named(assembly + ".exe"))
                )
                .Select(Binary.Read)
                .OfType<Binary>()
                .Select(binary => (binary.Location, binary))
        );

    /// <summary>
    /// The builds that a loaded report of this file may have come from: those of the same source that have all its
    /// lines, and of these the ones with no other lines, if there are any. Null if the binaries show that the report
    /// is of another version of the file.
    /// </summary>
    public IReadOnlyList<Build>? BuildsOf(MeasuredFile measured, SourceFile file, FileCoverage coverage)
    {
        var path = locator.Sources.Relative(file.Path);
        var candidates = Named(measured.Assembly)
            .OrderBy(build => build.Binary.Id)
            .Where(build => build.DocumentOf(path) is not null)
            .Select(build =>
                (Build: build, IsCurrent: build.IsCurrent(file), Lines: build.Symbols.LinesIn(build.DocumentOf(path)!))
            )
            .ToList();
        var fitting = candidates.FindAll(item => item.IsCurrent && item.Lines.IsSupersetOf(coverage.Lines.Keys));
        var exact = fitting.FindAll(item => item.Lines.Count == coverage.Lines.Count);
        if (fitting.Count > 0)
            return [.. (exact.Count > 0 ? exact : fitting).Select(item => item.Build)];
        // A Debug build has every line that any build of the same text can have, unless #if is at work.
        var outdated = candidates.Exists(item =>
            item.IsCurrent
                ? !item.Build.Symbols.IsOptimized && !file.Content.Contains("#if", StringComparison.Ordinal)
                : item.Lines.SetEquals(coverage.Lines.Keys)
        );
        return outdated ? null : [];
    }

    /// <summary>Outcomes are followed in the builds that have their jumps. If none does, line hits must tell.</summary>
    public JudgeOutcomes JudgeOf(FileCoverage coverage, IReadOnlyList<IVerdicts> builds)
    {
        var followers = builds.Where(build => build.Decisions is not null).Select(FollowerOf).ToList();
        var counters = builds.Select(build => new CountedOutcomes(build, coverage)).ToList();
        return (line, outcomes) =>
            (
                counters.ConvertAll(counter => outcomes.IsProbed ? null : counter.Waive(line, outcomes)) is var waived
                && !waived.Contains(null)
                    ? waived.OfType<LineOutcomes>()
                : followers.Select(follow => follow(line, outcomes)).OfType<LineOutcomes>().ToList() is [_, ..] followed
                    ? followed
                : counters.Select(counter => counter.Judge(line, outcomes))
            ).Aggregate((first, second) => first.Merge(second));
    }

    /// <summary>Whether these files are those of a test assembly. Its name is no evidence: a product may well be called Tests.</summary>
    public bool IsTest(string assembly, IEnumerable<string> paths, Measurement measurement) =>
        paths
            .Where(path => !measurement.NotFound.ContainsKey(path))
            .Select(measurement.Sources.ProjectOf)
            .FirstOrDefault(project => project?.Assembly == assembly)
            ?.IsTest
        ?? Named(assembly).Any(build => build.IsTest && paths.Any(build.HasCodeIn));

    private static Func<int, LineOutcomes, LineOutcomes?> FollowerOf(IVerdicts build)
    {
        var coverlet = new CoverletOutcomes(build);
        return (line, outcomes) =>
            outcomes.IsProbed
                ? StoredOutcomes.Find(outcomes, line, build.Decisions!)?.Map(build.Judge)
                : coverlet.Judge(line, outcomes);
    }

    private IEnumerable<Build> Named(string assembly) => found.Value.All.Where(build => build.Binary.Name == assembly);
}

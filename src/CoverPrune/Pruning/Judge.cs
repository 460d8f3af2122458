using CoverPrune.Analysis;
using CoverPrune.Binaries;
using CoverPrune.Coverage;
using CoverPrune.Measuring;
using CoverPrune.Platform;
using CoverPrune.Sources;

namespace CoverPrune.Pruning;

/// <summary>
/// Gives each missed line and outcome its verdict, build by build, and then merges the builds. A verdict says what
/// the code is, not how it ran, so results that were judged apart merge to the same as one judged whole.
/// </summary>
internal sealed class Judge
{
    private readonly Measurement measurement;
    private readonly Selection selection;
    private readonly RuleContext rules;
    private readonly LooseSources loose;
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, string> unpruned = new();
    private volatile bool approximate;

    public Judge(Measurement measurement, Selection selection, RuleSettings settings)
    {
        (this.measurement, this.selection) = (measurement, selection);
        var paths = selection.Files.Keys.Select(origin => origin.Path).ToHashSet();
        rules = new RuleContext(settings, file => paths.Contains(Sources.Relative(file.Path)));
        loose = new LooseSources(Sources, paths.Where(path => !measurement.NotFound.ContainsKey(path)));
    }

    private SourceTree Sources => measurement.Builds.Sources;

    public CoverageSet<string> Run(ILog log, CancellationToken cancellation)
    {
        using var step = log.Step("Pruning", quiet: true);
        var merged = new CoverageSet<string>();
        Workers.ForEach(
            [.. selection.Files],
            file =>
            {
                if (!file.Key.IsJudged && JudgeSafely(file.Key, file.Value) is { } problem)
                    unpruned[file.Key.Path] = problem;
                merged.Add(file.Key.Path, file.Value);
            },
            cancellation
        );
        foreach (var (path, problem) in unpruned.OrderBy(item => item.Key, StringComparer.Ordinal))
            log.Warn($"{path} is left unpruned: {problem}.");
        measurement.Facts = measurement.Facts with { IsApproximate = measurement.Facts.IsApproximate || approximate };
        return merged;
    }

    /// <summary>Gives the reason if the file has to stay as it is.</summary>
    private string? JudgeSafely(Origin origin, FileCoverage coverage)
    {
        if (measurement.NotFound.ContainsKey(origin.Path) || Sources.Find(origin.Path) is not { IsCSharp: true } file)
            return null;
        var problem = measurement.Outdated.ContainsKey(origin.Path)
            ? Outdated(origin)
            : Attempt(() => JudgeFile(origin, file, coverage));
        if (problem is not null)
        {
            coverage.ForgetVerdicts();
            foreach (var line in coverage.Lines.Values.Where(line => line.Hits == 0))
                line.KeptBecause = $"the file is left unpruned: {problem}";
        }
        return problem;
    }

    /// <summary>Code that trips up the compiler or a rule is kept, and does not cost the user the whole run.</summary>
    internal static string? Attempt(Func<string?> judge)
    {
        try
        {
            return judge();
        }
        catch (Exception error) when (error is not InputException)
        {
            return $"CoverPrune failed on it, which is worth reporting ({error.GetType().Name}: {error.Message})";
        }
    }

    private string? JudgeFile(Origin origin, SourceFile file, FileCoverage coverage)
    {
        var binaries = origin.Build is { } own
            ? (own.IsCurrent(file) ? [own] : null)
            : measurement.Builds.Behind(origin.Assembly, file, coverage);
        if (binaries is null)
            return Outdated(origin);
        if (binaries.Count == 0 || coverage.Lines.Values.Any(line => line.Branches is [{ IsExact: false }, ..]))
            approximate = true;
        if (!coverage.Lines.Values.Any(line => line.HasGap) && !RuleSet.MayHaveMarkers(file, rules.Settings))
            return null;
        var builds = new List<BuildVerdicts>();
        foreach (var build in binaries.Count > 0 ? binaries : (IEnumerable<SourceSet>)[loose])
        {
            var source = build.Parse(file);
            if (source.Problem is not null)
                return source.Problem;
            if (!source.HasLineDirectives && coverage.Lines.Keys.Max() > file.Text.Lines.Count)
                return Outdated(origin);
            builds.Add(new BuildVerdicts(build, source, origin.Path, coverage, rules));
        }
        BuildVerdicts.Record(builds, coverage);
        return null;
    }

    private string Outdated(Origin origin)
    {
        measurement.Outdated[origin.Path] = true;
        return "it differs from the source that was built and measured";
    }
}

using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring;
using CoverPrune.Model;
using CoverPrune.Platform;
using CoverPrune.Pruning.Analysis;
using CoverPrune.Pruning.Rules;

namespace CoverPrune.Pruning;

/// <summary>The files that count, each merged over its builds, with their verdicts.</summary>
/// <param name="Files">By their paths.</param>
/// <param name="Facts">Those of the measurement, and whether judging had to do with less information.</param>
/// <param name="Outdated">The files whose source is not the one that was measured.</param>
/// <param name="CodeOf">A file as the rules see it. Null unless it is C#.</param>
internal sealed record Judgement(
    IReadOnlyDictionary<string, FileCoverage> Files,
    RunFacts Facts,
    IReadOnlySet<string> Outdated,
    Func<string, BoundFile?> CodeOf
);

/// <summary>
/// Gives each missed line and outcome its verdict, build by build, and then merges the builds. A verdict says what
/// the code is, not how it ran, so results that were judged apart merge to the same as one judged whole.
/// </summary>
internal sealed class Judge
{
    private const string Differs = "it differs from the source that was built and measured";

    private readonly Measurement measurement;
    private readonly Selection selection;
    private readonly ILookup<string, KeyValuePair<MeasuredFile, FileCoverage>> byPath;
    private readonly RuleContext rules;
    private readonly LooseSources loose;
    private readonly VerdictCache cache;

    public Judge(Measurement measurement, Selection selection, RuleSettings settings, VerdictCache cache)
    {
        (this.measurement, this.selection, this.cache) = (measurement, selection, cache);
        byPath = selection.Files.ToLookup(file => file.Key.Path);
        rules = new RuleContext(settings, file => byPath.Contains(measurement.Sources.Relative(file.Path)));
        loose = new LooseSources(
            measurement.Sources,
            byPath.Select(files => files.Key).Where(path => !measurement.NotFound.ContainsKey(path))
        );
    }

    public Judgement Run(ILog log, CancellationToken cancellation)
    {
        using var step = log.Step("Pruning", quiet: true);
        var inUse = new BuildsInUse(selection.Files.Keys.Select(file => file.Build));
        var judged = Workers.Map(
            [.. selection.Files.OrderBy(file => file.Key.Assembly, StringComparer.Ordinal)],
            file => inUse.Use(file.Key.Build, () => JudgeSafely(file.Key, file.Value)),
            cancellation
        );
        cache.Save(log);
        var merged = new CoverageMerger<string>();
        foreach (var file in judged)
            merged.Add(file.Path, file.Coverage);
        var unpruned = judged
            .Where(file => file.Problem is not null)
            .OrderBy(file => file.Path, StringComparer.Ordinal)
            .ToList();
        foreach (var file in unpruned.DistinctBy(file => file.Path))
            log.Warn($"{file.Path} is left unpruned: {file.Problem}.");
        return new Judgement(
            merged.Take(),
            measurement.Facts with
            {
                IsApproximate = measurement.Facts.IsApproximate || judged.Any(file => file.IsApproximate),
            },
            unpruned
                .Where(file => file.Problem == Differs)
                .Select(file => file.Path)
                .Union(measurement.Outdated)
                .ToHashSet(),
            CodeOf
        );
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

    private SourceFile? CSharpAt(string path) =>
        !measurement.NotFound.ContainsKey(path) && measurement.Sources.Find(path) is { IsCSharp: true } file
            ? file
            : null;

    private BoundFile? CodeOf(string path)
    {
        if (CSharpAt(path) is not { } file)
            return null;
        var builds = byPath[path].SelectMany(item => measurement.Evidence.BuildsOf(item.Key, file, item.Value) ?? []);
        var sources = builds.MinBy(build => build.Binary.Id) ?? (SourceSet)loose;
        return new BoundFile(sources, sources.Parse(file), rules);
    }

    private JudgedFile JudgeSafely(MeasuredFile origin, FileCoverage coverage)
    {
        var judged = new JudgedFile(origin.Path, coverage);
        if (origin.IsJudged)
            return judged;
        var problem =
            CSharpAt(origin.Path) is not { } file
                ? Attempt(() => (judged = judged with { Coverage = RazorNames.In(origin, coverage) }).Problem)
            : measurement.Outdated.Contains(origin.Path) ? Differs
            : Attempt(() => (judged = JudgeFile(origin, file, judged)).Problem);
        return problem is null
            ? judged
            : judged with
            {
                Coverage = coverage.WithoutVerdicts($"the file is left unpruned: {problem}"),
                Problem = problem,
            };
    }

    private JudgedFile JudgeFile(MeasuredFile origin, SourceFile file, JudgedFile judged)
    {
        var coverage = judged.Coverage;
        if (measurement.Evidence.BuildsOf(origin, file, coverage) is not { } binaries)
            return judged with { Problem = Differs };
        judged = judged with
        {
            IsApproximate =
                binaries.Count == 0 || coverage.Lines.Values.Any(line => line.Branches is [{ IsExact: false }, ..]),
        };
        if (!coverage.Lines.Values.Any(line => line.HasGap) && !AllRules.MayHaveMarkers(file, rules.Settings))
            return judged;
        string? problem = null;
        var verdicts = origin.Build is { } own ? cache.GetOrAdd(own, origin.Path, coverage, rules, Anew) : Anew();
        return judged with { Coverage = verdicts ?? coverage, Problem = problem };

        FileCoverage? Anew()
        {
            IReadOnlyList<SourceSet> builds = binaries.Count > 0 ? binaries : [loose];
            problem = builds
                .Select(build => ProblemOf(build.Parse(file), coverage))
                .FirstOrDefault(found => found is not null);
            return problem is not null
                ? null
                : FileVerdicts.Agreed(
                    [
                        .. builds.Select(build => new FileVerdicts(
                            build,
                            build.Parse(file),
                            origin.Path,
                            coverage,
                            rules
                        )),
                    ],
                    coverage,
                    measurement.Evidence
                );
        }
    }

    private static string? ProblemOf(ParsedSource source, FileCoverage coverage) =>
        source.Problem
        ?? (!source.HasLineDirectives && coverage.Lines.Keys.Max() > source.File.Text.Lines.Count ? Differs : null);

    /// <summary><c>Problem</c> is the reason if the file has to stay as it is.</summary>
    private sealed record JudgedFile(
        string Path,
        FileCoverage Coverage,
        bool IsApproximate = false,
        string? Problem = null
    );
}

using System.Collections.Concurrent;
using CoverPrune.Code.Git;
using CoverPrune.Gating.Gaps.Baselines;
using CoverPrune.Measuring;
using CoverPrune.Platform;
using CoverPrune.Pruning;
using CoverPrune.Pruning.Analysis;

namespace CoverPrune.Gating.Gaps;

/// <summary>The gaps of a run. A file's are found when first asked for, since most runs show few or none.</summary>
internal sealed class GapList(
    IReadOnlyList<PrunedFile> files,
    Measurement measurement,
    Judgement judged,
    Changes? changes,
    CancellationToken cancellation
)
{
    private readonly ConcurrentDictionary<string, SourceOutline> outlines = new();

    public SourceOutline OutlineOf(string path) =>
        outlines.GetOrAdd(path, _ => new SourceOutline(
            measurement.NotFound.ContainsKey(path) || judged.Outdated.Contains(path)
                ? null
                : measurement.Sources.Find(path),
            () => judged.CodeOf(path)
        ));

    /// <summary>Null unless it is known which test ran which line.</summary>
    public LineTests? Tests => measurement.Tests;

    /// <summary>A test that gets as far as the decision before a gap, if one is known.</summary>
    public string? TestToCopy(Gap gap) =>
        (gap.IsOutcome || gap.IsUnfinished ? [gap.First] : gap.Causes.Select(cause => cause.Start.Line))
            .SelectMany(line => Tests?.Of(gap.Path, line) ?? [])
            .FirstOrDefault();

    /// <param name="baseline">Null to accept all that there is.</param>
    public BaselineMatch Against(Baseline? baseline)
    {
        var items = Workers.Map(
            files,
            file => OutlineOf(file.Path) is { File: not null } outline ? new UntestedItems(file, outline) : null,
            cancellation
        );
        return new BaselineMatch(
            baseline,
            files
                .Zip(items)
                .Where(file => file.Second is not null)
                .ToDictionary(file => file.First.Path, file => file.Second!),
            measurement.Sources,
            new Declarations([.. files.Select(file => file.Path)], measurement.Sources, OutlineOf, cancellation),
            changes,
            hasOutcomes: !measurement.LacksOutcomes
        );
    }

    /// <summary>Ranked, and without labels.</summary>
    public List<Gap> In(IEnumerable<PrunedFile> chosen, BaselineMatch? match) =>
        Gap.Ranked(
            Workers
                .Map(
                    [.. chosen.Where(file => file.Lines.Any(line => line.IsGap || line.Branches.Missed > 0))],
                    file =>
                        new FileGaps(
                            file,
                            OutlineOf(file.Path),
                            match?.In(file.Path) ?? AcceptedGaps.None,
                            changes
                        ).Find(),
                    cancellation
                )
                .SelectMany(gaps => gaps)
        );

    /// <summary>Those that the baseline does not hold.</summary>
    public List<Gap> NewIn(BaselineMatch match) =>
        In(
                files.Where(file =>
                    file.Lines.Count(line => line.IsGap) > match.In(file.Path).Lines.Count
                    || file.Lines.Sum(line => line.Branches.Missed) > match.In(file.Path).Outcomes.Count
                ),
                match
            )
            .FindAll(gap => !gap.IsAccepted);

    /// <summary>In the same order.</summary>
    public List<Gap> Labelled(IEnumerable<Gap> gaps) =>
        [
            .. Workers
                .Map(
                    [.. gaps.Index().GroupBy(gap => gap.Item.Path)],
                    file =>
                    {
                        var code = new Lazy<BoundFile?>(() => judged.CodeOf(file.Key));
                        return file.Select(gap =>
                                (
                                    gap.Index,
                                    Gap: gap.Item with
                                    {
                                        Label = StoredLabelOf(gap.Item) ?? GapLabels.Of(gap.Item, code.Value),
                                    }
                                )
                            )
                            .ToList();
                    },
                    cancellation
                )
                .SelectMany(file => file)
                .OrderBy(gap => gap.Index)
                .Select(gap => gap.Gap),
        ];

    private string? StoredLabelOf(Gap gap) => measurement.Labels?[(gap.Path, gap.Start)].Min(StringComparer.Ordinal);
}

using System.Text.Json.Serialization;
using CoverPrune.Model;

namespace CoverPrune.Pruning;

internal sealed record CachedOutcome(IReadOnlyList<Verdict> Verdicts, OutcomeName? Name);

internal sealed record CachedLine(Verdict? Verdict, string? KeptBecause, int[] Unrun, CachedOutcome[][] Branches);

/// <summary>What judging adds to a file, as the cache holds it. Only lines with a gap are judged.</summary>
internal sealed record CachedVerdicts(Dictionary<int, CachedLine> Lines, Marker[] Markers)
{
    public static CachedVerdicts Of(FileCoverage judged) =>
        new(
            judged.Lines.Where(line => line.Value.HasGap).ToDictionary(line => line.Key, line => Of(line.Value)),
            [.. judged.Markers]
        );

    public FileCoverage On(FileCoverage coverage) =>
        coverage.Map((number, line) => Lines.TryGetValue(number, out var kept) ? On(line, kept) : line) with
        {
            Markers = Markers,
        };

    private static CachedLine Of(Line line) =>
        new(
            line.Verdict,
            line.KeptBecause,
            [.. line.Unrun],
            [
                .. line.Branches.Select(layout =>
                    layout.Parts.Select(part => new CachedOutcome(part.Verdicts, part.Name)).ToArray()
                ),
            ]
        );

    private static Line On(Line line, CachedLine kept) =>
        line with
        {
            Verdict = kept.Verdict,
            KeptBecause = kept.KeptBecause,
            Unrun = [.. kept.Unrun],
            Branches =
            [
                .. line.Branches.Zip(kept.Branches, (layout, judged) =>
                    new LineOutcomes([
                        .. layout.Parts.Zip(judged, (part, own) =>
                            part with
                            {
                                Verdicts = own.Verdicts,
                                Name = own.Name,
                            }
                        ),
                    ])
                ),
            ],
        };
}

[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    IgnoreReadOnlyProperties = true,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
)]
[JsonSerializable(typeof(Dictionary<string, CachedVerdicts>), TypeInfoPropertyName = "Files")]
internal sealed partial class CachedVerdictsContext : JsonSerializerContext;

using CoverPrune.Model;

namespace CoverPrune.Pruning;

/// <summary>Adjacent lines, or outcomes on them, that one verdict removes.</summary>
internal sealed record Removal(string Path, int First, int Last, Verdict Verdict, int Lines, int Outcomes)
{
    public string Place => First == Last ? $"{Path}:{First}" : $"{Path}:{First}-{Last}";

    public string Text =>
        Lines > 0
            ? Verdict.Reason
            : $"{Platform.Plural.Of(Outcomes, "branch")} {(Verdict.Rule == Marker.Rule ? "marked on" : "to")} line {Verdict.Line}: {Verdict.Reason}";

    public static IEnumerable<Removal> In(PrunedFile file)
    {
        for (var index = 0; index < file.Lines.Count; index++)
        {
            var (start, first) = (index, file.Lines[index]);
            var outcomes = first.RemovedOutcomes.ToList();
            while (
                first.Verdict is not null
                && index + 1 < file.Lines.Count
                && file.Lines[index + 1].Verdict == first.Verdict
            )
                outcomes.AddRange(file.Lines[++index].RemovedOutcomes);

            if (first.Verdict is { } verdict)
                yield return new Removal(
                    file.Path,
                    first.Number,
                    file.Lines[index].Number,
                    verdict,
                    index - start + 1,
                    0
                );
            foreach (var (cause, count) in outcomes.CountBy(removed => removed))
                yield return new Removal(file.Path, first.Number, file.Lines[index].Number, cause, 0, count);
        }
    }
}

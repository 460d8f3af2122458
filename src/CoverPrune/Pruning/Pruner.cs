using CoverPrune.Model;

namespace CoverPrune.Pruning;

/// <summary>The one place where verdicts become removed lines and outcomes. Whatever ran stays.</summary>
internal static class Pruner
{
    public static IReadOnlyList<PrunedFile> Prune(IReadOnlyDictionary<string, FileCoverage> files, bool countsHits) =>
        [
            .. files
                .OrderBy(file => file.Key, StringComparer.Ordinal)
                .Select(file => new PrunedFile(file.Key, Prune(file.Value, countsHits), file.Value)),
        ];

    private static List<PrunedLine> Prune(FileCoverage file, bool countsHits)
    {
        var lines = new List<PrunedLine>(file.Lines.Count);
        foreach (var (number, line) in file.Lines)
        {
            var removed = line.RemovableOutcomes;
            var left = (line.CountedBranches?.Tally ?? default) + new Tally(0, -removed.Length);
            lines.Add(
                new PrunedLine(
                    number,
                    line.Owner,
                    countsHits ? line.Hits : Math.Min(line.Hits, 1),
                    line.Hits == 0 ? line.Verdict : null,
                    left,
                    removed
                )
            );
        }
        lines.Sort((first, second) => first.Number.CompareTo(second.Number));
        for (var index = 0; index < lines.Count; index++)
        {
            if (lines[index] is { Verdict: not null, Branches.Total: > 0 })
                MoveOutcomes(lines, index);
        }
        return lines;
    }

    // In Release a switch has no line of its own, and coverlet books its outcomes on a neighbour. If that line
    // goes, they move to the nearest line of the method that stays; if there is none, the line stays for them.
    private static void MoveOutcomes(List<PrunedLine> lines, int index)
    {
        var pruned = lines[index];
        var nearestFirst = Enumerable
            .Range(index + 1, lines.Count - index - 1)
            .Concat(Enumerable.Range(0, index).Reverse());
        var host = nearestFirst.FirstOrDefault(
            other =>
                lines[other].Owner == pruned.Owner
                && lines[other].Verdict is null
                && (lines[other].Hits > 0 || pruned.Branches.Covered == 0),
            index
        );
        lines[index] = pruned with { Branches = default };
        lines[host] = lines[host] with { Verdict = null, Branches = lines[host].Branches + pruned.Branches };
    }
}

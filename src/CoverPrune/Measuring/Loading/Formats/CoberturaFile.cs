using System.Runtime.InteropServices;
using CoverPrune.Model;

namespace CoverPrune.Measuring.Loading.Formats;

/// <summary>
/// Collects one source file's lines from a report. Writers list a line under its method, under its class, or both, and
/// ReportGenerator repeats a line's branches under each method that shares it. Each is counted once.
/// </summary>
/// <remarks>
/// Lines wait as plain values and become objects only when the file is asked for, just before its merge. Most of
/// those objects then die young, which spares the garbage collector half the time of reading.
/// </remarks>
internal sealed class CoberturaFile
{
    private readonly Dictionary<int, Line> settled = [];
    private readonly Dictionary<int, Tally> classBranches = [];
    private readonly Dictionary<int, OutcomeCount[]> methodBranches = [];
    private readonly List<(Member Type, Member Owner, int FirstLine)> owners = [];
    private List<(long Hits, int Number, int Covered, int Total)> waiting = [];
    private Member? currentType;
    private int repeated;

    /// <param name="type">One object for each class element.</param>
    /// <param name="owner">The type, or a method of it.</param>
    /// <param name="number">The line.</param>
    /// <param name="hits">How often it ran.</param>
    /// <param name="branches">Its outcomes.</param>
    public void Add(Member type, Member owner, int number, long hits, Tally branches)
    {
        if (owners.Count == 0 || !ReferenceEquals(owners[^1].Type, type))
            repeated = waiting.Count;
        // Most lines under a class repeat those of its methods, in order, and add nothing.
        if (
            ReferenceEquals(owner, type)
            && repeated < waiting.Count
            && waiting[repeated].Number == number
            && waiting[repeated++].Hits == hits
            && branches.Total == 0
        )
            return;
        if (owners.Count == 0 || !ReferenceEquals(owners[^1].Owner, owner))
            owners.Add((type, owner, waiting.Count));
        waiting.Add((hits, number, (int)branches.Covered, (int)branches.Total));
    }

    /// <summary>Takes in the waiting lines, so that repeated ones need no more memory.</summary>
    public void Settle()
    {
        settled.EnsureCapacity(waiting.Count);
        for (var index = 0; index < owners.Count; index++)
        {
            var (type, owner, first) = owners[index];
            if (!ReferenceEquals(type, currentType))
                CloseClass(next: type);
            var end = index + 1 < owners.Count ? owners[index + 1].FirstLine : waiting.Count;
            Settle(owner, CollectionsMarshal.AsSpan(waiting)[first..end]);
        }
        owners.Clear();
        waiting = [];
    }

    public FileCoverage Finish()
    {
        Settle();
        CloseClass(next: null);
        return new FileCoverage(settled);
    }

    private void Settle(Member owner, ReadOnlySpan<(long Hits, int Number, int Covered, int Total)> lines)
    {
        string? key = null;
        foreach (var (hits, number, covered, total) in lines)
        {
            ref var line = ref CollectionsMarshal.GetValueRefOrAddDefault(settled, number, out _);
            line = line is null
                ? new Line(owner, hits)
                : line with
                {
                    Hits = Math.Max(line.Hits, hits),
                    Owner = Member.First(line.Owner, owner),
                };
            if (total == 0)
                continue;
            if (ReferenceEquals(owner, currentType))
                CollectionsMarshal.GetValueRefOrAddDefault(classBranches, number, out _) += new Tally(covered, total);
            else
                methodBranches[number] = With(
                    methodBranches.GetValueOrDefault(number, []),
                    new OutcomeCount(key ??= Key(owner), null, covered, total)
                );
        }
    }

    private void CloseClass(Member? next)
    {
        foreach (var (number, branches) in classBranches)
        {
            if (!methodBranches.TryGetValue(number, out var parts) || OutcomeCount.Sum(parts).Total > branches.Total)
                methodBranches[number] =
                [
                    new OutcomeCount(
                        Key(currentType!),
                        null,
                        int.CreateSaturating(branches.Covered),
                        int.CreateSaturating(branches.Total)
                    ),
                ];
        }
        foreach (var (number, parts) in methodBranches)
        {
            var line = settled[number];
            settled[number] = line with
            {
                Branches =
                [
                    new LineOutcomes(line.Branches is [var earlier] ? earlier.Parts.Aggregate(parts, With) : parts),
                ],
            };
        }
        classBranches.Clear();
        methodBranches.Clear();
        currentType = next;
    }

    private static string Key(Member owner) => string.Concat(owner.Class, "::", owner.Method);

    private static OutcomeCount[] With(OutcomeCount[] parts, OutcomeCount added) =>
        parts.Length == 0
            ? [added]
            :
            [
                .. parts
                    .Append(added)
                    .GroupBy(part => part.Group, (_, same) => same.Aggregate((first, second) => first.Merge(second)))
                    .OrderBy(part => part.Group, StringComparer.Ordinal),
            ];
}

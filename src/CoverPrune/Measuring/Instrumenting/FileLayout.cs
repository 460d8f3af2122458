using System.Reflection.Metadata;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>Collects the probes of one source file, and works out which lines each of them stands for.</summary>
internal sealed class FileLayout(string path)
{
    private readonly Dictionary<int, LineProbes> lines = [];
    private readonly List<(int First, int Last, int Slot)> points = [];
    private readonly List<(int Line, OutcomeProbes Probes)> outcomes = [];
    private readonly List<(int Line, OutcomeProbes Probes)> entries = [];

    public void AddPoint(SequencePoint point, int owner, int slot)
    {
        points.Add((point.StartLine, point.EndLine, slot));
        for (var number = point.StartLine; number <= point.EndLine; number++)
            lines.TryAdd(number, new LineProbes(number, owner, [], []));
        lines[point.StartLine].Columns[slot] = point.StartColumn;
    }

    public void AddOutcome(int line, OutcomeProbes probes) => outcomes.Add((line, probes));

    /// <summary>It is an outcome only if every one of its lines also counts as run when other code does.</summary>
    public void AddEntry(int line, OutcomeProbes probes) => entries.Add((line, probes));

    public FileProbes Finish()
    {
        points.Sort();
        var linesOf = points.Index().ToDictionary(point => point.Item.Slot, point => LinesOf(point.Index));
        foreach (var (slot, own) in linesOf)
            own.ForEach(line => line.Slots.Add(slot));
        foreach (var line in lines.Values.Where(line => line.Slots.Count < 2))
            line.Columns.Clear();

        var hidden = entries.Where(entry =>
            entry.Probes.Slots.ToHashSet() is var slots
            && !slots.Any(slot => linesOf[slot].Exists(line => slots.IsSupersetOf(line.Slots)))
        );
        // An outcome on a line that does not count is in code that coverlet left out.
        foreach (
            var (line, probes) in outcomes
                .Concat(hidden)
                .OrderBy(outcome => outcome.Probes.Decision, StringComparer.Ordinal)
        )
            lines.GetValueOrDefault(line)?.Outcomes.Add(probes);
        return new FileProbes(path, [.. lines.Values]);
    }

    // As in coverlet, a statement does not speak for the lines of one that lies wholly within it, such as a lambda's.
    private List<LineProbes> LinesOf(int index)
    {
        var (first, last, _) = points[index];
        var nested = new HashSet<int>();
        for (var next = index + 1; next < points.Count && points[next].First < last; next++)
        {
            if (points[next] is var inner && inner.First > first && inner.Last < last)
                nested.UnionWith(Enumerable.Range(inner.First, inner.Last - inner.First + 1));
        }
        return
        [
            .. Enumerable
                .Range(first, last - first + 1)
                .Where(number => !nested.Contains(number))
                .Select(number => lines[number]),
        ];
    }
}

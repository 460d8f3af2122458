using System.Buffers.Binary;
using System.Text.Json.Serialization;
using CoverPrune.Model;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>An outcome, which was taken if any of its slots is set.</summary>
internal sealed record OutcomeProbes(string Decision, Jump Jump, int[] Slots);

/// <summary>A line, whose hits are the sum of its slots. <c>Owner</c> is an index into the map's members.</summary>
internal sealed record LineProbes(int Number, int Owner, List<int> Slots, List<OutcomeProbes> Outcomes)
{
    /// <summary>The column of each statement that starts on it, by its slot.</summary>
    public Dictionary<int, int> Columns { get; init; } = [];
}

/// <summary><c>Path</c> is as the PDB spells it.</summary>
internal sealed record FileProbes(string Path, List<LineProbes> Lines);

/// <summary><c>Document</c> is an index into the PDB's.</summary>
internal sealed record DroppedLine(int Document, int Line);

/// <summary>What each slot in an instrumented assembly's file of hits stands for.</summary>
internal sealed record ProbeMap(int Slots, int SlotSize, List<Member> Members, List<FileProbes> Files)
{
    /// <summary>The lines that someone wrote, and that a filter for the compiler's own code drops.</summary>
    public List<DroppedLine> Dropped { get; init; } = [];

    /// <summary>The slots that no probe writes, each with the one that stands for it.</summary>
    public Dictionary<int, int> Shared { get; init; } = [];

    public Report Read(byte[] hits)
    {
        var report = new Report();
        foreach (var file in Files)
            report.Add(new ReportedFile(Members[0].Assembly, file.Path), () => Read(file, hits));
        return report;
    }

    private FileCoverage Read(FileProbes probes, byte[] hits)
    {
        var lines = new Dictionary<int, Line>();
        foreach (var line in probes.Lines)
        {
            var (number, owner, slots, outcomes) = line;
            var parts = outcomes.Select(outcome => new OutcomeCount(
                outcome.Decision,
                outcome.Jump,
                outcome.Slots.Any(slot => Hits(slot) > 0) ? 1 : 0,
                1
            ));
            lines[number] = new Line(Members[owner], slots.Sum(Hits))
            {
                IsProbed = true,
                Unrun =
                    line.Columns.Count == 0
                        ? []
                        :
                        [
                            .. line
                                .Columns.GroupBy(start => start.Value, start => Hits(start.Key))
                                .Where(same => same.Sum() == 0)
                                .Select(same => same.Key)
                                .Order(),
                        ],
                Branches = outcomes.Count > 0 ? [new LineOutcomes([.. parts])] : [],
            };
        }
        return new FileCoverage(lines);

        long Hits(int slot) => Written(Shared.GetValueOrDefault(slot, slot));

        long Written(int slot) =>
            SlotSize == 1 ? hits[slot] : BinaryPrimitives.ReadInt64LittleEndian(hits.AsSpan(slot * SlotSize));
    }
}

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(ProbeMap))]
internal sealed partial class ProbeMapContext : JsonSerializerContext;

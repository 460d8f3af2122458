using System.Buffers.Binary;
using System.Text.Json.Serialization;
using CoverPrune.Measuring.Instrumenting.Tracking;
using CoverPrune.Model;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>What probes record.</summary>
internal enum ProbeKind
{
    Marks,
    Counts,
    MarksOfEachTest,
}

/// <summary>The slot of each of a method's statements, and the slots of each outcome, which was taken if any is set.</summary>
internal sealed record MethodSlots(MeasuredMethod Method, int[] Statements, int[][] Outcomes)
{
    /// <param name="standIns">The slots that no probe writes, each with the one that stands for it.</param>
    public MethodSlots With(IReadOnlyDictionary<int, int> standIns)
    {
        return new MethodSlots(Method, Written(Statements), Array.ConvertAll(Outcomes, Written));

        int[] Written(int[] slots) => Array.ConvertAll(slots, slot => standIns.GetValueOrDefault(slot, slot));
    }
}

/// <summary><c>Document</c> is an index into the PDB's.</summary>
internal sealed record DroppedLine(int Document, int Line);

/// <summary>What each slot in an instrumented assembly's file of hits stands for.</summary>
internal sealed record ProbeMap(int Slots, int SlotSize, List<MethodSlots> Methods)
{
    /// <summary>The lines that someone wrote, and that a filter drops for a mark which they did not write.</summary>
    public List<DroppedLine> Dropped { get; init; } = [];

    /// <summary>Null unless its probes record for each test.</summary>
    public AssemblyOutline? Outline { get; init; }

    public IEnumerable<MethodCoverage> Read(byte[] hits)
    {
        return Methods.Select(slots => new MethodCoverage(
            slots.Method,
            Array.ConvertAll(slots.Statements, Hits),
            Array.ConvertAll(slots.Outcomes, own => own.Any(slot => Hits(slot) > 0))
        ));

        long Hits(int slot) =>
            SlotSize == 1 ? hits[slot] : BinaryPrimitives.ReadInt64LittleEndian(hits.AsSpan(slot * SlotSize));
    }
}

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata, IgnoreReadOnlyProperties = true)]
[JsonSerializable(typeof(ProbeMap))]
internal sealed partial class ProbeMapContext : JsonSerializerContext;

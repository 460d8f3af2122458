using System.Text.Json.Serialization;
using CoverPrune.Model;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>One way out of the jump at this offset.</summary>
internal sealed record PlannedEdge(int Jump, int Path);

/// <summary>An outcome with its edges. Entered code has none, and needs no probe beyond those of its statements.</summary>
internal sealed record PlannedOutcome(MeasuredOutcome Outcome, PlannedEdge[] Edges, bool CountsPassing);

/// <summary>The edge goes through the jump at this offset without leaving it anything to decide.</summary>
internal sealed record PlannedBypass(PlannedEdge Edge, int Jump);

/// <summary>The outcomes of the part of a method that comes from one source file. It names IL by offsets, and so can be stored.</summary>
internal sealed record ProbePlan(PlannedOutcome[] Outcomes, PlannedBypass[] Bypasses);

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata, IgnoreReadOnlyProperties = true)]
[JsonSerializable(typeof(Dictionary<string, ProbePlan[]>), TypeInfoPropertyName = "Files")]
internal sealed partial class ProbePlanContext : JsonSerializerContext;

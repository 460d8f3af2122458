using CoverPrune.Code.Binaries;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>What the probes of one build have recorded.</summary>
internal sealed record AssemblyHits(MeasuredBuild Build, ProbeMap Map, byte[] Hits)
{
    public bool Ran { get; } = Hits.AsSpan().ContainsAnyExcept((byte)0);

    public bool IsReported => Map.Slots > 0 && (Ran || Build.IsBesideTests);
}

/// <summary>Why an assembly cannot be measured. <c>SpareBuild</c> is its id if it lies beside no tests.</summary>
internal sealed record NotInstrumented(string Assembly, Guid? SpareBuild, string Cause)
{
    public static NotInstrumented Of(MeasuredBuild build, string cause) =>
        new(build.Binary.Name, build.IsBesideTests ? null : build.Binary.Id, cause);
}

/// <summary>What became of the assemblies in a test run.</summary>
/// <param name="Instrumented">With their hits.</param>
/// <param name="Failures">Those that could not be instrumented.</param>
/// <param name="Filtered">Those beside tests whose filters for coverlet leave them out whole.</param>
internal sealed record AssemblyResults(
    IReadOnlyList<AssemblyHits> Instrumented,
    IReadOnlyList<NotInstrumented> Failures,
    IReadOnlyList<Binary> Filtered
)
{
    public IEnumerable<AssemblyHits> Reported => Instrumented.Where(assembly => assembly.IsReported);

    /// <summary>The builds of which all that counts is in the reports.</summary>
    public IReadOnlyList<Binary> Seen { get; } =
    [
        .. Instrumented
            .Where(item => item.IsReported || item.Map.Slots == 0)
            .Select(item => item.Build.Binary)
            .Concat(Filtered)
            .DistinctBy(binary => binary.Id),
    ];

    public static AssemblyResults Joined(IReadOnlyList<AssemblyResults> parts) =>
        new(
            [.. parts.SelectMany(part => part.Instrumented)],
            [.. parts.SelectMany(part => part.Failures)],
            [.. parts.SelectMany(part => part.Filtered)]
        );

    public IEnumerable<(string Path, int Line)> DroppedFrom(Build build) =>
        Instrumented
            .Where(item => item.Build.Binary.Id == build.Binary.Id)
            .SelectMany(item => item.Map.Dropped)
            .Select(dropped => (build.PathOf(build.Symbols.Documents[dropped.Document]) ?? "", dropped.Line));
}

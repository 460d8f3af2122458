using CoverPrune.Code.Binaries;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>What became of the assemblies in a test run.</summary>
/// <param name="assemblies">Those that were instrumented.</param>
/// <param name="failures">Those that could not be.</param>
/// <param name="filtered">Those beside tests whose filters for coverlet leave them out whole.</param>
internal sealed class AssemblyResults(
    IReadOnlyList<AssemblyHits> assemblies,
    IReadOnlyList<NotInstrumented> failures,
    IReadOnlyList<Binary> filtered
)
{
    public IReadOnlyList<AssemblyHits> Assemblies { get; } = assemblies;

    public IEnumerable<AssemblyHits> Reported => Assemblies.Where(assembly => assembly.IsReported);

    public IReadOnlyList<NotInstrumented> Failures => failures;

    /// <summary>The builds of which all that counts is in the reports.</summary>
    public IReadOnlyList<Binary> Seen { get; } =
    [
        .. assemblies
            .Where(item => item.IsReported || item.Map.Slots == 0)
            .Select(item => item.Build.Binary)
            .Concat(filtered)
            .DistinctBy(binary => binary.Id),
    ];

    public IEnumerable<(string Path, int Line)> DroppedFrom(Build build) =>
        Assemblies
            .Where(item => item.Build.Binary.Id == build.Binary.Id)
            .SelectMany(item => item.Map.Dropped)
            .Select(dropped => (build.PathOf(build.Symbols.Documents[dropped.Document]) ?? "", dropped.Line));
}

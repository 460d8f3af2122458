using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Instrumenting;

namespace CoverPrune.Measuring.Running;

/// <summary>The builds of the assemblies that are in the reports, made from these <c>Copies</c> of them.</summary>
internal sealed record ReportedBuilds(BuildIndex Index, List<(string Path, Binary Binary)> Copies)
{
    /// <param name="assemblies">With their hits so far.</param>
    /// <param name="locator">Finds their sources.</param>
    /// <param name="prepared">Is used again, with all that was worked out in it, unless the tests have loaded other builds.</param>
    public static ReportedBuilds Of(AssemblyResults assemblies, SourceLocator locator, ReportedBuilds? prepared = null)
    {
        var copies = assemblies
            .Reported.SelectMany(item => item.Build.Copies, (item, copy) => (copy.Path, item.Build.Binary))
            .ToList();
        return prepared?.Copies.SequenceEqual(copies) == true
            ? prepared
            : new ReportedBuilds(new BuildIndex(locator, copies), copies);
    }
}

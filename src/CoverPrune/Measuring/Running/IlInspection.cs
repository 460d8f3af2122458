using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using CoverPrune.Measuring.Projects;

namespace CoverPrune.Measuring.Running;

/// <summary>Tests that read the IL of the code under test see our probes, and may fail for that alone.</summary>
internal static class IlInspection
{
    private static readonly string[] Libraries =
    [
        "Mono.Cecil",
        "NetArchTest",
        "ArchUnitNET",
        "TngTech.ArchUnitNET",
        "dnlib",
        "AsmResolver",
        "ICSharpCode.Decompiler",
        "ILVerif",
    ];
    private static readonly string[] Members = ["GetMethodBody", "GetILAsByteArray"];

    /// <summary>Null unless the test assembly uses a means to read IL.</summary>
    public static string? HintFor(Project test)
    {
        using var file = new PEReader(File.OpenRead(test.Output));
        var metadata = file.GetMetadataReader();
        var means = metadata
            .AssemblyReferences.Select(reference => metadata.GetString(metadata.GetAssemblyReference(reference).Name))
            .Where(name => Libraries.Any(library => name.StartsWith(library, StringComparison.Ordinal)))
            .Concat(
                metadata
                    .MemberReferences.Select(member => metadata.GetString(metadata.GetMemberReference(member).Name))
                    .Where(Members.Contains)
            )
            .FirstOrDefault();
        return means is null
            ? null
            : $"{test.Title} inspects IL with {means}, and instrumenting changes that IL. If the failed tests pass under dotnet test, run them there and leave them out here, as in: coverprune -- --filter \"FullyQualifiedName!~Architecture\"";
    }
}

using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace CoverPrune.Code.Binaries;

/// <summary>Which build an assembly is, and whose probes it holds. Instrumenting leaves the <c>Id</c> as it is.</summary>
internal sealed record Stamp(Guid Id, bool HasOurProbes, bool HasCoverletsProbes)
{
    public bool HasProbes => HasOurProbes || HasCoverletsProbes;

    public static Stamp Of(MetadataReader metadata) =>
        new(
            metadata.GetGuid(metadata.GetModuleDefinition().Mvid),
            metadata
                .GetTypeDefinition(metadata.TypeDefinitions.First())
                .GetFields()
                .Any(field =>
                    metadata.StringComparer.Equals(metadata.GetFieldDefinition(field).Name, Binary.HitsField)
                ),
            metadata.TypeDefinitions.Any(type =>
                metadata.StringComparer.Equals(metadata.GetTypeDefinition(type).Namespace, Binary.TrackerNamespace)
            )
        );

    /// <summary>Null if the file is no assembly. One that cannot be opened is an error.</summary>
    public static Stamp? Of(string path) =>
        Of(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));

    /// <summary>Closes the stream.</summary>
    public static Stamp? Of(Stream image)
    {
        using (image)
        {
            try
            {
                // Read and not mapped, since a build may cut the file short meanwhile.
                using var pe = new PEReader(image, PEStreamOptions.PrefetchMetadata);
                return Of(pe.GetMetadataReader());
            }
            catch (Exception error) when (error is BadImageFormatException or InvalidOperationException)
            {
                return null;
            }
        }
    }
}

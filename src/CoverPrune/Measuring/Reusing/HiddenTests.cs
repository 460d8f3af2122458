using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using CoverPrune.Code.Binaries;

namespace CoverPrune.Measuring.Reusing;

/// <summary>
/// Keeps tests from running by taking their attributes away, in the instrumented copy of their assembly. Unlike a filter,
/// that needs no name that a runner would agree with, has no limit in size, goes together with the user's own filter, and
/// does not start explicit tests. A test that is not known here just runs.
/// </summary>
internal static class HiddenTests
{
    // The tables whose rows can have attributes. The first column is wide if one of them is long.
    private static readonly TableIndex[] Owners =
    [
        TableIndex.MethodDef,
        TableIndex.Field,
        TableIndex.TypeRef,
        TableIndex.TypeDef,
        TableIndex.Param,
        TableIndex.InterfaceImpl,
        TableIndex.MemberRef,
        TableIndex.DeclSecurity,
        TableIndex.Property,
        TableIndex.Event,
        TableIndex.StandAloneSig,
        TableIndex.ModuleRef,
        TableIndex.TypeSpec,
        TableIndex.AssemblyRef,
        TableIndex.File,
        TableIndex.ExportedType,
        TableIndex.ManifestResource,
        TableIndex.GenericParam,
        TableIndex.GenericParamConstraint,
        TableIndex.MethodSpec,
    ];

    /// <summary>Each attribute of these methods becomes a copy of one that the compiler puts on every assembly, and no runner reads.</summary>
    public static byte[] In(byte[] image, IEnumerable<int> tokens)
    {
        using var pe = new PEReader(new MemoryStream(image));
        var metadata = pe.GetMetadataReader();
        var (table, size) = (
            pe.PEHeaders.MetadataStartOffset + metadata.GetTableMetadataOffset(TableIndex.CustomAttribute),
            metadata.GetTableRowSize(TableIndex.CustomAttribute)
        );
        var owner = Owners.Any(index => metadata.GetTableRowCount(index) >= 1 << 11) ? 4 : 2;
        byte[] copy = [.. image];
        foreach (
            var harmless in metadata
                .GetAssemblyDefinition()
                .GetCustomAttributes()
                .Where(attribute => Attributes.NameOf(metadata, attribute) == "CompilationRelaxationsAttribute")
                .Take(1)
        )
        {
            foreach (
                var attribute in tokens.SelectMany(token =>
                    metadata.GetCustomAttributes(MetadataTokens.EntityHandle(token))
                )
            )
                image.AsSpan(Behind(harmless), size - owner).CopyTo(copy.AsSpan(Behind(attribute)));
        }
        return copy;

        int Behind(CustomAttributeHandle attribute) =>
            table + (MetadataTokens.GetRowNumber(attribute) - 1) * size + owner;
    }
}

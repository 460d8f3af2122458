using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace CoverPrune.Code.Binaries;

/// <summary>
/// What an assembly is, whichever commit it was built at. The SDK writes the commit's hash into each assembly's version
/// and into its PDB, and that changes its id too. So builds of the same sources at two commits differ in just those.
/// </summary>
internal static partial class Essence
{
    /// <summary>Empty if the assembly's informational version has none.</summary>
    public static string CommitOf(MetadataReader metadata) =>
        metadata
            .GetAssemblyDefinition()
            .GetCustomAttributes()
            .Where(attribute => Attributes.NameOf(metadata, attribute) == nameof(AssemblyInformationalVersionAttribute))
            .Select(attribute =>
                Commit()
                    .Match(
                        Encoding.Latin1.GetString(metadata.GetBlobBytes(metadata.GetCustomAttribute(attribute).Value))
                    )
                    .Value
            )
            .FirstOrDefault("");

    /// <summary>Null unless the file is laid out as the compilers of C# and Visual Basic lay it out.</summary>
    public static string? Of(byte[] image, Symbols symbols, Guid id, string commit)
    {
        using var pe = new PEReader(new MemoryStream(image));
        var (headers, metadata) = (pe.PEHeaders, pe.GetMetadataReader());
        // The data of these fields lies behind the PDB, if that is embedded, and the compiler names each by its checksum.
        var data = metadata
            .FieldDefinitions.Select(metadata.GetFieldDefinition)
            .Where(field => field.GetRelativeVirtualAddress() != 0);
        if (
            !symbols.Options.ContainsKey("language")
            || headers.CorHeaderStartOffset > headers.MetadataStartOffset
            || data.Any(field => metadata.GetString(field.Name).Length < 40)
        )
            return null;

        var masked = Restamped(image, (id, commit), (Guid.Empty, new string('0', commit.Length)));
        masked
            .AsSpan(
                headers.MetadataStartOffset + metadata.GetTableMetadataOffset(TableIndex.FieldRva),
                metadata.GetTableRowCount(TableIndex.FieldRva) * metadata.GetTableRowSize(TableIndex.FieldRva)
            )
            .Clear();
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(
            masked.AsSpan(headers.CorHeaderStartOffset..(headers.MetadataStartOffset + headers.MetadataSize))
        );
        foreach (
            var resources in new[] { headers.CorHeader!.ResourcesDirectory, headers.PEHeader!.ResourceTableDirectory }
        )
            hash.AppendData(
                headers.TryGetDirectoryOffset(resources, out var start) ? masked.AsSpan(start, resources.Size) : []
            );
        string[] inputs =
        [
            $"{headers.CoffHeader.Machine}",
            .. symbols.Options.Select(option => $"{option}"),
            .. symbols.References().Select(reference => $"{reference.Name} {string.Join(',', reference.Aliases)}"),
            // The file with the version is the one source that holds the commit.
            .. symbols.Documents.Select(document =>
                document.Name.Contains(".AssemblyInfo.", StringComparison.Ordinal) && !symbols.MethodsIn(document).Any()
                    ? document.Name
                    : $"{document.Name} {Convert.ToHexString(document.Hash)}"
            ),
        ];
        hash.AppendData(Encoding.UTF8.GetBytes(string.Join('\0', inputs)));
        return Convert.ToHexString(hash.GetHashAndReset());
    }

    /// <summary>A copy of an image, with the id and the commit of another build of the same essence.</summary>
    public static byte[] Restamped(byte[] image, (Guid Id, string Commit) from, (Guid Id, string Commit) to)
    {
        byte[] copy = [.. image];
        Replace(copy, from.Id.ToByteArray(), to.Id.ToByteArray());
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode })
            Replace(copy, encoding.GetBytes(from.Commit), encoding.GetBytes(to.Commit));
        return copy;
    }

    private static void Replace(Span<byte> bytes, byte[] old, byte[] replacement)
    {
        for (; old.Length > 0 && bytes.IndexOf(old) is >= 0 and var at; bytes = bytes[(at + old.Length)..])
            replacement.CopyTo(bytes[at..]);
    }

    [GeneratedRegex("[0-9a-f]{40,64}")]
    private static partial Regex Commit();
}

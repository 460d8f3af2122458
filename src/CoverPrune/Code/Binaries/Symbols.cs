using System.IO.Compression;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Security.Cryptography;
using System.Text;
using CoverPrune.Platform;

namespace CoverPrune.Code.Binaries;

/// <summary>A source file as the compiler recorded it.</summary>
internal sealed record Document(DocumentHandle Handle, string Name, HashAlgorithmName Algorithm, byte[] Hash);

/// <summary>A method's sequence points, in IL order, and the names of its locals by their slots, such as <c>V_0</c>.</summary>
internal sealed record MethodPoints(
    int Token,
    SequencePoint[] Points,
    bool IsOptimized,
    Lazy<Dictionary<string, string>> Locals
);

/// <summary>A portable PDB: the sources, the compiler's options and references, and where each statement's IL starts.</summary>
internal sealed class Symbols
{
    private static readonly Guid OptionsKind = new("b5feec05-8cd0-4a83-96da-466284bb4bd8");
    private static readonly Guid ReferencesKind = new("7e4d4708-096e-4c5c-aeda-cb10ba6a740d");
    private static readonly Guid EmbeddedSourceKind = new("0e8a571b-6926-466e-b4ad-8ab04611f5fe");

    // The provider owns the memory that its reader points into.
    private readonly MetadataReaderProvider provider;
    private readonly Lazy<ILookup<DocumentHandle, MethodPoints>> methods;

    private Symbols(MetadataReaderProvider provider)
    {
        this.provider = provider;
        methods = new(ReadMethods);
        Documents = [.. Pdb.Documents.Select(ReadDocument)];
        Options = Encoding
            .UTF8.GetString(Blob(EntityHandle.ModuleDefinition, OptionsKind))
            .Split('\0')
            .Chunk(2)
            .Where(pair => pair.Length == 2)
            .ToDictionary(pair => pair[0], pair => pair[1]);
    }

    public IReadOnlyList<Document> Documents { get; }

    /// <summary>Empty if the compiler was too old to record them.</summary>
    public IReadOnlyDictionary<string, string> Options { get; }

    public bool IsOptimized =>
        Options.GetValueOrDefault("optimization", "debug").StartsWith("release", StringComparison.Ordinal);

    private MetadataReader Pdb => provider.GetMetadataReader();

    /// <summary>Null if there is no PDB, or a damaged one.</summary>
    public static Symbols? Read(PEReader pe, string path)
    {
        try
        {
            return pe.TryOpenAssociatedPortablePdb(
                path,
                pdb => File.Exists(pdb) ? new MemoryStream(File.ReadAllBytes(pdb)) : null,
                out var provider,
                out _
            )
                ? new Symbols(provider!)
                : null;
        }
        catch (BadImageFormatException)
        {
            return null;
        }
    }

    public IEnumerable<MethodPoints> MethodsIn(Document document) => methods.Value[document.Handle];

    public Document DocumentAt(DocumentHandle handle) => Documents[MetadataTokens.GetRowNumber(handle) - 1];

    public MethodPoints MethodAt(int token)
    {
        var handle = (MethodDefinitionHandle)MetadataTokens.EntityHandle(token);
        return new MethodPoints(
            token,
            [.. Pdb.GetMethodDebugInformation(handle).GetSequencePoints()],
            IsOptimized,
            new(() => LocalsOf(handle))
        );
    }

    public HashSet<int> LinesIn(Document document) =>
        [
            .. MethodsIn(document)
                .SelectMany(method => method.Points)
                .Where(point => !point.IsHidden && point.Document == document.Handle)
                .SelectMany(point => Enumerable.Range(point.StartLine, point.EndLine - point.StartLine + 1)),
        ];

    /// <summary>The file name of each reference, and its extern aliases.</summary>
    public IEnumerable<(string Name, string[] Aliases)> References()
    {
        const int KindTimestampSizeAndId = 1 + 4 + 4 + 16;
        var blob = Blob(EntityHandle.ModuleDefinition, ReferencesKind);
        for (var at = 0; at < blob.Length; at += KindTimestampSizeAndId)
            yield return (
                ReadText(blob, ref at),
                ReadText(blob, ref at).Split(',', StringSplitOptions.RemoveEmptyEntries)
            );
    }

    /// <summary>The text of a generated source, which only the PDB holds.</summary>
    public string? EmbeddedText(Document document)
    {
        var blob = Blob(document.Handle, EmbeddedSourceKind);
        if (blob.Length < 4)
            return null;
        Stream content = new MemoryStream(blob, 4, blob.Length - 4);
        using var text =
            BitConverter.ToInt32(blob) == 0 ? content : new DeflateStream(content, CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        text.CopyTo(bytes);
        return TextEncoding.Decode(bytes.ToArray());
    }

    private static string ReadText(byte[] blob, ref int at)
    {
        var start = at;
        at = Array.IndexOf(blob, (byte)0, at) + 1;
        return Encoding.UTF8.GetString(blob, start, at - 1 - start);
    }

    private Document ReadDocument(DocumentHandle handle)
    {
        var document = Pdb.GetDocument(handle);
        var hash = Pdb.GetBlobBytes(document.Hash);
        var algorithm = new HashAlgorithmName(hash.Length is 32 or 48 or 64 ? $"SHA{hash.Length * 8}" : "SHA1");
        return new Document(handle, Pdb.GetString(document.Name), algorithm, hash);
    }

    private ILookup<DocumentHandle, MethodPoints> ReadMethods() =>
        Pdb
            .MethodDebugInformation.Select(handle => MethodAt(MetadataTokens.GetToken(handle.ToDefinitionHandle())))
            .SelectMany(
                method => method.Points.Where(point => !point.IsHidden).Select(point => point.Document).Distinct(),
                (method, document) => (method, document)
            )
            .ToLookup(item => item.document, item => item.method);

    private Dictionary<string, string> LocalsOf(MethodDefinitionHandle method) =>
        Pdb.GetLocalScopes(method)
            .SelectMany(scope => Pdb.GetLocalScope(scope).GetLocalVariables())
            .Select(Pdb.GetLocalVariable)
            .DistinctBy(local => local.Index)
            .ToDictionary(local => $"V_{local.Index}", local => Pdb.GetString(local.Name));

    private byte[] Blob(EntityHandle owner, Guid kind) =>
        Pdb.GetCustomDebugInformation(owner)
            .Select(Pdb.GetCustomDebugInformation)
            .Where(information => Pdb.GetGuid(information.Kind) == kind)
            .Select(information => Pdb.GetBlobBytes(information.Value))
            .FirstOrDefault([]);
}

using System.Collections.Concurrent;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using CoverPrune.Code.Sources;
using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Code.Binaries;

/// <summary>A built assembly, held in memory, so that it can be read while its file is instrumented.</summary>
internal sealed class Binary
{
    /// <summary>The field of <c>&lt;Module&gt;</c> through which an instrumented assembly records.</summary>
    public const string HitsField = "<CoverPrune>hits";

    /// <summary>Where coverlet puts its own recorder.</summary>
    public const string TrackerNamespace = "Coverlet.Core.Instrumentation.Tracker";

    private readonly byte[] image;
    private readonly Lazy<string> essence;
    private readonly Lock reading = new();
    private (Mono.Cecil.ModuleDefinition Module, MethodIds Ids)? code;

    private Binary(string path, byte[] image)
    {
        using var pe = new PEReader(new MemoryStream(image));
        var metadata = pe.GetMetadataReader();
        var assembly = metadata.GetAssemblyDefinition();
        (Location, Name) = (path, Path.GetFileNameWithoutExtension(path));
        var stamp = Stamp.Of(metadata);
        (Id, IsInstrumented) = (stamp.Id, stamp.HasProbes);
        PublicKey = metadata.GetBlobBytes(assembly.PublicKey);
        Checksum = Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(image));
        IsExcluded = assembly
            .GetCustomAttributes()
            .Any(attribute => Attributes.NameOf(metadata, attribute) == "ExcludeFromCodeCoverageAttribute");
        Symbols = Symbols.Read(pe, path);
        Commit = Binaries.Essence.CommitOf(metadata);
        essence = new(() => (Symbols is null ? null : Binaries.Essence.Of(image, Symbols, Id, Commit)) ?? Checksum);
        this.image = image;
    }

    /// <summary>The file that it was read from.</summary>
    public string Location { get; }

    public string Name { get; }

    /// <summary>The module version id: equal for copies of one build.</summary>
    public Guid Id { get; }

    /// <summary>Of the whole file. A weaver may change an assembly and leave its id.</summary>
    public string Checksum { get; }

    /// <summary>Like the checksum, but equal for builds that differ only in the commit that they were made at.</summary>
    public string Essence => essence.Value;

    /// <summary>The hash of that commit. Empty if the assembly does not tell.</summary>
    public string Commit { get; }

    public byte[] PublicKey { get; }

    public bool IsInstrumented { get; }

    /// <summary>The whole assembly is marked <c>[ExcludeFromCodeCoverage]</c>.</summary>
    public bool IsExcluded { get; }

    /// <summary>Null unless a portable PDB of this very build is embedded or lies beside it.</summary>
    public Symbols? Symbols { get; }

    /// <summary>A cache, so that a source which was parsed for instrumenting is not parsed again for judging.</summary>
    public ConcurrentDictionary<SourceFile, Lazy<ParsedSource>> Parsed { get; } = new();

    /// <summary>Null if the file is not there or is no assembly.</summary>
    public static Binary? Read(string path)
    {
        try
        {
            return new Binary(path, File.ReadAllBytes(path));
        }
        catch (Exception error)
            when (error is BadImageFormatException or InvalidOperationException || InputException.IsFileError(error))
        {
            return null;
        }
    }

    public Mono.Cecil.Cil.MethodBody BodyOf(int methodToken)
    {
        lock (reading)
            return MethodAt(methodToken).Body;
    }

    public MethodId IdOf(int methodToken)
    {
        lock (reading)
            return Code().Ids.Of(MethodAt(methodToken));
    }

    /// <summary>Reads and names all methods ahead of their use.</summary>
    public void ReadMethods()
    {
        lock (reading)
        {
            foreach (var method in Code().Module.GetTypes().SelectMany(type => type.Methods))
                Code().Ids.Of(method);
        }
    }

    /// <summary>Drops the methods that have been read.</summary>
    public void Release()
    {
        lock (reading)
            code = null;
    }

    private Mono.Cecil.MethodDefinition MethodAt(int token) =>
        (Mono.Cecil.MethodDefinition)Code().Module.LookupToken(token);

    private (Mono.Cecil.ModuleDefinition Module, MethodIds Ids) Code() =>
        code ??= (Mono.Cecil.ModuleDefinition.ReadModule(new MemoryStream(image)), new MethodIds());
}

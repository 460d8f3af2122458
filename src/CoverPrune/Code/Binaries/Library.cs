using System.Collections.Concurrent;
using System.Reflection.PortableExecutable;
using CoverPrune.Platform;
using Microsoft.CodeAnalysis;

namespace CoverPrune.Code.Binaries;

/// <summary>An assembly that sources are bound against.</summary>
internal sealed class Library
{
    private static readonly string RuntimeFolder = Path.GetDirectoryName(typeof(object).Assembly.Location)!;
    private static readonly Lazy<Dictionary<string, Library>> LazyRuntime = new(() =>
        Framework(Directory.EnumerateFiles(RuntimeFolder, "*.dll"))
    );
    private static readonly Lazy<Dictionary<string, string>> OtherFrameworkFiles = new(FindOtherFrameworks);
    private static readonly ConcurrentDictionary<string, Library?> OtherFrameworks = new();

    private readonly Lazy<List<string>> neverReturning;

    private Library(ModuleMetadata module)
    {
        var metadata = module.GetMetadataReader();
        Id = module.GetModuleVersionId();
        Reference = AssemblyMetadata.Create(module).GetReference();
        neverReturning = new(() => Attributes.MethodsThatDoNotReturn(metadata));
    }

    /// <summary>
    /// The runtime that this tool runs on, by file name. With its facades it stands in for any target framework,
    /// whose reference pack need not be on this machine.
    /// </summary>
    public static IReadOnlyDictionary<string, Library> Runtime => LazyRuntime.Value;

    /// <summary>The file names of ASP.NET Core and the desktop frameworks, where installed.</summary>
    public static IEnumerable<string> OtherFrameworkNames => OtherFrameworkFiles.Value.Keys;

    /// <summary>The module version id, which differs between any two builds.</summary>
    public Guid Id { get; }

    public PortableExecutableReference Reference { get; }

    /// <summary>The names of its methods marked <c>[DoesNotReturn]</c>.</summary>
    public IReadOnlyList<string> NeverReturning => neverReturning.Value;

    public static Library? InOtherFramework(string name) =>
        OtherFrameworkFiles.Value.TryGetValue(name, out var path) ? OtherFrameworks.GetOrAdd(path, Mapped) : null;

    /// <summary>Copies the metadata, and so leaves the user's file unlocked.</summary>
    public static Library? Read(Func<Stream> open) =>
        Try(() => ModuleMetadata.CreateFromStream(open(), PEStreamOptions.PrefetchMetadata));

    private static Library? Mapped(string path) => Try(() => ModuleMetadata.CreateFromFile(path));

    private static Library? Try(Func<ModuleMetadata> open)
    {
        try
        {
            return new Library(open());
        }
        catch (Exception error)
            when (error is BadImageFormatException or InvalidOperationException || InputException.IsFileError(error))
        {
            return null;
        }
    }

    private static Dictionary<string, Library> Framework(IEnumerable<string> files) =>
        files
            .Select(path => (Name: Path.GetFileName(path), Library: Mapped(path)))
            .Where(item => item.Library is not null)
            .ToDictionary(item => item.Name, item => item.Library!, StringComparer.OrdinalIgnoreCase);

    private static Dictionary<string, string> FindOtherFrameworks() =>
        Directory
            .EnumerateDirectories(Path.GetFullPath("../..", RuntimeFolder))
            .SelectMany(framework => Directory.EnumerateDirectories(framework, $"{Environment.Version.Major}.*"))
            .OrderDescending(StringComparer.Ordinal)
            .SelectMany(folder => Directory.EnumerateFiles(folder, "*.dll"))
            .DistinctBy(Path.GetFileName)
            .Where(path => !Runtime.ContainsKey(Path.GetFileName(path)))
            .ToDictionary(path => Path.GetFileName(path), StringComparer.OrdinalIgnoreCase);
}

using System.Security.Cryptography;
using System.Text.Json;
using CoverPrune.Binaries;
using CoverPrune.Platform;

namespace CoverPrune.Instrumenting;

/// <summary>
/// Keeps instrumented assemblies from one run to the next. It never changes a result: an entry that is damaged is made
/// again, and a folder that cannot be used only costs time.
/// </summary>
internal sealed class InstrumentedCache(string folder, ILog log, long maxBytes = 512 << 20)
{
    // An entry is the SHA-256 of the rest, the length of the image, the image, and the map.
    private const int Header = SHA256.HashSizeInBytes + sizeof(int);

    /// <summary>All that an entry depends on. Sources that are not as they were compiled give other outcomes.</summary>
    public static string Key(Build build, Binary copy, CoverletFilters filters, bool countsHits) =>
        Fingerprint.Of(
            string.Join(
                '\n',
                typeof(InstrumentedCache).Module.ModuleVersionId,
                copy.Name,
                copy.Checksum,
                filters,
                filters.ExcludeByFile.Length > 0 ? build.Locator.Sources.Root : "",
                countsHits,
                string.Concat(build.Symbols.Documents.Select(document => build.FileOf(document) is null ? '-' : '+'))
            )
        );

    public Instrumented GetOrAdd(string key, Func<Instrumented> instrument)
    {
        var path = Path.Combine(folder, key);
        Instrumented? kept = null;
        Attempt(() => kept = File.Exists(path) ? Read(path) : null);
        if (kept is not null)
            return kept;
        var made = instrument();
        Attempt(() => Write(path, made));
        return made;
    }

    private static Instrumented? Read(string path)
    {
        var entry = File.ReadAllBytes(path).AsSpan();
        if (entry.Length < Header || !entry.StartsWith(SHA256.HashData(entry[SHA256.HashSizeInBytes..])))
            return null;
        File.SetLastWriteTimeUtc(path, DateTime.UtcNow);
        var end = Header + BitConverter.ToInt32(entry[SHA256.HashSizeInBytes..]);
        return new Instrumented(
            [.. entry[Header..end]],
            JsonSerializer.Deserialize(entry[end..], ProbeMapContext.Default.ProbeMap)!
        );
    }

    private void Write(string path, Instrumented made)
    {
        byte[] content =
        [
            .. BitConverter.GetBytes(made.Image.Length),
            .. made.Image,
            .. JsonSerializer.SerializeToUtf8Bytes(made.Map, ProbeMapContext.Default.ProbeMap),
        ];
        AtomicFile.Write(path, stream => stream.Write([.. SHA256.HashData(content), .. content]));
        var size = 0L;
        foreach (var entry in new DirectoryInfo(folder).GetFiles().OrderByDescending(entry => entry.LastWriteTimeUtc))
        {
            if ((size += entry.Length) > maxBytes)
                entry.Delete();
        }
    }

    private void Attempt(Action use)
    {
        try
        {
            use();
        }
        catch (Exception error) when (error is InputException || InputException.IsFileError(error))
        {
            log.Detail($"The cache in {folder} cannot be used: {error.Message}");
        }
    }
}

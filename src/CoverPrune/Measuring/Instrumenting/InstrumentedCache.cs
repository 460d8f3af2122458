using System.Text.Json;
using CoverPrune.Code.Binaries;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>Keeps instrumented assemblies. An entry is the length of the image, the image, and the map.</summary>
internal sealed class InstrumentedCache(Cache cache)
{
    /// <summary>All that an entry depends on. Sources that are not as they were compiled give other outcomes.</summary>
    public string Key(Build build, Binary copy, CoverletFilters filters, bool countsHits) =>
        cache.Key(
            "instrumented",
            copy.Name,
            copy.Checksum,
            filters,
            filters.ExcludeByFile.Length > 0 ? build.Locator.Sources.Root : "",
            countsHits,
            string.Concat(build.Symbols.Documents.Select(document => build.FileOf(document) is null ? '-' : '+'))
        );

    public Instrumented GetOrAdd(string key, Func<Instrumented> instrument)
    {
        if (cache.Find(key) is { } entry)
        {
            var end = sizeof(int) + BitConverter.ToInt32(entry);
            return new Instrumented(
                entry[sizeof(int)..end],
                JsonSerializer.Deserialize(entry.AsSpan(end), ProbeMapContext.Default.ProbeMap)!
            );
        }
        var made = instrument();
        cache.Put(
            key,
            [
                .. BitConverter.GetBytes(made.Image.Length),
                .. made.Image,
                .. JsonSerializer.SerializeToUtf8Bytes(made.Map, ProbeMapContext.Default.ProbeMap),
            ]
        );
        return made;
    }
}

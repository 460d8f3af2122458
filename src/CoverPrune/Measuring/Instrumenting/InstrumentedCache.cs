using System.Text.Json;
using CoverPrune.Code.Binaries;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>
/// Keeps instrumented assemblies. An entry is the id and the commit of the build that it was made from, the image, and the
/// map. It also serves a build of the same sources at another commit.
/// </summary>
internal sealed class InstrumentedCache(Cache cache)
{
    /// <summary>All that an entry depends on. Sources that are not as they were compiled give other outcomes.</summary>
    public string Key(Build build, MeasuredBuild subject, ProbeKind kind) =>
        cache.Key(
            "instrumented",
            subject.Binary.Name,
            subject.Binary.Essence,
            subject.Filters,
            subject.Filters.ExcludeByFile.Length > 0 ? build.Locator.Sources.Root : "",
            kind,
            subject.Role,
            subject.Role == Role.Measured
                ? string.Concat(build.Symbols.Documents.Select(document => build.FileOf(document) is null ? '-' : '+'))
                : ""
        );

    public Instrumented GetOrAdd(string key, Binary binary, Func<Instrumented> instrument)
    {
        if (cache.Find(key) is { } entry)
        {
            using var reader = new BinaryReader(new MemoryStream(entry));
            var stamp = (new Guid(reader.ReadBytes(16)), reader.ReadString());
            return new Instrumented(
                Essence.Restamped(reader.ReadBytes(reader.ReadInt32()), stamp, (binary.Id, binary.Commit)),
                JsonSerializer.Deserialize(
                    entry.AsSpan((int)reader.BaseStream.Position),
                    ProbeMapContext.Default.ProbeMap
                )!
            );
        }
        var made = instrument();
        var content = new MemoryStream();
        using (var writer = new BinaryWriter(content))
        {
            writer.Write(binary.Id.ToByteArray());
            writer.Write(binary.Commit);
            writer.Write(made.Image.Length);
            writer.Write(made.Image);
            writer.Write(JsonSerializer.SerializeToUtf8Bytes(made.Map, ProbeMapContext.Default.ProbeMap));
        }
        cache.Put(key, content.ToArray());
        return made;
    }
}

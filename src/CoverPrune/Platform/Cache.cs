using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace CoverPrune.Platform;

/// <summary>
/// Keeps bytes from one run to the next. An entry that is damaged counts as absent, and a folder that cannot be used
/// only costs time. Safe to use from several threads and processes.
/// </summary>
/// <param name="folder">Ours alone: anything in it may be deleted.</param>
/// <param name="tool">This build of the tool. No other finds its entries.</param>
/// <param name="log">Told why the folder cannot be used.</param>
/// <param name="maxBytes">Beyond this, the entries that were used longest ago go when a run ends.</param>
internal sealed class Cache(string folder, Guid tool, ILog log, long maxBytes = 512 << 20) : IDisposable
{
    // An entry starts with a hash of its key and its content, so one that is changed or renamed does not pass.
    private const int SealSize = HMACSHA256.HashSizeInBytes;

    private bool hasGrown;

    /// <param name="kind">The folder of such entries.</param>
    /// <param name="inputs">All that the content depends on.</param>
    public string Key(string kind, params IEnumerable<object> inputs) =>
        $"{kind}/{Fingerprint.Exact(string.Join('\0', inputs.Prepend(tool)))}";

    public bool HasAny(string kind) => Directory.Exists(Path.Combine(folder, kind));

    public byte[]? Find(string key)
    {
        var path = Path.Combine(folder, key);
        byte[]? found = null;
        Attempt(() =>
        {
            var entry = File.Exists(path) ? File.ReadAllBytes(path).AsSpan() : [];
            if (entry.Length < SealSize || !entry.StartsWith(Seal(key, entry[SealSize..])))
                return;
            found = [.. entry[SealSize..]];
            File.SetLastWriteTimeUtc(path, DateTime.UtcNow);
        });
        return found;
    }

    public void Put(string key, byte[] content) =>
        Attempt(() =>
        {
            Create();
            AtomicFile.Write(Path.Combine(folder, key), stream => stream.Write([.. Seal(key, content), .. content]));
            hasGrown = true;
        });

    public T? Find<T>(string key, JsonTypeInfo<T> type)
        where T : class
    {
        if (Find(key) is not { } entry)
            return null;
        using var json = new BrotliStream(new MemoryStream(entry), CompressionMode.Decompress);
        return JsonSerializer.Deserialize(json, type);
    }

    /// <summary>As compressed JSON, which is never in memory as a whole: the records of a large suite are tens of megabytes of it.</summary>
    public void Put<T>(string key, T value, JsonTypeInfo<T> type)
    {
        var entry = new MemoryStream();
        using (var json = new BrotliStream(entry, CompressionLevel.Fastest))
            JsonSerializer.Serialize(json, value, type);
        Put(key, entry.ToArray());
    }

    /// <summary>Takes an entry out of the cache, and writes its content to the file. Does nothing if there is none.</summary>
    public void MoveOut(string key, string file) =>
        Attempt(() =>
        {
            if (Find(key) is not { } content)
                return;
            File.Delete(Path.Combine(folder, key));
            AtomicFile.Write(file, stream => stream.Write(content));
        });

    /// <summary>Makes an entry of the file, if there is one.</summary>
    public void CopyIn(string key, string file)
    {
        if (File.Exists(file))
            Attempt(() => Put(key, File.ReadAllBytes(file)));
    }

    /// <summary>A folder within the cache, for files that are no entries. Null if it cannot be made.</summary>
    public string? FolderFor(string kind)
    {
        string? made = null;
        Attempt(() =>
        {
            Create();
            made = Directory.CreateDirectory(Path.Combine(folder, kind)).FullName;
        });
        return made;
    }

    public void Dispose()
    {
        if (hasGrown)
            Attempt(MakeRoom);
    }

    private static byte[] Seal(string key, ReadOnlySpan<byte> content) =>
        HMACSHA256.HashData(Encoding.UTF8.GetBytes(key), content);

    // It holds whole assemblies with their PDBs. On Windows, the folder above it is the user's alone already.
    private void Create()
    {
        Directory.CreateDirectory(folder);
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }

    private void MakeRoom()
    {
        var size = 0L;
        foreach (
            var entry in Paths
                .FilesBelow(folder)
                .Select(path => new FileInfo(path))
                .OrderByDescending(entry => entry.LastWriteTimeUtc)
        )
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

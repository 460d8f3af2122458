using System.Security.Cryptography;

namespace CoverPrune.Platform;

/// <summary>The checksum of a file, with the size and time at which it was taken.</summary>
internal sealed record FileHash(long Size, long Time, string Checksum);

/// <summary>Takes the checksums of many files again and again, and reads only those that may have changed.</summary>
internal static class FileHashes
{
    // A file can change again within the same tick of the disk's clock, of which some have one in two seconds.
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(2);

    public static Dictionary<string, FileHash> Of(
        IEnumerable<string> files,
        IReadOnlyDictionary<string, FileHash> earlier
    ) => files.ToDictionary(file => file, file => Of(file, earlier.GetValueOrDefault(file)));

    /// <summary>The files that were added, changed or deleted, in order.</summary>
    public static IEnumerable<string> Changed(
        IReadOnlyDictionary<string, FileHash> before,
        IReadOnlyDictionary<string, FileHash> after
    ) =>
        before
            .Keys.Union(after.Keys)
            .Where(file => before.GetValueOrDefault(file)?.Checksum != after.GetValueOrDefault(file)?.Checksum)
            .Order(StringComparer.Ordinal);

    private static FileHash Of(string path, FileHash? earlier)
    {
        try
        {
            var file = new FileInfo(path) is { LinkTarget: null } plain ? plain : new FileInfo(Paths.Real(path));
            var (size, time) = (file.Length, file.LastWriteTimeUtc);
            if (earlier is not null && (earlier.Size, earlier.Time) == (size, time.Ticks))
                return earlier;
            // To open a pipe or a device, which have no size, may wait for ever.
            using var stream =
                size == 0
                    ? Stream.Null
                    : file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return new FileHash(
                size,
                DateTime.UtcNow - time > Tick ? time.Ticks : 0,
                Convert.ToHexString(SHA256.HashData(stream), 0, 16)
            );
        }
        catch (Exception error) when (InputException.IsFileError(error))
        {
            // No test can read it either.
            return new FileHash(0, 0, "");
        }
    }
}

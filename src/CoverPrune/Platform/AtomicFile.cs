namespace CoverPrune.Platform;

/// <summary>Replaces a file whole or not at all.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<Stream> write) => Stage(path, write, commit: true);

    /// <summary>Fails now if a later write could not even start, so that no test run is wasted.</summary>
    public static void Probe(string path) => Stage(path, _ => { }, commit: false);

    private static void Stage(string path, Action<Stream> write, bool commit)
    {
        if (Directory.Exists(path))
            throw new InputException($"Cannot write {path}: it is a folder.");
        string? staged = null;
        try
        {
            // Renaming a file onto /dev/null would replace the device.
            if (Paths.IsDevice(path))
            {
                using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                write(device);
                return;
            }
            var target = Paths.Real(path);
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            staged = $"{target}.{Path.GetRandomFileName()}.tmp";
            using (var stream = new FileStream(staged, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16))
                write(stream);
            if (commit)
                File.Move(staged, target, overwrite: true);
        }
        catch (Exception error) when (InputException.IsFileError(error))
        {
            throw new InputException($"Cannot write {path}: {error.Message}", error);
        }
        finally
        {
            if (File.Exists(staged))
                File.Delete(staged);
        }
    }
}

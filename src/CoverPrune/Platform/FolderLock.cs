namespace CoverPrune.Platform;

/// <summary>Makes runs that share an output folder take turns.</summary>
internal static class FolderLock
{
    /// <summary>Waits while another run has the folder.</summary>
    public static async Task<IDisposable> AcquireAsync(string folder, ILog log, CancellationToken cancellation)
    {
        var path = Path.Combine(folder, ".coverprune.lock");
        for (var waited = false; ; waited = true)
        {
            try
            {
                return new FileStream(
                    path,
                    FileMode.OpenOrCreate,
                    FileAccess.Write,
                    FileShare.None,
                    1,
                    FileOptions.DeleteOnClose
                );
            }
            catch (IOException) when (IsWritable(folder))
            {
                if (!waited)
                    log.Note($"Waiting for another run in {folder}");
                await Task.Delay(100, cancellation);
            }
        }
    }

    // Tells a lock that is held from one that cannot be made, as on a read-only disk.
    private static bool IsWritable(string folder)
    {
        File.Create(Path.Combine(folder, Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
        return true;
    }
}

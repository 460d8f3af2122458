namespace CoverPrune.Platform;

/// <summary>A file that one run holds at a time. The system lets it go however the run ends.</summary>
internal static class FileLock
{
    /// <summary>Waits while another run has it, and names the folder that it stands for.</summary>
    public static async Task<IDisposable> AcquireAsync(
        string path,
        string folder,
        ILog log,
        CancellationToken cancellation
    )
    {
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
            catch (IOException) when (IsWritable(Path.GetDirectoryName(path)!))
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

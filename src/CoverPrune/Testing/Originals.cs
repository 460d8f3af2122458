using CoverPrune.Platform;
using CoverPrune.Sources;

namespace CoverPrune.Testing;

/// <summary>
/// Owns an output folder while its assemblies are instrumented, and puts the originals back. They are kept beside
/// the assemblies, so that the next run can do it if this one is killed.
/// </summary>
internal sealed class Originals : IDisposable
{
    private const string Suffix = ".coverprune-original";

    private readonly FileStream ownership;
    private readonly List<string> saved = [];

    private Originals(FileStream ownership) => this.ownership = ownership;

    /// <summary>Waits while another test project, or another run, has the folder.</summary>
    public static async Task<Originals> AcquireAsync(string folder, ILog log, CancellationToken cancellation)
    {
        var path = Path.Combine(folder, ".coverprune.lock");
        for (var waited = false; ; waited = true)
        {
            try
            {
                return new Originals(
                    new FileStream(
                        path,
                        FileMode.OpenOrCreate,
                        FileAccess.Write,
                        FileShare.None,
                        1,
                        FileOptions.DeleteOnClose
                    )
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

    /// <summary>Undoes what a killed run left, unless a build has replaced the assembly since.</summary>
    public static void Recover(string module)
    {
        if (Binary.Read(module + Suffix) is not { } original)
            return;
        if (Binary.Read(module) is not { IsInstrumented: false } current || current.Id == original.Id)
            Restore(module);
        foreach (var file in Files(module))
            File.Delete(file + Suffix);
    }

    /// <summary>Does nothing if there is no original.</summary>
    public static void Restore(string module)
    {
        foreach (var file in Files(module).Where(file => File.Exists(file + Suffix)))
            Retry(() => File.Move(file + Suffix, file, overwrite: true));
    }

    // The file itself is set aside and a copy instrumented, since a build may have hard-linked it to others.
    public void Save(string module)
    {
        saved.Add(module);
        foreach (var file in Files(module).Reverse().Where(File.Exists))
        {
            File.Move(file, file + Suffix, overwrite: true);
            File.Copy(file + Suffix, file);
        }
    }

    public void Dispose()
    {
        using (ownership)
            saved.ForEach(Restore);
    }

    private static string[] Files(string module) => [Path.ChangeExtension(module, ".pdb"), module];

    // Tells a lock that is held from one that cannot be made, as on a read-only disk.
    private static bool IsWritable(string folder)
    {
        File.Create(Path.Combine(folder, Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
        return true;
    }

    // Windows holds a file for a moment after the process that used it was killed.
    internal static void Retry(Action move, int attemptsLeft = 20)
    {
        try
        {
            move();
        }
        catch (Exception error) when (attemptsLeft > 0 && InputException.IsFileError(error))
        {
            Thread.Sleep(100);
            Retry(move, attemptsLeft - 1);
        }
    }
}

using CoverPrune.Code.Binaries;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Instrumenting;

/// <summary>
/// Replaces assemblies, and puts the originals back. They are kept beside the assemblies, so that the next run can do
/// it if this one is killed.
/// </summary>
internal sealed class Originals(ILog log) : IDisposable
{
    public const string Suffix = ".coverprune-original";

    private readonly List<string> replaced = [];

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

    // The file itself is set aside and not written to, since a build may have hard-linked it to others.
    public void Replace(string module, byte[] image)
    {
        File.Move(module, module + Suffix, overwrite: true);
        replaced.Add(module);
        File.WriteAllBytes(module, image);
    }

    public void Dispose()
    {
        foreach (var module in replaced)
        {
            try
            {
                Restore(module);
            }
            catch (Exception error) when (InputException.IsFileError(error))
            {
                log.Warn($"{module} is still instrumented, until the next run or build: {error.Message}");
            }
        }
    }

    private static void Restore(string module)
    {
        foreach (var file in Files(module).Where(file => File.Exists(file + Suffix)))
            Retry(() => File.Move(file + Suffix, file, overwrite: true));
    }

    // A killed run of version 0.1.0 has also set the PDB aside.
    private static string[] Files(string module) => [Path.ChangeExtension(module, ".pdb"), module];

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

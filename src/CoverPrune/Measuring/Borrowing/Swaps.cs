using CoverPrune.Code.Binaries;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Borrowing;

/// <summary>
/// Swaps one assembly for its instrumented image, and back. A run may stop after any step, so the files themselves tell
/// how far it came. The original waits beside the assembly. An image that is on its way in or out is a spare, and only
/// while there is one can the assembly be missing by our doing.
/// </summary>
internal sealed class Swaps(Disk disk)
{
    private const string OriginalSuffix = ".coverprune-original";
    private const string SpareSuffix = ".coverprune-spare";

    public static bool IsSpare(string file) => file.EndsWith(SpareSuffix, StringComparison.Ordinal);

    /// <summary>The assembly that an original or a spare belongs to. Any other file stands for itself.</summary>
    public static string ModuleOf(string file) =>
        IsSpare(file) ? Path.ChangeExtension(file[..^SpareSuffix.Length], null)
        : file.EndsWith(OriginalSuffix, StringComparison.Ordinal) ? file[..^OriginalSuffix.Length]
        : file;

    /// <summary>The file itself is set aside and not written to, since a build may have hard-linked it to others.</summary>
    public void Replace(string module, byte[] image)
    {
        var spare = NewSpare(module);
        disk.Write(spare, image);
        disk.Move(module, module + OriginalSuffix);
        disk.Move(spare, module);
    }

    /// <summary>False if something else has replaced or deleted our image, and so stays as it is.</summary>
    public bool PutBack(string module)
    {
        var original = module + OriginalSuffix;
        if (!File.Exists(original))
            return false;
        var isOurs = Path.Exists(module)
            ? Stamp.Of(module) is { HasProbes: true } current && current.Id == Stamp.Of(original)?.Id
            : Directory
                .EnumerateFiles(Path.GetDirectoryName(module)!, "*" + SpareSuffix)
                .Any(spare => ModuleOf(spare) == module);
        // A killed run of version 0.1.0 has also set the PDB aside.
        foreach (
            var file in new[] { Path.ChangeExtension(module, ".pdb"), module }.Where(file =>
                File.Exists(file + OriginalSuffix)
            )
        )
        {
            if (isOurs)
                Overwrite(file + OriginalSuffix, file);
            else
                disk.Delete(file + OriginalSuffix);
        }
        return isOurs;
    }

    /// <summary>For a copy that someone made of an image, and that so has no original beside it.</summary>
    public void PutBack(string module, byte[] original)
    {
        var spare = NewSpare(module);
        disk.Write(spare, original);
        disk.Move(spare, module + OriginalSuffix);
        PutBack(module);
    }

    /// <summary>It stays while it tells that its assembly is missing by our doing.</summary>
    public void Discard(string spare)
    {
        if (File.Exists(ModuleOf(spare)) || !File.Exists(ModuleOf(spare) + OriginalSuffix))
            disk.Delete(spare);
    }

    private static string NewSpare(string module) => $"{module}.{Path.GetRandomFileName()[..8]}{SpareSuffix}";

    private void Overwrite(string from, string to)
    {
        try
        {
            disk.Overwrite(from, to);
        }
        catch (Exception error) when (InputException.IsFileError(error) && File.Exists(to))
        {
            // Windows cannot replace an assembly that a process has loaded, but can rename it.
            disk.Move(to, NewSpare(to));
            disk.Move(from, to);
        }
    }
}

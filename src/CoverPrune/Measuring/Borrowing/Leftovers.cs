using System.IO.Compression;
using CoverPrune.Code.Binaries;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Borrowing;

/// <summary>Takes the probes out of the user's files, whichever run left them there, and names each file that keeps some.</summary>
internal sealed class Leftovers(Swaps swaps, ILog log)
{
    private readonly HashSet<string> named = [];

    /// <summary>False if something else has replaced or deleted our image.</summary>
    public bool PutBack(string module)
    {
        var wasOurs = true;
        Attempt(module, () => wasOurs = swaps.PutBack(module));
        return wasOurs;
    }

    /// <param name="files">All those in the folders to look through.</param>
    /// <param name="names">The file names of the assemblies that may have been copied with their probes.</param>
    /// <param name="lent">Assemblies that another run is using now, and that are left alone.</param>
    /// <returns>The other files of these names.</returns>
    public List<string> Clear(IReadOnlyList<string> files, IReadOnlySet<string> names, IReadOnlySet<string> lent)
    {
        var ours = files
            .Where(file =>
                Swaps.ModuleOf(file) is var module
                && (module != file || names.Contains(Path.GetFileName(file)))
                && !lent.Contains(module)
            )
            .ToList();
        var modules = ours.Select(Swaps.ModuleOf)
            .Distinct()
            .Where(module => !Paths.HasExtension(module, ".pdb"))
            .Order(StringComparer.Ordinal)
            .ToList();
        modules.ForEach(module => PutBack(module));
        modules.RemoveAll(module => !names.Contains(Path.GetFileName(module)) || !File.Exists(module));

        var stamps = modules.ConvertAll(module => (Module: module, Stamp: Quietly(() => Stamp.Of(module))));
        foreach (
            var (copy, stamp) in stamps.Where(item =>
                item.Stamp is { HasOurProbes: true } && !named.Contains(item.Module)
            )
        )
        {
            if (
                stamps.Find(other => other.Stamp is { HasProbes: false } && other.Stamp.Id == stamp!.Id).Module is
                { } original
            )
                Attempt(copy, () => swaps.PutBack(copy, File.ReadAllBytes(original)));
            else
                Name(
                    copy,
                    "was copied while it was instrumented, and its original is gone. Build or publish it again."
                );
        }
        // One that a process still has loaded cannot be deleted on Windows. A later run does that.
        foreach (var spare in ours.Where(Swaps.IsSpare))
            Quietly(() =>
            {
                swaps.Discard(spare);
                return spare;
            });
        return modules;
    }

    /// <summary>A package is not rewritten, since it may be signed or already pushed.</summary>
    public void NamePackages(IEnumerable<string> files, IReadOnlySet<string> names, DateTime since)
    {
        foreach (
            var package in files.Where(file =>
                Paths.HasExtension(file, ".nupkg", ".zip") && File.GetLastWriteTimeUtc(file) >= since
            )
        )
        {
            if (Quietly(() => InstrumentedIn(package, names)) is { } entry)
                Name(package, $"was made while the tests ran, and holds an instrumented {entry}. Do not ship it.");
        }
    }

    private static string? InstrumentedIn(string package, IReadOnlySet<string> names)
    {
        using var archive = ZipFile.OpenRead(package);
        return archive
            .Entries.FirstOrDefault(entry =>
                names.Contains(entry.Name) && Stamp.Of(Unpacked(entry)) is { HasOurProbes: true }
            )
            ?.FullName;
    }

    private static MemoryStream Unpacked(ZipArchiveEntry entry)
    {
        var image = new MemoryStream();
        using (var packed = entry.Open())
            packed.CopyTo(image);
        image.Position = 0;
        return image;
    }

    private static T? Quietly<T>(Func<T?> use)
        where T : class
    {
        try
        {
            return use();
        }
        catch (Exception error) when (error is InvalidDataException || InputException.IsFileError(error))
        {
            return null;
        }
    }

    private void Attempt(string module, Action putBack)
    {
        try
        {
            putBack();
        }
        catch (Exception error) when (InputException.IsFileError(error))
        {
            Name(module, $"is still instrumented, until the next run or build: {error.Message}");
        }
    }

    private void Name(string file, string problem)
    {
        if (named.Add(file))
            log.Warn($"{file} {problem}");
    }
}

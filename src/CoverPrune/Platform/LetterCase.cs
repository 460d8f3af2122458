using System.Collections.Concurrent;

namespace CoverPrune.Platform;

/// <summary>Gives a file one spelling on disks that ignore letter case, as those of Windows and macOS usually do.</summary>
internal static class LetterCase
{
    // Only to save time: a name that a kept listing does not have as it is spelled is looked up anew.
    private static readonly ConcurrentDictionary<string, HashSet<string>> Listings = new();

    /// <summary>The name that the folder lists for what this name opens. A name that opens nothing stays as it is.</summary>
    public static string OnDisk(string folder, string name) =>
        Path.Exists(Path.Join(folder, name.Any(char.IsUpper) ? name.ToLowerInvariant() : name.ToUpperInvariant()))
        && Path.Exists(Path.Join(folder, name))
            ? Closest(folder, name)
            : name;

    /// <summary>The name itself if the folder lists it, or else one that differs only in case, also where the disk tells them apart.</summary>
    public static string Closest(string folder, string name) =>
        Listings.GetValueOrDefault(folder)?.Contains(name) == true || (Listings[folder] = List(folder)).Contains(name)
            ? name
            : Listings[folder]
                .Where(other => other.Equals(name, StringComparison.OrdinalIgnoreCase))
                .Min(StringComparer.Ordinal)
                ?? name;

    /// <summary>Such as <c>C:\</c> for <c>c:\</c>, which Visual Studio Code passes to the programs that it starts.</summary>
    public static string OfRoot(string root) => root is [_, ':', ..] ? root.ToUpperInvariant() : root;

    private static HashSet<string> List(string folder) =>
        Directory.Exists(folder)
            ?
            [
                .. Directory
                    .EnumerateFileSystemEntries(folder, "*", new EnumerationOptions { AttributesToSkip = 0 })
                    .Select(entry => Path.GetFileName(entry)),
            ]
            : [];
}

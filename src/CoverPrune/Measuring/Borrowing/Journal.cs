using System.Text;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Borrowing;

/// <summary>
/// The assemblies that one run has borrowed, each noted before it is touched. The run holds its journal open, so the
/// journals of a repository also tell which runs are under way, and which were killed. Losing one does no harm: a run
/// also finds what was left by looking through the folders, only later.
/// </summary>
internal sealed class Journal : IDisposable
{
    private const string Suffix = ".journal";

    private readonly string? prefix;
    private readonly FileStream? own;

    /// <param name="prefix">The start of the path of each journal of this repository. Null if there is no place for them.</param>
    public Journal(string? prefix)
    {
        this.prefix = prefix;
        if (prefix is not null)
            own = Attempt(() =>
                new FileStream(
                    $"{prefix}.{Path.GetRandomFileName()}{Suffix}",
                    FileMode.CreateNew,
                    FileAccess.Write,
                    FileShare.Read,
                    bufferSize: 0
                )
            );
    }

    public bool HasCompany => Others().Any(IsHeld);

    public void Note(string module) =>
        Attempt(() =>
        {
            own?.Write(Encoding.UTF8.GetBytes(module + '\0'));
            return module;
        });

    /// <summary>What the other runs that are under way have borrowed.</summary>
    public HashSet<string> Lent() => [.. Others().Where(IsHeld).SelectMany(Read)];

    /// <summary>Hands over the entries of each killed run, and then forgets that run.</summary>
    public void Recover(Action<string[]> putBack)
    {
        foreach (var path in Others().Where(path => !IsHeld(path)))
        {
            putBack(Read(path));
            Forget(path);
        }
    }

    public void Dispose()
    {
        if (own is null)
            return;
        own.Dispose();
        Forget(own.Name);
    }

    private static bool IsHeld(string path) =>
        Attempt(() =>
        {
            File.Open(path, FileMode.Open, FileAccess.Read, FileShare.None).Dispose();
            return path;
        })
            is null;

    // The last entry may be cut short.
    private static string[] Read(string path) =>
        Attempt(() =>
        {
            using var reader = new StreamReader(
                File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
            );
            return Array.FindAll(reader.ReadToEnd().Split('\0')[..^1], Path.IsPathFullyQualified);
        }) ?? [];

    private static void Forget(string path) =>
        Attempt(() =>
        {
            File.Delete(path);
            return path;
        });

    private static T? Attempt<T>(Func<T> use)
        where T : class
    {
        try
        {
            return use();
        }
        catch (Exception error) when (InputException.IsFileError(error))
        {
            return null;
        }
    }

    private IEnumerable<string> Others() =>
        (
            prefix is null
                ? []
                : Attempt(() =>
                    Directory.GetFiles(Path.GetDirectoryName(prefix)!, $"{Path.GetFileName(prefix)}.*{Suffix}")
                ) ?? []
        ).Where(path => path != own?.Name);
}

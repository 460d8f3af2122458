namespace CoverPrune.Platform;

internal sealed class ScratchFolder : IDisposable
{
    /// <param name="create">Makes the folder. By default, a new one in the system's temporary folder.</param>
    public ScratchFolder(Func<DirectoryInfo>? create = null)
    {
        try
        {
            Path = Paths.Real((create?.Invoke() ?? Directory.CreateTempSubdirectory("coverprune-")).FullName);
        }
        catch (Exception error) when (InputException.IsFileError(error))
        {
            throw new InputException(
                $"Cannot use the temporary folder {System.IO.Path.GetTempPath()}: {error.Message} Create it, or name another in the variable TMPDIR, which on Windows is TMP.",
                error
            );
        }
    }

    public string Path { get; }

    /// <summary>Writes a file of the given relative name, and gives its full path.</summary>
    public string Write(string name, string text)
    {
        var file = System.IO.Path.GetFullPath(name, Path);
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(file)!);
        File.WriteAllText(file, text);
        return file;
    }

    /// <summary>Makes a folder of the given relative name, and gives its full path.</summary>
    public string Folder(string name) => Directory.CreateDirectory(System.IO.Path.Combine(Path, name)).FullName;

    public void Dispose()
    {
        try
        {
            Directory.Delete(Path, recursive: true);
        }
        catch (Exception error) when (InputException.IsFileError(error))
        {
            // A leftover in the temporary folder is no reason to fail a finished run.
        }
    }
}

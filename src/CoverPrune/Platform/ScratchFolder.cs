namespace CoverPrune.Platform;

internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Paths.Real(Directory.CreateTempSubdirectory("coverprune-").FullName);

    /// <summary>Writes a file of the given relative name, and gives its full path.</summary>
    public string Write(string name, string text)
    {
        var file = System.IO.Path.GetFullPath(name, Path);
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(file)!);
        File.WriteAllText(file, text);
        return file;
    }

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

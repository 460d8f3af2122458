using CoverPrune.Platform;

namespace CoverPrune.Measuring.Borrowing;

/// <summary>Each step by which a file of the user's is changed. Tests stop a run at these steps.</summary>
internal class Disk
{
    public virtual void Write(string path, byte[] content) => File.WriteAllBytes(path, content);

    /// <summary>To a name that is free.</summary>
    public virtual void Move(string from, string to) => Retry(() => File.Move(from, to));

    public virtual void Overwrite(string from, string to) => File.Move(from, to, overwrite: true);

    public virtual void Delete(string path) => File.Delete(path);

    // Windows holds a file for a moment while it is scanned for viruses, and after its process was killed.
    internal static void Retry(Action move, int attemptsLeft = 10)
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

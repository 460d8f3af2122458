using System.Security.Cryptography;
using System.Text;
using CoverPrune.Platform;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Code.Sources;

/// <summary>A source file as it is on disk now.</summary>
internal sealed class SourceFile
{
    public const int MaxBytes = 32 << 20;

    private readonly Lazy<SourceText> lines;

    public SourceFile(string path, string content)
    {
        (Path, Content) = (path, content);
        lines = new(() => SourceText.From(content));
    }

    /// <summary>The full path.</summary>
    public string Path { get; }

    public string Content { get; }

    public SourceText Text => lines.Value;

    public bool IsCSharp => Paths.HasExtension(Path, ".cs");

    /// <summary>Whether a file that was only found in a folder is worth reading as a source.</summary>
    public static bool IsPlainCSharp(string path) =>
        Paths.HasExtension(path, ".cs") && new FileInfo(path) is { LinkTarget: null, Length: <= MaxBytes };

    public static SourceFile Read(string path)
    {
        try
        {
            return new FileInfo(path).Length switch
            {
                > MaxBytes => throw new InputException(
                    $"Cannot read {path}: it is above the limit of {MaxBytes >> 20} MiB for a source. Leave it out with --exclude."
                ),
                // A device or a pipe has no length either, and reading it might never end.
                0 => new SourceFile(path, ""),
                _ => new SourceFile(path, TextEncoding.Decode(File.ReadAllBytes(path))),
            };
        }
        catch (Exception error) when (InputException.IsFileError(error))
        {
            throw new InputException($"Cannot read {path}: {error.Message}", error);
        }
    }

    /// <summary>Whether a compiler that recorded this hash saw the same text, perhaps saved another way.</summary>
    public bool Matches(HashAlgorithmName algorithm, byte[] hash) =>
        SavedForms().Any(bytes => CryptographicOperations.HashData(algorithm, bytes).AsSpan().SequenceEqual(hash));

    private IEnumerable<byte[]> SavedForms()
    {
        yield return File.ReadAllBytes(Path);
        foreach (var text in new[] { Content.ReplaceLineEndings("\n"), Content.ReplaceLineEndings("\r\n") })
        {
            yield return Encoding.UTF8.GetBytes(text);
            yield return Encoding.UTF8.GetBytes('\uFEFF' + text);
        }
    }
}

using System.Text;

namespace CoverPrune.Platform;

/// <summary>Tells from a file's first bytes how its text is saved.</summary>
internal static class TextEncoding
{
    public static readonly Encoding Utf8 = new UTF8Encoding(false, throwOnInvalidBytes: true);

    public static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>By the byte-order mark, else by the zero bytes of wide text; null if neither tells.</summary>
    public static (Encoding? Encoding, int MarkLength) Detect(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Utf8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (null, 0),
        };

    /// <summary>Text that is not valid UTF-8 is taken as Windows-1252, which keeps lines and columns in place.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var (encoding, markLength) = Detect(bytes);
        var text = bytes[markLength..];
        if (encoding is null || encoding == Utf8)
            encoding = System.Text.Unicode.Utf8.IsValid(text) ? Utf8 : Windows1252;
        return encoding.GetString(text);
    }
}

using System.Text;
using System.Text.RegularExpressions;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Loading.Formats;

/// <summary>A report's bytes with their encoding worked out, positioned at the first character that is not blank.</summary>
internal sealed partial class ReportText
{
    private const int MaxWhole = 256 << 20;

    private readonly Stream stream;
    private readonly Encoding encoding;

    public ReportText(Stream stream)
    {
        var start = new byte[4096];
        var bytes = start.AsSpan(0, stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
        var (marked, markLength) = TextEncoding.Detect(bytes);
        var head = (marked is null || marked == TextEncoding.Utf8 ? Encoding.Latin1 : marked).GetString(
            bytes[markLength..]
        );
        Head = head.TrimStart(' ', '\t', '\r', '\n');
        encoding = marked ?? Declared(Head) ?? TextEncoding.Utf8;
        stream.Position = markLength + encoding.GetByteCount(head[..^Head.Length]);
        this.stream = stream;
    }

    /// <summary>The start of the text, good for telling formats apart.</summary>
    public string Head { get; }

    public TextReader AsText() => new StreamReader(stream, encoding, false, 1 << 16);

    /// <summary>The name of the root element, if the text is XML.</summary>
    public string XmlRoot()
    {
        var start = stream.Position;
        using var xml = XmlFile.Open(new StreamReader(stream, encoding, false, leaveOpen: true));
        xml.MoveToContent();
        stream.Position = start;
        return xml.LocalName;
    }

    /// <summary>For the formats that cannot be read as a stream.</summary>
    public string Whole() =>
        stream.Length > MaxWhole
            ? throw new InvalidDataException(
                $"it is above the limit of {MaxWhole >> 20} MiB for its format. Cobertura may have any size."
            )
            : AsText().ReadToEnd();

    public Stream AsUtf8() =>
        encoding == TextEncoding.Utf8 ? stream : Encoding.CreateTranscodingStream(stream, encoding, TextEncoding.Utf8);

    // A declared UTF-16 that got here is wrong: the file was saved again as UTF-8.
    private static Encoding? Declared(string head) =>
        Declaration().Match(head) is { Success: true, Groups: [_, { Value: var name }] }
        && !name.StartsWith("utf", StringComparison.OrdinalIgnoreCase)
            ? CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.Latin1
            : null;

    [GeneratedRegex("""^<\?xml[^>]*encoding\s*=\s*["']([\w-]+)""")]
    private static partial Regex Declaration();
}

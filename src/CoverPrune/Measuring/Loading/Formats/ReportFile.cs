using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml;
using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Loading.Formats;

/// <summary>A loaded file: a plain report, or one of our own results, which carries its verdicts.</summary>
internal sealed partial record ReportFile(Report? Plain, StoredResult? Stored)
{
    public static ReportFile Read(Stream stream, string name = "", CancellationToken cancellation = default)
    {
        using var seekable = Seekable(stream);
        var file = Parse(new ReportText(seekable), name, cancellation);
        return file.Plain is { Files.Count: 0 }
            ? throw new InvalidDataException(
                "the report holds no lines. Were the tests run with coverage, on assemblies with PDBs and local sources? dotCover's must be DetailedXML."
            )
            : file;
    }

    public static T Open<T>(string path, Func<Stream, T> read) => Open(path, () => File.OpenRead(path), read);

    /// <summary>Turns whatever goes wrong in reading into an error that names the file.</summary>
    public static T Open<T>(string name, Func<Stream> open, Func<Stream, T> read)
    {
        try
        {
            using var stream = open();
            return read(stream);
        }
        catch (DecoderFallbackException error)
        {
            throw new InputException(
                $"Cannot read {name}: it is not valid UTF-8 and declares no other encoding.",
                error
            );
        }
        catch (Exception error) when (error is XmlException or JsonException)
        {
            throw new InputException($"Cannot read {name}: it is cut short or damaged. {error.Message}", error);
        }
        catch (Exception error) when (error is InvalidDataException || InputException.IsFileError(error))
        {
            throw new InputException($"Cannot read {name}: {error.Message}", error);
        }
    }

    private static ReportFile Parse(ReportText text, string name, CancellationToken cancellation) =>
        text.Head switch
        {
            "" => throw new InvalidDataException("the file is empty."),
            ['<', ..] when XmlDialect.All.TryGetValue(text.XmlRoot(), out var dialect) => new(
                new ForeignXmlReader(dialect).Read(text.Whole()),
                null
            ),
            ['<', ..] => new(CoberturaReader.Read(text.AsText(), cancellation), null),
            var head when CoverletStart().IsMatch(head) => new(CoverletJsonReader.Read(text.AsUtf8()), null),
            ['{', ..] => new(null, ResultJsonReader.Read(text.AsUtf8())),
            var head when LcovReader.Starts(head) => new(LcovReader.Read(text.Whole()), null),
            var head when head.StartsWith("PCH", StringComparison.Ordinal) || Paths.HasExtension(name, ".coverage") =>
                throw new InvalidDataException(
                    $"it is Microsoft's binary format. Convert it first:\n  dotnet-coverage merge \"{name}\" --output-format cobertura --output coverage.cobertura.xml"
                ),
            _ => throw new InvalidDataException(
                "it is not Cobertura, OpenCover, lcov, Microsoft's or dotCover's XML, coverlet's JSON or a CoverPrune result."
            ),
        };

    // A pipe cannot be read twice, so it is kept in a file that goes when it is closed.
    private static Stream Seekable(Stream stream)
    {
        if (stream.CanSeek)
            return stream;
        using (stream)
        {
            var copy = File.Create(Path.GetTempFileName(), 1 << 16, FileOptions.DeleteOnClose);
            stream.CopyTo(copy);
            copy.Position = 0;
            return copy;
        }
    }

    [GeneratedRegex("""^\{\s*(\}|"[^"]*\.(dll|exe)"\s*:)""", RegexOptions.IgnoreCase)]
    private static partial Regex CoverletStart();
}

using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using CoverPrune.Platform;

namespace CoverPrune.Reporting.Formats.Review;

/// <summary>Puts the page, its style, its script and the data into one file.</summary>
internal static class ReviewPage
{
    private static readonly string[] Scripts =
    [
        "model.js",
        "address.js",
        "source.js",
        "lists.js",
        "files.js",
        "walk.js",
        "search.js",
        "app.js",
    ];
    private static readonly JsonSerializerOptions Compact = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static void Write(IEnumerable<string> _, ReportInput input)
    {
        var data = new ReviewData(input.Result);
        var (style, script) = (Part("review.css"), string.Concat(Scripts.Select(Part)));
        // The policy lets nothing else run or load, whatever a source holds.
        var page = Part("review.html")
            .Replace("{policy}", $"style-src {Hash(style)}; script-src {Hash(script)}", StringComparison.Ordinal)
            .Replace("/*style*/", style, StringComparison.Ordinal)
            .Replace("/*script*/", script, StringComparison.Ordinal)
            .Split("<!--data-->");
        // A block for each source, so that the page parses only those that it shows.
        var sources = Workers.Map(
            [.. input.Result.Files.Index()],
            file => Block($"source-{file.Index}", data.Source(file.Item)),
            CancellationToken.None
        );
        AtomicFile.Write(Path.Combine(input.Folder, "review.html"), stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true);
            foreach (
                var part in (string[])
                    [page[0], Block("index", data.Index()), Block("members", data.Members()), .. sources, page[1]]
            )
                writer.Write(part);
        });
    }

    // Without a "<", no text can end the block.
    private static string Block(string id, JsonObject content) =>
        $"<script type=\"application/json\" id=\"{id}\">{content.ToJsonString(Compact).Replace("<", "\\u003C", StringComparison.Ordinal)}</script>\n";

    private static string Hash(string text) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";

    private static string Part(string name)
    {
        using var reader = new StreamReader(typeof(ReviewPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}

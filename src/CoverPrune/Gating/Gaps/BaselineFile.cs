using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using CoverPrune.Platform;

namespace CoverPrune.Gating.Gaps;

/// <summary>Version 1 of the baseline, as docs/baseline.md describes it. Users store these files.</summary>
internal static class BaselineFile
{
    private const int Version = 1;
    private const int MaxBytes = 256 << 20;

    public static Baseline Read(string path)
    {
        try
        {
            var text =
                new FileInfo(path).Length > MaxBytes
                    ? throw new InvalidDataException($"it is above the limit of {MaxBytes >> 20} MiB.")
                    : TextEncoding.Decode(File.ReadAllBytes(path));
            return
                Array.FindIndex(text.ReplaceLineEndings("\n").Split('\n'), line =>
                    line.StartsWith("<<<<<<<", StringComparison.Ordinal)
                )
                    is >= 0
                        and var conflict
                ? throw new InvalidDataException(
                    $"it has a merge conflict at line {conflict + 1}. Keep the lines of both sides, then run with --update-baseline."
                )
                : Parse(JsonElement.Parse(text, JsonFile.Lenient with { AllowDuplicateProperties = false }));
        }
        // The second is System.Text.Json's word for half a surrogate pair.
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException(
                $"Cannot read the baseline {path}: it is cut short or damaged. {error.Message}",
                error
            );
        }
        catch (Exception error) when (error is InvalidDataException || InputException.IsFileError(error))
        {
            throw new InputException($"Cannot read the baseline {path}: {error.Message}", error);
        }
    }

    public static void Write(Stream stream, Baseline baseline)
    {
        var gaps = baseline
            .Counts.OrderBy(gap => gap.Key.Path, StringComparer.Ordinal)
            .ThenBy(gap => gap.Key.Member, StringComparer.Ordinal)
            .ThenBy(gap => gap.Key.Text, StringComparer.Ordinal)
            .ThenBy(gap => gap.Key.Never, StringComparer.Ordinal)
            .Select(gap =>
                $"\n    {{ \"path\": {Quoted(gap.Key.Path)}, \"member\": {Quoted(gap.Key.Member)}, \"text\": {Quoted(gap.Key.Text)}, {(gap.Key.Never is { } never ? $"\"never\": {Quoted(never)}, " : "")}\"count\": {gap.Value} }}"
            );
        stream.Write(
            Encoding.UTF8.GetBytes($"{{\n  \"version\": {Version},\n  \"gaps\": [{string.Join(',', gaps)}\n  ]\n}}\n")
        );
    }

    private static string Quoted(string text) => $"\"{JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(text)}\"";

    private static Baseline Parse(JsonElement root)
    {
        if (Number(root.At("version")) is > Version and var later)
            throw new InvalidDataException(
                $"it has format version {later}, and this release reads up to {Version}. Update CoverPrune."
            );
        if (root.At("version").ValueKind != JsonValueKind.Undefined && Number(root.At("version")) != Version)
            throw new InvalidDataException($"its \"version\" must be the number {Version}.");
        // A result has a version and gaps too.
        if (
            Number(root.At("version")) != Version
            || root.At("gaps").ValueKind != JsonValueKind.Array
            || root.At("files").ValueKind != JsonValueKind.Undefined
        )
            throw new InvalidDataException("this JSON is no baseline, which has a \"version\" and a list of \"gaps\".");

        var counts = new Dictionary<GapKey, int>();
        foreach (var (index, gap) in root.At("gaps").EnumerateArray().Index())
        {
            if (
                (Text(gap.At("path")), Text(gap.At("member")), Text(gap.At("text")), Number(gap.At("count")))
                is not
                ({ } path, { } member, { } text, > 0 and int count)
            )
                throw new InvalidDataException(
                    $"it is damaged: gap {index + 1} needs a path, a member, a text and a count above 0."
                );
            // After a merge, both sides may have accepted the same.
            var key = new GapKey(Paths.Slashed(path), member, text, Text(gap.At("never")));
            counts[key] = Math.Max(count, counts.GetValueOrDefault(key));
        }
        return new Baseline(counts);
    }

    private static string? Text(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? value.GetString() : null;

    // Some tools that rewrite JSON make 1.0 of 1.
    private static int? Number(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number && value.GetDouble() is var number && number == (int)number
            ? (int)number
            : null;
}

using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using CoverPrune.Platform;

namespace CoverPrune.Gating.Gaps.Baselines;

/// <summary>The baseline's file, as docs/baseline.md describes it. Users store these files.</summary>
internal static class BaselineFile
{
    private const int Version = 2;
    private const string OlderGaps = "version1Gaps";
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

    // An entry a line, so that git can merge two versions of the file.
    public static void Write(Stream stream, Baseline baseline)
    {
        var types = baseline
            .Types.OrderBy(type => type.Path, StringComparer.Ordinal)
            .ThenBy(type => type.Name, StringComparer.Ordinal)
            .Select(type =>
                $"\"path\": {Quoted(type.Path)}, \"type\": {Quoted(type.Name)}, \"members\": [{string.Join(", ", type.Members.Select(member => Quoted($"{member.Name}#{member.Hash}")))}]"
            );
        var older = baseline.Version1.Count > 0 ? List(OlderGaps, LinesOf(baseline.Version1)) : "";
        stream.Write(
            Encoding.UTF8.GetBytes(
                $"{{\n  \"version\": {Version}{List("gaps", LinesOf(baseline.Counts))}{older}{List("types", types)}\n}}\n"
            )
        );
    }

    private static string List(string name, IEnumerable<string> entries) =>
        $",\n  \"{name}\": [{string.Join(',', entries.Select(entry => $"\n    {{ {entry} }}"))}\n  ]";

    private static IEnumerable<string> LinesOf(IReadOnlyDictionary<GapKey, int> counts) =>
        counts
            .OrderBy(gap => gap.Key.Path, StringComparer.Ordinal)
            .ThenBy(gap => gap.Key.Member, StringComparer.Ordinal)
            .ThenBy(gap => gap.Key.Text, StringComparer.Ordinal)
            .ThenBy(gap => gap.Key.Never, StringComparer.Ordinal)
            .Select(gap =>
                $"\"path\": {Quoted(gap.Key.Path)}, \"member\": {Quoted(gap.Key.Member)}, \"text\": {Quoted(gap.Key.Text)}, {(gap.Key.Never is { } never ? $"\"never\": {Quoted(never)}, " : "")}\"count\": {gap.Value}"
            );

    private static string Quoted(string text) => $"\"{JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(text)}\"";

    private static Baseline Parse(JsonElement root)
    {
        var version = Number(root.At("version"));
        if (version > Version)
            throw new InvalidDataException(
                $"it has format version {version}, and this release reads up to {Version}. Update CoverPrune."
            );
        if (root.At("version").ValueKind != JsonValueKind.Undefined && version is not >= 1)
            throw new InvalidDataException($"its \"version\" must be a number from 1 to {Version}.");
        // A result has a version and gaps too.
        if (
            version is null
            || root.At("gaps").ValueKind != JsonValueKind.Array
            || root.At("files").ValueKind != JsonValueKind.Undefined
        )
            throw new InvalidDataException("this JSON is no baseline, which has a \"version\" and a list of \"gaps\".");

        return version == 1
            ? new Baseline(new Dictionary<GapKey, int>(), Gaps(root, "gaps"), [])
            : new Baseline(Gaps(root, "gaps"), Gaps(root, OlderGaps), [.. Entries(root, "types").Select(Type)]);
    }

    private static List<JsonElement> Entries(JsonElement owner, string name) =>
        owner.At(name).ValueKind switch
        {
            JsonValueKind.Undefined => [],
            JsonValueKind.Array => [.. owner.At(name).EnumerateArray()],
            _ => throw new InvalidDataException($"it is damaged: \"{name}\" must be a list."),
        };

    private static NotedType Type(JsonElement type, int index)
    {
        var members = Entries(type, "members").ConvertAll(member => Text(member)?.Split('#'));
        return
            (Text(type.At("path")), Text(type.At("type"))) is ({ } path, { } name)
            && members.TrueForAll(parts => parts is [_, _])
            ? new NotedType(
                Paths.Slashed(path),
                name,
                members.ConvertAll(parts => new NotedMember(parts![0], parts[1]))
            )
            : throw new InvalidDataException(
                $"it is damaged: type {index + 1} needs a path, a type, and members of the form name#hash."
            );
    }

    private static Dictionary<GapKey, int> Gaps(JsonElement root, string name)
    {
        var counts = new Dictionary<GapKey, int>();
        foreach (var (index, gap) in Entries(root, name).Index())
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
        return counts;
    }

    private static string? Text(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? value.GetString() : null;

    // Some tools that rewrite JSON make 1.0 of 1.
    private static int? Number(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number && value.GetDouble() is var number && number == (int)number
            ? (int)number
            : null;
}

using System.Text.Json.Serialization;

namespace CoverPrune.Model;

/// <summary>Version 1 of the JSON result, as docs/result-format.md describes it. Users store these files.</summary>
internal sealed class ResultDocument
{
    /// <summary>A whole number, which some tools that rewrite JSON spell 1.0.</summary>
    public double Version { get; init; }

    public string Rules { get; set; } = "";

    public bool CountsHits { get; init; }

    public bool Partial { get; init; }

    public bool? TestsFailed { get; init; }

    public bool Approximate { get; init; }

    public ShardEntry? Shard { get; init; }

    public string? Gate { get; init; }

    public TestsEntry? Tests { get; init; }

    public TotalsEntry? Totals { get; init; }

    public List<UnmeasuredEntry>? Unmeasured { get; init; }

    public List<AccountEntry>? Accounts { get; init; }

    public List<FileEntry>? Files { get; init; }

    public List<GapEntry>? Gaps { get; init; }

    internal sealed record GapEntry(
        string Path,
        int Line,
        int LastLine,
        string Member,
        string Label,
        WayEntry? Outcome = null,
        bool? Accepted = null,
        bool? FailsGate = null
    );

    internal sealed record WayEntry(string? Of = null, string? Never = null);

    internal sealed record TestsEntry(int Passed, int Failed, int Skipped, int Reused = 0);

    internal sealed record ShardEntry(int Index, int Count, string Suite);

    internal sealed record UnmeasuredEntry(string Project, string Assembly, string Cause, bool? Unreached = null);

    internal sealed record AccountEntry(
        string Path,
        string Project,
        string Assembly,
        FileState State,
        string Reason,
        List<int>? Lines = null,
        string? Framework = null,
        string? Checksum = null
    );

    internal sealed record CountEntry(long Covered, long Total, long Raw);

    internal sealed record RuleEntry(int Lines, int Branches);

    internal sealed record TotalsEntry(CountEntry Lines, CountEntry Branches, Dictionary<string, RuleEntry> Pruned);

    internal sealed record MemberEntry(string Assembly, string Class, string Method, string Signature);

    internal sealed record VerdictEntry(string Rule, string Reason, int Line);

    internal sealed record MarkerEntry(int Line, MarkerState State, string Reason, int First, int Last);

    internal sealed record FileEntry(
        string Path,
        List<MemberEntry> Members,
        List<LineEntry> Lines,
        string? Checksum = null,
        TotalsEntry? Totals = null,
        List<MarkerEntry>? Markers = null,
        bool? Probed = null
    );

    internal sealed record LineEntry(
        int Number,
        long Hits,
        int Member,
        VerdictEntry? Pruned = null,
        string? Kept = null,
        List<List<OutcomeEntry>>? Branches = null,
        bool? Probed = null,
        int[]? Unrun = null
    );

    internal sealed record OutcomeEntry(
        int Covered,
        int Total,
        string? Method = null,
        string? Decision = null,
        int[]? Jump = null,
        List<VerdictEntry>? Pruned = null,
        NameEntry? Name = null
    );

    internal sealed record NameEntry(string Of, string Never, int[] At);
}

internal sealed class NameConverter<T>()
    : JsonStringEnumConverter<T>(System.Text.Json.JsonNamingPolicy.CamelCase, allowIntegerValues: false)
    where T : struct, Enum;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    AllowDuplicateProperties = false,
    Converters = [typeof(NameConverter<MarkerState>), typeof(NameConverter<FileState>)],
    GenerationMode = JsonSourceGenerationMode.Metadata
)]
[JsonSerializable(typeof(ResultDocument))]
internal sealed partial class ResultJsonContext : JsonSerializerContext;

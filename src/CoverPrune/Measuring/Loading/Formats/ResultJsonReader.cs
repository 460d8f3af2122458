using System.Text.Json;
using CoverPrune.Model;
using static CoverPrune.Model.ResultDocument;

namespace CoverPrune.Measuring.Loading.Formats;

/// <summary>Reads a stored result. Its totals are ignored, and computed again from the lines.</summary>
internal static class ResultJsonReader
{
    private const int Version = OwnFormats.ResultVersion;

    public static StoredResult Read(Stream utf8)
    {
        var document = JsonSerializer.Deserialize(utf8, ResultJsonContext.Default.ResultDocument)!;
        if (document.Version > Version)
            throw new InvalidDataException(
                $"it has format version {document.Version}, and this release reads up to {Version}. Update CoverPrune."
            );
        if (document is not { Version: Version, Files: { } files })
            throw new InvalidDataException("this JSON is neither coverlet's nor a CoverPrune result.");
        if (document.Shard is { } part && (part.Index < 1 || part.Index > part.Count))
            throw Impossible($"shard {part.Index}/{part.Count}");
        var facts = new RunFacts
        {
            CountsHits = document.CountsHits,
            IsPartial = document.Partial && document.TestsFailed != true,
            TestsFailed = document.TestsFailed == true,
            Accounts = document.Accounts is null
                ? null
                :
                [
                    .. Each(document.Accounts)
                        .Select(item => new Account(item.Path, item.Project, item.Assembly, item.State, item.Reason)
                        {
                            Lines = item.Lines ?? [],
                            Framework = item.Framework,
                            Checksum = item.Checksum,
                        }),
                ],
            IsApproximate = document.Approximate,
            Tests = document.Tests is { } tests
                ? new TestCounts(tests.Passed, tests.Failed, tests.Skipped, tests.Reused)
                : null,
            Shard = document.Shard is { } shard ? new Shard(shard.Index, shard.Count, shard.Suite) : null,
            Unmeasured =
            [
                .. Each(document.Unmeasured)
                    .Select(item => new Unmeasured(item.Project, item.Assembly, item.Cause, item.Unreached ?? false)),
            ],
        };
        return new StoredResult(facts, document.Rules, [.. Each(files).Select(Read)])
        {
            Labels = Each(document.Gaps)
                .DistinctBy(gap => (gap.Path, gap.Line))
                .ToDictionary(gap => (gap.Path, gap.Line), gap => gap.Label),
        };
    }

    private static StoredFile Read(FileEntry entry)
    {
        var lines = new Dictionary<int, Line>();
        var members = Each(entry.Members)
            .Select(member => new Member(member.Assembly, member.Class, member.Method, member.Signature))
            .ToList();
        foreach (var line in Each(entry.Lines))
        {
            var valid =
                line is { Number: >= 0 and <= FileCoverage.MaxLineNumber, Hits: >= 0, Member: >= 0 }
                && line.Member < members.Count
                && (line.Hits == 0 || line.Pruned is null);
            if (!valid || !lines.TryAdd(line.Number, Read(line, members[line.Member], entry.Probed)))
                throw Impossible($"the entry for {entry.Path}:{line.Number}");
        }
        var markers = Each(entry.Markers)
            .Select(marker => new Marker(marker.Line, marker.State, marker.Reason, marker.First, marker.Last));
        return new StoredFile(
            entry.Path,
            entry.Checksum,
            new FileCoverage(lines) { Markers = [.. markers.Distinct()] }
        );
    }

    private static Line Read(LineEntry entry, Member owner, bool? fileIsProbed) =>
        new(owner, entry.Hits)
        {
            Verdict = entry.Pruned is { } verdict ? Read(verdict) : null,
            KeptBecause = entry.Kept,
            Unrun = [.. entry.Unrun ?? []],
            IsProbed = entry.Probed ?? fileIsProbed ?? false,
            Branches =
            [
                .. Each(entry.Branches)
                    .Where(set => set.Count > 0)
                    .Select(set => new LineOutcomes([.. Each(set).Select(Read)])),
            ],
        };

    private static OutcomeCount Read(OutcomeEntry entry)
    {
        var jump = entry.Jump is [var offset, var end, var path] ? new Jump(offset, end, path) : (Jump?)null;
        var outcomes = new OutcomeCount(entry.Decision ?? entry.Method ?? "", jump, entry.Covered, entry.Total)
        {
            Verdicts = [.. Each(entry.Pruned).Select(Read)],
            Name = entry
                is { Covered: 0, Total: 1, Name: { At: [var line, var column, var endLine, var endColumn] } name }
                ? new OutcomeName(name.Of, name.Never, new(line, column), new(endLine, endColumn))
                : null,
        };
        return entry is { Covered: >= 0, Total: > 0 } && outcomes.Verdicts.Count <= outcomes.Missed
            ? outcomes
            : throw Impossible($"the branch count {entry.Covered}/{entry.Total}");
    }

    private static Verdict Read(VerdictEntry entry) => new(entry.Rule, entry.Reason, entry.Line);

    private static IEnumerable<T> Each<T>(List<T>? entries) =>
        (entries ?? []).Select(entry => entry ?? throw Impossible("a null entry"));

    private static InvalidDataException Impossible(string what) => new($"it is damaged: {what} is not possible.");
}

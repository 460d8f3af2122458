using System.Text.Json;
using CoverPrune.Gating;
using CoverPrune.Gating.Gaps;
using CoverPrune.Model;
using CoverPrune.Pruning;
using static CoverPrune.Model.ResultDocument;

namespace CoverPrune.Reporting.Formats;

/// <summary>Writes the lossless result: every line and outcome as measured, with its verdict.</summary>
internal static class ResultJsonWriter
{
    public static void Write(
        Stream stream,
        IReadOnlyList<PrunedFile> files,
        IReadOnlyList<Gap> gaps,
        GateResult gated,
        RunFacts facts,
        RulesInUse rules,
        Func<string, string?> checksum
    )
    {
        var document = new ResultDocument
        {
            Version = OwnFormats.ResultVersion,
            Rules = rules.Fingerprint,
            CountsHits = facts.CountsHits,
            Partial = facts.IsPartial || facts.TestsFailed,
            TestsFailed = facts.TestsFailed ? true : null,
            Approximate = facts.IsApproximate,
            Shard = facts.Shard is { } shard ? new ShardEntry(shard.Index, shard.Count, shard.Suite) : null,
            Gate =
                !gated.HasAGate ? null
                : gated.Fails || gated.HasErrors ? "failed"
                : "passed",
            Tests = facts.Tests is { } tests
                ? new TestsEntry(tests.Passed, tests.Failed, tests.Skipped, tests.Reused)
                : null,
            Totals = Entry([.. files.SelectMany(file => file.Lines)], rules),
            Unmeasured =
            [
                .. facts.Unmeasured.Select(item => new UnmeasuredEntry(
                    item.Project,
                    item.Assembly,
                    item.Cause,
                    item.IsUnreached ? true : null
                )),
            ],
            Accounts = facts
                .Accounts?.Select(item => new AccountEntry(
                    item.Path,
                    item.Project,
                    item.Assembly,
                    item.State,
                    item.Reason,
                    item.Lines.Count > 0 ? [.. item.Lines] : null,
                    item.Framework,
                    item.Checksum
                ))
                .ToList(),
            Gaps = [.. gaps.SelectMany(gap => Entries(gap, gated.FailsOn(gap)))],
            Files = [.. files.Select(file => Entry(file, checksum(file.Path), rules))],
        };
        JsonSerializer.Serialize(stream, document, ResultJsonContext.Default.ResultDocument);
    }

    private static IEnumerable<GapEntry> Entries(Gap gap, bool failsTheGate) =>
        Enumerable.Repeat(
            new GapEntry(
                gap.Path,
                gap.Start,
                gap.Last,
                gap.Member,
                gap.Label,
                gap.IsOutcome ? new WayEntry(gap.Name?.Of, gap.Name?.Never) : null,
                gap.IsAccepted ? true : null,
                failsTheGate ? true : null
            ),
            gap.IsOutcome ? gap.Size : 1
        );

    private static FileEntry Entry(PrunedFile file, string? checksum, RulesInUse rules)
    {
        var members = file
            .Lines.Select(line => line.Owner)
            .Distinct()
            .Index()
            .ToDictionary(item => item.Item, item => item.Index);
        var probed = file.Measured.Lines.Values.All(line => line.IsProbed);
        return new FileEntry(
            file.Path,
            [
                .. members.Keys.Select(member => new MemberEntry(
                    member.Assembly,
                    member.Class,
                    member.Method,
                    member.Signature
                )),
            ],
            [.. file.Lines.Select(line => Entry(line, file.Measured.Lines[line.Number], members[line.Owner], probed))],
            checksum,
            Entry(file.Lines, rules),
            [
                .. file
                    .Measured.Markers.OrderBy(marker => (marker.Line, marker.State, marker.First, marker.Last))
                    .Select(marker => new MarkerEntry(
                        marker.Line,
                        marker.State,
                        marker.Reason,
                        marker.First,
                        marker.Last
                    )),
            ],
            probed ? true : null
        );
    }

    private static LineEntry Entry(PrunedLine line, Line measured, int member, bool fileIsProbed) =>
        new(
            line.Number,
            line.Hits,
            member,
            measured.Verdict is { } verdict ? Entry(verdict) : null,
            line.IsGap ? measured.KeptBecause : null,
            measured.Branches.Length == 0
                ? null
                :
                [
                    .. measured
                        .Branches.OrderBy(set => set.Layout, StringComparer.Ordinal)
                        .Select(set => set.Parts.Select(Entry).ToList()),
                ],
            measured.IsProbed && !fileIsProbed ? true : null,
            measured.Unrun.IsEmpty ? null : [.. measured.Unrun]
        );

    private static OutcomeEntry Entry(OutcomeCount part) =>
        new(
            part.Covered,
            part.Total,
            part.Jump is null ? part.Group : null,
            part is { Jump: not null, Group: not "" } ? part.Group : null,
            part.Jump is { } jump ? [jump.Offset, jump.EndOffset, jump.Path] : null,
            part.Verdicts.Count == 0 ? null : [.. part.Verdicts.Select(Entry)],
            part.Name is var (of, never, start, end)
                ? new NameEntry(of, never, [start.Line, start.Column, end.Line, end.Column])
                : null
        );

    private static VerdictEntry Entry(Verdict verdict) => new(verdict.Rule, verdict.Reason, verdict.Line);

    private static TotalsEntry Entry(IReadOnlyList<PrunedLine> lines, RulesInUse rules)
    {
        var totals = Totals.Of(lines);
        return new TotalsEntry(
            new CountEntry(totals.Lines.Covered, totals.Lines.Total, totals.RawLines.Total),
            new CountEntry(totals.Branches.Covered, totals.Branches.Total, totals.RawBranches.Total),
            PrunedLine
                .CountByRule(lines, rules.Names)
                .ToDictionary(rule => rule.Key, rule => new RuleEntry(rule.Value.Lines, rule.Value.Branches))
        );
    }
}

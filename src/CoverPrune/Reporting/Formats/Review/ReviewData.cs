using System.Text.Json.Nodes;
using CoverPrune.Gating.Gaps;
using CoverPrune.Gating.Gaps.Baselines;
using CoverPrune.Platform;
using CoverPrune.Pruning;
using CoverPrune.Pruning.Rules;

namespace CoverPrune.Reporting.Formats.Review;

/// <summary>What the page's scripts show. Lines are numbered as in the source's text, whatever <c>#line</c> says.</summary>
internal sealed class ReviewData(Result result)
{
    private const int MostTests = 3;

    private readonly Dictionary<string, int> indexes = result
        .Files.Index()
        .ToDictionary(file => file.Item.Path, file => file.Index);

    private readonly MemberTitle[][] members = Workers.Map(
        result.Files,
        file => MemberTitle.In(file, result.Gaps.OutlineOf(file.Path)).ToArray(),
        CancellationToken.None
    );

    /// <summary>All but the sources and the members.</summary>
    public JsonObject Index() =>
        new()
        {
            ["title"] = Path.GetFileName(result.Measurement.Sources.Root),
            ["verdict"] =
                result.Judged.Facts.TestsFailed ? "broken"
                : result.Gated.Fails || result.Gated.HasErrors ? "failed"
                : result.Gated.Checks.Any(check => check.Required is not null) ? "passed"
                : "none",
            ["since"] = result.Changes?.Since,
            ["sentences"] = List(result.Summary.Verdicts().Reverse(), verdict => verdict.Text),
            ["notes"] = List(result.Summary.Notes(), note => note.Trim()),
            ["rules"] = List(AllRules.Names, name => name),
            ["problems"] = List(result.Gated.Problems, problem => new JsonObject
            {
                ["text"] = problem.ToString(),
                ["fails"] = problem.Severity != Gating.Severity.Warning,
            }),
            ["files"] = List(result.Files, Figures),
            ["gaps"] = List(result.AllGaps, Of),
            ["removals"] = List(result.Files.SelectMany(Removal.In), Of),
        };

    /// <summary>For the search: each file's types and members, with their lines.</summary>
    public JsonObject Members() =>
        new() { ["files"] = List(members, own => List(own, member => new JsonArray(member.Title, member.Line))) };

    /// <summary>One file's text, with a letter for the state of each line.</summary>
    public JsonObject Source(PrunedFile file)
    {
        var outline = result.Gaps.OutlineOf(file.Path);
        if (outline.File is not { Text.Lines: var lines })
            return [];
        var accepted = result.Baseline?.In(file.Path) ?? AcceptedGaps.None;
        var states = new string(' ', lines.Count).ToCharArray();
        var (kept, tests) = (new JsonObject(), new List<(int Line, string Names)>());
        foreach (var line in file.Lines.Where(line => outline.Line(line.Number) is not null))
        {
            var number = Shown(file.Path, line.Number);
            states[number - 1] =
                line.Verdict is not null ? 'p'
                : line.Hits > 0 ? 'c'
                : accepted.Lines.Contains(line.Number) ? 'a'
                : 'g';
            if (line.IsGap && file.Measured.Lines[line.Number].KeptBecause is { } reason)
                kept[$"{number}"] = reason;
            if (result.Gaps.Tests?.Summary(file.Path, line.Number, MostTests) is [_, ..] names)
                tests.Add((number, names));
        }
        return new JsonObject
        {
            ["text"] = string.Join('\n', lines),
            ["colours"] = string.Join(';', Highlighting.Of(outline)),
            ["states"] = new string(states),
            ["kept"] = kept,
            ["tests"] = List(tests.GroupBy(line => line.Names), same => new JsonArray(
                same.Key,
                List(same, line => line.Line)
            )),
            ["changed"] = List(
                Enumerable.Range(1, lines.Count).Where(number => result.Changes?.Contains(file.Path, number) == true),
                number => number
            ),
        };
    }

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode> map) => [.. items.Select(map)];

    private JsonObject Figures(PrunedFile file)
    {
        var (lines, rawLines, branches, rawBranches) = Totals.Of(file.Lines);
        return new JsonObject
        {
            ["path"] = file.Path,
            ["project"] = file.Lines.Select(line => line.Owner.Assembly).Min(StringComparer.Ordinal),
            ["lines"] = new JsonArray(lines.Covered, lines.Total, rawLines.Total),
            ["branches"] = new JsonArray(branches.Covered, branches.Total, rawBranches.Total),
            ["changed"] = result.Changes?.Touches(file.Path) == true,
        };
    }

    private JsonObject Of(Gap gap)
    {
        var entry = new JsonObject
        {
            ["file"] = indexes[gap.Path],
            ["first"] = gap.Name?.Start.Line ?? Shown(gap.Path, gap.Start),
            ["last"] = gap.Name?.Start.Line ?? Shown(gap.Path, gap.Last),
            ["member"] = Array
                .Find(members[indexes[gap.Path]], member =>
                    member.Declaration == gap.Declaration && member.Name == gap.Member
                )
                ?.Title
                ?? gap.Member,
            ["label"] = gap.Label,
            ["text"] = gap.Text,
            [gap.IsOutcome ? "branches" : "lines"] = gap.Size,
        };
        if (gap.OutcomesWithin > 0)
            entry["branches"] = gap.OutcomesWithin;
        if (gap.Name is var (_, _, start, end))
            entry["columns"] = new JsonArray(start.Column - 1, end.Line == start.Line ? end.Column - 1 : int.MaxValue);
        if (result.Gaps.TestToCopy(gap) is { } test)
            entry["test"] = test;
        if (gap.IsAccepted)
            entry["accepted"] = true;
        if (gap.IsChanged)
            entry["changed"] = true;
        return entry;
    }

    // A new marker takes out lines that have not changed themselves.
    private JsonObject Of(Removal removal) =>
        new()
        {
            ["file"] = indexes[removal.Path],
            ["first"] = Shown(removal.Path, removal.First),
            ["last"] = Shown(removal.Path, removal.Last),
            ["exit"] = Shown(removal.Path, removal.Verdict.Line),
            ["rule"] = removal.Verdict.Rule,
            ["text"] = removal.Text,
            ["lines"] = removal.Lines,
            ["branches"] = removal.Outcomes,
            ["changed"] = Enumerable
                .Range(removal.First, removal.Last - removal.First + 1)
                .Append(removal.Verdict.Line)
                .Any(line => result.Changes?.Contains(removal.Path, line) == true),
        };

    private int Shown(string path, int number) => result.Gaps.OutlineOf(path).Line(number)?.LineNumber + 1 ?? number;
}

using System.Globalization;
using System.Text.Json.Nodes;

namespace CoverPrune.Tests.Code.Decisions;

/// <summary>Holds the reported outcomes of random programs against the ways that their twins took, one by one.</summary>
/// <param name="build">Debug or Release, for the messages.</param>
/// <param name="taken">The lines that the twins logged.</param>
internal sealed class Comparison(string build, IReadOnlySet<string> taken)
{
    public List<string> Faults { get; } = [];

    /// <summary>The lines with outcomes that no operand is proved to own.</summary>
    public List<string> Unproved { get; } = [];

    /// <summary>The proved outcomes that were missed and have no name.</summary>
    public List<string> Unnamed { get; } = [];

    public int Outcomes { get; private set; }

    public int Missed { get; private set; }

    public int Lines { get; private set; }

    /// <param name="file">A program's part of the results.</param>
    /// <param name="text">Its source.</param>
    /// <param name="decisions">What it decides.</param>
    public void Add(JsonNode file, string text, List<Placed> decisions)
    {
        var lines = text.Split('\n');
        var left = decisions.Where(placed => placed.Decision.HasAJump).ToHashSet();
        var unproved = new Dictionary<int, bool>();
        var outcomes = file["lines"]!
            .AsArray()
            .SelectMany(line => line!["branches"]?[0]!.AsArray() ?? [])
            .OfType<JsonNode>();
        foreach (
            var ways in outcomes.GroupBy(outcome =>
                (Place: (string)outcome["decision"]!, IsEntry: (int)outcome["jump"]![2]! < 0)
            )
        )
        {
            var at = Array.ConvertAll(ways.Key.Place.Split(' ')[0].Split(':', '-'), part =>
                int.Parse(part, CultureInfo.InvariantCulture)
            );
            var missed = ways.Where(way => (int)way["covered"]! == 0).ToList();
            (Outcomes, Missed) = (Outcomes + ways.Count(), Missed + missed.Count);
            var found = decisions
                .Where(placed => placed.Line == at[0])
                .OrderBy(placed => placed.Column)
                .FirstOrDefault(placed =>
                    ways.Key.IsEntry
                        ? placed.Column >= at[1] && placed.Decision.Ways is ["entered"]
                        : at is [_, var start, _, var end] && (placed.Column, placed.End) == (start, end)
                );
            var where =
                at.Length > 2 && at[0] == at[2]
                    ? $"`{lines[at[0] - 1][(at[1] - 1)..(at[3] - 1)]}` in {Line(at[0])}"
                    : Line(at[0]);
            if (found is not null)
                Compare(found.Decision, ways.Count(), missed, where);
            else if (at.Length == 2 && !ways.Key.IsEntry)
                unproved[at[0]] = unproved.GetValueOrDefault(at[0]) || missed.Count > 0;
            else
                Faults.Add($"No decision: {where}");
            left.Remove(found!);
        }
        Lines += decisions.DistinctBy(placed => placed.Line).Count();
        Unproved.AddRange(unproved.Keys.Select(Line));
        // Without a proof an operand has no outcomes of its own, but a way that it never went must still be a gap.
        Faults.AddRange(
            left.Where(placed =>
                    !unproved.TryGetValue(placed.Line, out var hasAGap)
                    || (!hasAGap && Untaken(placed.Decision).Count > 0)
                )
                .Select(placed =>
                    $"Not reported: `{lines[placed.Line - 1][(placed.Column - 1)..(placed.End - 1)]}` in {Line(placed.Line)}"
                )
        );

        string Line(int number) => $"{build} {file["path"]}:{number}: {lines[number - 1]}";
    }

    // An arm is known by its head.
    private static string WayOf(JsonNode name) =>
        ((string)name["never"]!, (string)name["of"]!) switch
        {
            ("matched", "default:") => "_",
            ("matched", ['c', 'a', 's', 'e', ' ', .. var head, ':']) => head,
            ("matched", var head) => head,
            var (never, _) => never,
        };

    private void Compare(Decision decision, int total, List<JsonNode> missed, string where)
    {
        var untaken = Untaken(decision);
        var named = missed.Select(way => way["name"]).OfType<JsonNode>().Select(WayOf).ToList();
        if (
            total != decision.Ways.Length
            || missed.Count != untaken.Count
            || named.Distinct().Count(untaken.Contains) != named.Count
        )
            Faults.Add(
                $"Missed {missed.Count} of {total} ({string.Join(", ", named)}), not {untaken.Count} of {decision.Ways.Length} ({string.Join(", ", untaken)}): {where}"
            );
        Unnamed.AddRange(Enumerable.Repeat(where, missed.Count - named.Count));
    }

    private List<string> Untaken(Decision decision) =>
        [.. decision.Ways.Where((_, index) => !taken.Contains($"{decision.Id} {index}"))];
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace CoverPrune.Tests.Pruning.Rules;

/// <summary>What a run made of a <see cref="Snippet"/>.</summary>
/// <param name="Tagged">The snippet's lines, with their tags.</param>
/// <param name="Marks">The tag that would fit each measured line.</param>
/// <param name="Lines">Those that are left in the report.</param>
internal sealed partial record SnippetResult(string[] Tagged, Dictionary<int, char> Marks, List<string> Lines)
{
    public IEnumerable<string> LinesWithoutOutcomes =>
        Lines.Select(line => line.Split(' ')).Select(line => $"{line[0]} {line[1] != "0"}");

    /// <summary>The lines whose tags do not hold.</summary>
    public List<string> Faults() =>
        Faults(number =>
            Marks.GetValueOrDefault(number, ' ') is var mark
            && (mark == Tag(number) || (Tag(number) == ' ' && mark is '!' or '~'))
        );

    /// <summary>
    /// Optimized code has fewer lines and books outcomes on others, so outcomes are compared member by member: a member
    /// keeps a missed outcome exactly if it does in Debug.
    /// </summary>
    public List<string> FaultsBeside(SnippetResult debug)
    {
        var (left, leftInDebug) = (MembersWithMissedOutcomes(), debug.MembersWithMissedOutcomes());
        return Faults(number =>
            !(
                Marks.TryGetValue(number, out var mark)
                && debug.Marks.ContainsKey(number)
                && (mark == '-') != (Tag(number) == '-')
            )
            && left.Contains(number) == leftInDebug.Contains(number)
        );
    }

    /// <summary>The lines of which the other run has pruned more than this one.</summary>
    public List<string> HiddenIn(SnippetResult other)
    {
        var others = other.Lines.ToDictionary(line => line.Split(' ')[0]);
        return Lines.FindAll(line =>
            !others.TryGetValue(line.Split(' ')[0], out var same) || Missed(same) < Missed(line)
        );
    }

    private static int Missed(string line) =>
        line.Split(' ', '/') is [.., var covered, var total] && line.Count(' ') == 2
            ? Number(total) - Number(covered)
            : 0;

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private char Tag(int number) => Tagged[number - 1].FirstOrDefault(' ');

    private List<string> Faults(Func<int, bool> holds) =>
        [
            .. Enumerable
                .Range(1, Tagged.Length)
                .Where(number => !holds(number))
                .Select(number => $"{number} is '{Marks.GetValueOrDefault(number, ' ')}': {Tagged[number - 1]}"),
        ];

    // Each member by the line of its declaration.
    private HashSet<int> MembersWithMissedOutcomes() =>
        [
            .. Lines
                .Where(line => Missed(line) > 0)
                .Select(line =>
                    Array.FindLastIndex(Tagged, Number(line.Split(':', ' ')[1]) - 1, Declaration().IsMatch) + 1
                ),
        ];

    [GeneratedRegex(@"\b(public|private) ")]
    private static partial Regex Declaration();
}

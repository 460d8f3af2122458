namespace CoverPrune.Tests.Code.Decisions;

/// <summary>The values that were logged under each id, in order.</summary>
internal delegate IEnumerable<int> Logged(int id);

/// <summary>
/// The decisions of a random program, each by its text, and how to tell from the program's own log which of its
/// outcomes were taken.
/// </summary>
internal sealed class Expectations
{
    private readonly Dictionary<string, (string[] Ways, Func<Logged, bool[]> Taken)> decisions = [];
    private int lastId;

    public int NewId() => ++lastId;

    /// <summary>Without the negations and parentheses around it.</summary>
    public static string Key(string text) => text.TrimStart('!', '(').TrimEnd(')');

    public string Add(string text, string[] ways, Func<Logged, bool[]> taken)
    {
        decisions.Add(Key(text), (ways, taken));
        return text;
    }

    /// <summary>A decision that goes one way for some of the id's values, and the other way for the rest.</summary>
    public string Add(string text, int id, Func<int, bool> holds, string yes = "true", string no = "false") =>
        Add(text, [yes, no], log => [log(id).Any(holds), !log(id).All(holds)]);

    /// <summary>Each decision as "covered/total".</summary>
    public Dictionary<string, string> From(Logged log) =>
        decisions.ToDictionary(
            decision => decision.Key,
            decision => decision.Value.Taken(log) is var taken ? $"{taken.Count(way => way)}/{taken.Length}" : ""
        );

    /// <summary>The names of the ways that a decision never went.</summary>
    public IEnumerable<string> Missed(string key, Logged log) =>
        decisions[key].Ways.Where((_, index) => !decisions[key].Taken(log).Skip(index).FirstOrDefault(true));
}

using System.Globalization;
using System.Text;

namespace CoverPrune.Tests.Code.Decisions;

/// <summary>A decision of a random program. Its twin logs the index of each way that it takes under the id.</summary>
/// <param name="Id">Unique among all programs of a run.</param>
/// <param name="Ways">As a report names them, and an arm by its head.</param>
/// <param name="HasAJump">False where the compiler may make none, so that it need not be reported.</param>
internal sealed record Decision(int Id, string[] Ways, bool HasAJump);

/// <summary>Where a decision stands in a program, from 1. <c>End</c> is the column behind it.</summary>
internal sealed record Placed(Decision Decision, int Line, int Column, int End);

/// <summary>
/// Makes two programs from one text: one as people write them, and a twin that does the same and logs each decision.
/// In the text, ‹this› is only the twin's, ⟦this⟧ is not the twin's, and «7:this» is decision 7.
/// </summary>
internal sealed class Twins
{
    private readonly Dictionary<int, Decision> decisions = [];
    private int lastId;

    public int NewId() => ++lastId;

    public string Mark(int id, string text, string[] ways, bool hasAJump)
    {
        decisions.Add(id, new Decision(id, ways, hasAJump));
        return $"«{id}:{text}»";
    }

    public string Condition(string text, bool hasAJump) =>
        NewId() is var id ? $"‹Went({id}, (bool)(›{Mark(id, text, ["true", "false"], hasAJump)}‹))›" : "";

    /// <summary>The left side of <c>?.</c> or <c>??</c>.</summary>
    public string Nullable(string text, bool hasAJump) =>
        NewId() is var id ? $"‹(›{Mark(id, text, ["null", "not null"], hasAJump)}‹).Seen({id})›" : "";

    public (string Plain, string Twin, List<Placed> Decisions) Render(string text)
    {
        var (plain, twin, placed) = (new StringBuilder(), new StringBuilder(), new List<Placed>());
        var open = new Stack<(int Id, int Column)>();
        var (line, column, only) = (1, 1, ' ');
        for (var at = 0; at < text.Length; at++)
        {
            switch (text[at])
            {
                case '‹' or '⟦' or '›' or '⟧':
                    only = text[at];
                    break;
                case '«':
                    var colon = text.IndexOf(':', at);
                    open.Push((int.Parse(text[(at + 1)..colon], CultureInfo.InvariantCulture), column));
                    at = colon;
                    break;
                case '»':
                    var (id, start) = open.Pop();
                    placed.Add(new Placed(decisions[id], line, start, column));
                    break;
                case var letter:
                    if (only != '⟦')
                        twin.Append(letter);
                    if (only == '‹')
                        break;
                    plain.Append(letter);
                    (line, column) = letter == '\n' ? (line + 1, 1) : (line, column + 1);
                    break;
            }
        }
        return (plain.ToString(), twin.ToString(), placed);
    }
}

using System.Text.RegularExpressions;

namespace CoverPrune.Tests.Gating.Gaps;

/// <summary>A library that is partly tested, which can be refactored, and whose untested code can be edited.</summary>
internal sealed partial class RandomShop
{
    // In each, EDIT stands in code that does not run when the member is called with (false, null, 0).
    private static readonly string[] Bodies =
    [
        "return flag ? EDIT : count;",
        "return !flag\n? count\n: EDIT;",
        "return flag || count > 5 ? EDIT : count;",
        "return (!flag && count < 5) ? count : EDIT;",
        "return !(flag || count > 5) ? count : EDIT;",
        "return (flag && count > EDIT).GetHashCode();",
        "return (!flag || count > EDIT).GetHashCode();",
        "return text?.IndexOf('a', EDIT) ?? count;",
        "return text?.Trim()?.PadLeft(EDIT).Length ?? count;",
        "return $\"{count}\"?.Length ?? EDIT;",
        "return ($\"{count}\" ?? $\"{EDIT}\").Length;",
        "var local = $\"{count}\";\nlocal ??= $\"{EDIT}\";\nreturn local.Length;",
        "return text?.Length > 0 ? EDIT : count;",
        "return text?.StartsWith('a') == true ? EDIT : count;",
        "return $\"{count}\"?.Length is null ? EDIT : count;",
        "return text is { Length: > 1 } or \"a\" ? EDIT : count;",
        "if (flag) count = EDIT;\nreturn count;",
        "if (!flag) count++; else count = EDIT;\nreturn count;",
        "if (flag\n&& count > 0) count = EDIT;\nreturn count;",
        "if (!flag) return count; return EDIT;",
        "if (flag)\n{\nvar local = EDIT;\nreturn local * count;\n}\nreturn count;",
        "while (count > 0) count -= EDIT;\nreturn count;",
        "for (var local = 0; local < count; local += EDIT)\nflag = !flag;\nreturn count;",
        "foreach (var local in text ?? \"\") count += local + EDIT;\nreturn count;",
        "return count switch { 0 => 1, 7 => EDIT, _ => 2 };",
        "return count switch\n{\n7 when count > EDIT => 1,\n_ => 2,\n};",
        "switch (count)\n{\ncase 0: count = 1; break; case 7: count = EDIT; break;\n}\nreturn count;",
        "switch (count)\n{\ncase 7:\ncase > 9 when count > EDIT:\nreturn 1;\n}\nreturn count;",
        "return new int[count].Sum(local => local + EDIT);",
        "try { count++; } catch (IOException local) { count = local.HResult + EDIT; }\nreturn count;",
    ];

    private readonly Random random;
    private readonly List<Member> members;

    // What each name of the templates is spelled as now.
    private readonly Dictionary<string, string> names = [];
    private readonly Dictionary<int, string> files = [];
    private int renames;

    public RandomShop(int seed)
    {
        random = new Random(seed);
        members =
        [
            .. Bodies
                .SelectMany(body => (bool[])[true, false], (body, isTested) => (body, isTested))
                .Select((own, id) => new Member(id, own.body, own.isTested) { Type = random.Next(6) }),
        ];
    }

    public IEnumerable<string> Members => members.Select(NameOf);

    public string Tests =>
        string.Concat(
            members
                .Where(member => member.IsTested)
                .Select(member => Spelled($"new Type{member.Type}().Member{member.Id}(false, null, 0);"))
        );

    /// <summary>By their paths. Each class is partial, with a part in each file that holds a member of it.</summary>
    public Dictionary<string, string> Sources =>
        members
            .GroupBy(member => member.File ?? files.GetValueOrDefault(member.Type, $"File{member.Type}.cs"))
            .ToDictionary(
                file => file.Key,
                file =>
                    string.Concat(
                        file.GroupBy(member => member.Type)
                            .Select(type =>
                                Spelled(
                                    $"public partial class Type{type.Key}\n{{\n{string.Concat(type.Select(Text))}}}\n"
                                )
                            )
                    )
            )
            .Append(KeyValuePair.Create("Rates.cs", Spelled(RatesSource)))
            .ToDictionary();

    private static string RatesSource =>
        """
            public enum Kind { Plain, Gift }
            public static class Rates
            {
                public const int Least = 2, Most = 3;
                public static int Rate(int of) => of * 2;
                public static int Fee(int of) => of + 2;
            }
            """;

    /// <summary>Changes no behaviour, and says what it did.</summary>
    public string Refactor()
    {
        var member = members[random.Next(members.Count)];
        (string What, Action Do)[] refactorings =
        [
            ("rename its type", () => Rename($"Type{member.Type}")),
            ("rename it", () => Rename($"Member{member.Id}")),
            ("rename what it uses", () => Rename(Pick("Rates", "Rate", "Fee", "Least", "Most", "Kind", "Gift"))),
            ("rename a local", () => member.Locals[Pick("flag", "text", "count", "local")] = $"name{++renames}"),
            ("rename its file", () => files[member.Type] = $"Folder/Moved{++renames}.cs"),
            ("move it to another file", () => member.File = $"Part{random.Next(3)}.cs"),
            ("add a modifier", () => member.IsVirtual = true),
            ("add an attribute", () => member.Attribute = "[System.ComponentModel.Description(\"a\")]\n"),
            ("annotate it", () => member.IsAnnotated = true),
            ("add a parameter", () => member.Parameter = ", bool log = false"),
            ("change its kind of body", () => member.HasArrow = !member.HasArrow),
            ("reorder the members", () => members.Reverse()),
        ];
        var (what, refactor) = Pick(refactorings);
        refactor();
        return $"Member{member.Id}: {what}";
    }

    /// <summary>Edits code that no test runs in one half of the members, and gives their names.</summary>
    public List<string> Edit(int half)
    {
        var chosen = members.FindAll(member => (member.Id / 2 + member.Id + half) % 2 == 0);
        foreach (var member in chosen)
        {
            var (old, now) = Pick(
                ("Rate(", "Fee("),
                ("Least", "Most"),
                ("Gift", "Plain"),
                (" + ", " - "),
                ("count", "9")
            );
            member.Untested = member.Untested.Replace(old, now);
        }
        return chosen.ConvertAll(NameOf);
    }

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();

    private static string Respelled(string text, Dictionary<string, string> spellings) =>
        Word().Replace(text, word => spellings.GetValueOrDefault(word.Value, word.Value));

    private static string Text(Member member)
    {
        var body = member.Body.Replace("EDIT", member.Untested);
        if (member.IsAnnotated)
            body = body.Replace("local.Length", "local!.Length");
        return Respelled(
            $"{member.Attribute}public {(member.IsVirtual ? "virtual " : "")}int Member{member.Id}(bool flag, string{(member.IsAnnotated ? "?" : "")} text, int count{member.Parameter})\n"
                + (
                    member.HasArrow && body.StartsWith("return ", StringComparison.Ordinal)
                        ? $"=> {body["return ".Length..]}\n"
                        : $"{{\n{body}\n}}\n"
                ),
            member.Locals
        );
    }

    private string NameOf(Member member) => Spelled($"Type{member.Type}.Member{member.Id}");

    private string Spelled(string text) => Respelled(text, names);

    private void Rename(string name) => names[name] = $"Name{++renames}";

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private sealed record Member(int Id, string Body, bool IsTested)
    {
        public Dictionary<string, string> Locals { get; } = [];

        public string Untested { get; set; } = "Rates.Rate(Rates.Least + (int)Kind.Gift * count)";

        public int Type { get; init; }

        public string? File { get; set; }

        public string Attribute { get; set; } = "";

        public string Parameter { get; set; } = "";

        public bool IsVirtual { get; set; }

        public bool IsAnnotated { get; set; }

        public bool HasArrow { get; set; }
    }
}

namespace CoverPrune.Tests.Code.Decisions;

/// <summary>What the code around a place allows there.</summary>
internal sealed record Place(int Depth, bool MayAwait = false, bool MayYield = false, bool MayThrow = true)
{
    /// <summary>The statements that may jump out of it.</summary>
    public string[] Exits { get; init; } = [];

    public Place Inner => this with { Depth = Depth - 1 };
}

/// <summary>Makes conditions and values from the functions of Snippets/Tracing.cs, and notes what they decide.</summary>
internal sealed class RandomExpressions(Random random, Expectations expected)
{
    // The text, with # for the id, and for which logged values it is true.
    private static readonly (string Text, Func<int, bool> Holds)[] Tests =
    [
        ("T(#)", value => value % 2 == 1),
        ("V(#) > 5", value => value > 5),
        ("V(#) != 0", value => value != 0),
        ("V(#) * 0.5 <= 2", value => value <= 4),
        ("V(#) > 5 && yes", value => value > 5),
        ("S(#) == null", value => value < 3),
        ("S(#) is not null", value => value >= 3),
        ("N(#) > 6", value => value > 6),
        ("N(#).HasValue", value => value >= 3),
        ("M(#) > 6m", value => value > 6),
        ("Two(#) == (1, 1)", value => value is 5 or 7),
        ("V(#) is > 2 and < 8", value => value is > 2 and < 8),
        ("V(#) is 1 or 4 or > 9", value => value is 1 or 4 or > 9),
        ("V(#) is not (2 or 3 or 4 or 6 or 7)", value => value is not (2 or 3 or 4 or 6 or 7)),
        ("O(#) is string", value => value is >= 6 and < 9),
        ("O(#) is int n#", value => value is >= 3 and < 6),
        ("O(#) is not int m#", value => value is < 3 or >= 6),
        ("O(#) is string t#", value => value is >= 6 and < 9),
        ("N(#) is { } h#", value => value >= 3),
        ("P(#) is { Left: > 5, Right: var r# }", value => value > 5),
        ("O(#) is Pair { Right: 1 } or 4", value => value is 9 or 11 or 4),
        ("P(#) is { Left: > 5, Right: 1 }", value => value is 7 or 9 or 11),
        ("A(#) is [_, ..]", value => value % 3 > 0),
        ("S(#) is \"3\" or \"a4\" or \"aa5\" or \"6\" or \"a7\" or \"aa8\" or \"9\" or \"x\"", value =>
            value is >= 3 and <= 9
        ),
    ];

    // The same, where the left of ?. is a decision too.
    private static readonly (string Left, string Right, Func<int, bool> Holds)[] Accesses =
    [
        ("P(#)", "?.Left > 6", value => value > 6),
        ("P(#)", "?.IsOdd == true", value => value >= 3 && value % 2 == 1),
        ("P(#)", "?.IsOdd != true", value => value < 3 || value % 2 == 0),
        ("S(#)", "?.Trim() != null", value => value >= 3),
        ("S(#)", "?.Length is 1 or 3", value => value is 3 or 6 or 9 or 5 or 8 or 10),
    ];

    // Only the compiler decides anything in these.
    private static readonly string[] Plain =
    [
        "V(#)",
        "(\"x\" + O(#)).Length",
        "(N(#) + N(#)).GetValueOrDefault()",
        "(M(#) * 2).GetHashCode()",
        "Call(#, Zero)",
        "$\"{V(#)} and {S(#)}\".Length",
    ];

    private static readonly (string Value, string[] Patterns)[] Switches =
    [
        ("V(#)", ["0", "1 or 2", "3", "4", "6", "> 9"]),
        ("V(#) * 100", ["0", "200", "500", "700", "1100"]),
        ("S(#)", ["\"3\"", "\"a4\"", "\"aa5\"", "\"6\"", "\"a7\"", "\"aa8\"", "\"9\"", "\"a10\"", "null"]),
        ("O(#)", ["4", "string { Length: 1 } s#", "Pair { Left: > 9 and var l# }", "int i#", "null"]),
        ("Two(#)", ["(0, 0)", "(1, var r#)", "(2, 1)"]),
        ("A(#)", ["[]", "[var a#]"]),
    ];

    /// <param name="place">Where it stands.</param>
    /// <param name="decides">False where only its value is used, so that its last operand is not tested.</param>
    public string Condition(Place place, bool decides = true)
    {
        var id = expected.NewId();
        switch (random.Next(place.Depth > 0 ? 10 : 5))
        {
            case 0:
                var (left, right, holds) = Pick(Accesses);
                return Operand(Nullable(With(left, id), id) + right, holds);
            case < 5:
                var test = Pick(Tests);
                return Operand(With(test.Text, id), test.Holds);
            case 5:
            case 6 when !decides || id % 2 == 0:
                return $"({Condition(place.Inner)} {Pick(["&&", "||"])} {Condition(place.Inner, decides)})";
            case 6 when decides:
                return $"(V({id}) is var v{id} && {Condition(place.Inner)})";
            case 7:
                return $"!{Condition(place.Inner, decides)}";
            case 8 when place.MayAwait:
                return Operand($"await Soon({id}, T({id}))", value => value % 2 == 1);
            default:
                var inner = random.Next(2) == 0 ? Condition(place.Inner, decides: false) : $"{Value(place.Inner)} > 3";
                return Operand($"Is({id}, {inner})", value => value == 1);
        }

        string Operand(string text, Func<int, bool> holds) => $"({(decides ? expected.Add(text, id, holds) : text)})";
    }

    public string Value(Place place)
    {
        var id = expected.NewId();
        return random.Next(place.Depth > 0 ? 11 : 4) switch
        {
            0 => $"({Nullable($"S({id})", id)} ?? \"x\").Length",
            1 => $"({Nullable($"{Nullable($"S({id})", id)}?.Trim()", id)} ?? \"x\").Length",
            // A filter cannot hold the try that a spread needs.
            2 when place.MayThrow => With("((int[])[.. Sequence(#), .. A(#), 1]).Length", id),
            < 4 => With(Pick(Plain), id),
            4 => $"({Nullable($"N({id})", id)} ?? {Called(place)})",
            5 or 6 => $"({Condition(place.Inner)} ? {Called(place)} : {Called(place)})",
            7 => $"({Value(place.Inner)} + {Value(place.Inner)})",
            8 when place.MayAwait => $"(await Soon({id}, {Value(place.Inner)}))",
            9 => $"Call({id}, () => {Entered()} + {Value(new Place(place.Depth - 1, MayThrow: place.MayThrow))})",
            _ => SwitchExpression(place),
        };
    }

    /// <summary>The first call in a function or <c>catch</c> that has no line of its own.</summary>
    public string Entered()
    {
        var id = expected.NewId();
        expected.Add($"entered {id}", ["entered"], log => [log(id).Any()]);
        return $"Note({id}, 0)";
    }

    /// <summary>
    /// The value, the keyword and each arm's pattern. An arm has to log its index under <c>Id</c>, and a null pattern
    /// is the default.
    /// </summary>
    public (string Value, string Keyword, int Id, List<string?> Patterns) Switch(Place place, bool needsDefault)
    {
        var (tested, id) = (expected.NewId(), expected.NewId());
        var (value, all) = Pick(Switches);
        // Without await: a when clause that is left for one may not be taken up again.
        var guarded = new Place(Math.Min(place.Depth - 1, 1), MayThrow: false);
        List<string?> patterns =
        [
            .. all.Where((_, index) => index == 0 || random.Next(4) > 0)
                .Select(pattern => With(pattern, id) + (random.Next(4) == 0 ? $" when {Condition(guarded)}" : "")),
            .. needsDefault || random.Next(2) == 0 ? [null] : Array.Empty<string?>(),
        ];
        expected.Add($"switch {id}", [.. patterns.Select(pattern => pattern ?? "_"), "unmatched"], log =>
            [
                .. Enumerable.Range(0, patterns.Count).Select(log(id).Contains),
                .. patterns[^1] is null ? Array.Empty<bool>() : [log(tested).Count() > log(id).Count()],
            ]
        );
        return (With(value, tested), $"switch/*{id}*/", id, patterns);
    }

    public T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];

    private static string With(string text, int id) => text.Replace("#", $"{id}", StringComparison.Ordinal);

    private string Nullable(string text, int id) => expected.Add(text, id, value => value < 3, "null", "not null");

    private string Called(Place place) => $"Math.Abs({Value(place.Inner)})";

    private string SwitchExpression(Place place)
    {
        var (value, keyword, id, patterns) = Switch(place, needsDefault: !place.MayThrow);
        var arms = patterns.Select(
            (pattern, index) =>
                $"{pattern ?? "_"} => Note({id}, {index}){(random.Next(3) == 0 ? $" + {Value(place.Inner)}" : "")}"
        );
        return $"(({value}) {keyword} {{ {string.Join(", ", arms)} }})";
    }
}

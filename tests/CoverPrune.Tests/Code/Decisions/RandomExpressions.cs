using System.Text.RegularExpressions;

namespace CoverPrune.Tests.Code.Decisions;

/// <summary>What the code around a place allows there.</summary>
internal sealed record Place(int Depth, bool MayAwait = false, bool MayYield = false, bool MayThrow = true)
{
    /// <summary>The statements that may jump out of it.</summary>
    public string[] Exits { get; init; } = [];

    /// <summary>False behind a constant that the compiler drops the code for.</summary>
    public bool IsCompiled { get; init; } = true;

    public Place Inner => this with { Depth = Depth - 1 };

    public Place Dropped => Inner with { IsCompiled = false };
}

/// <summary>
/// Makes conditions and values from a few variables, which recur, and from the functions of Snippets/Tracing.cs. In a
/// shape, # is a new number, and % with a letter is a value of that type.
/// </summary>
internal sealed partial class RandomExpressions(Random random, Twins twins)
{
    public const string Parameters =
        "int a, int b, int? n, string s, object o, Pair p, bool yes, bool? maybe, TimeSpan? due, decimal? price, (int, int) at, int[] items, dynamic dyn, TAny any";

    private static readonly Dictionary<char, string[]> Atoms = new()
    {
        ['i'] = ["a", "a", "b", "Level", "V(#)", "V(#)"],
        ['n'] = ["n", "n", "N(#)"],
        ['s'] = ["s", "S(#)"],
        ['o'] = ["o", "O(#)"],
        ['p'] = ["p", "P(#)"],
        ['f'] = ["maybe", "F(#)"],
        ['d'] = ["due", "D(#)"],
        ['m'] = ["price", "M(#)"],
        ['t'] = ["at", "Two(#)", "(a, V(#))"],
        ['a'] = ["items", "A(#)"],
        ['g'] = ["any"],
    };

    // With a tilde, the jump of the ?. within it settles its value.
    private static readonly string[] Conditions = Shapes(
        """
        T(#); Flag; %i > Five; %i != 0; %i * 0.5 <= 2; %i == %i + 1; %s == null; %s is not null; %s == "3"
        %n > 6; %n.HasValue; %n is null; %n != null; %n + %n > 12; %m > 6m; %m * 2 <= %m; %f == true; %f != false
        (%f & %f) == true; (%f | %f) is true; %d > new TimeSpan(2); %d == D(#); %d != D(#); %d - D(#) < %d; %d is null
        %t == (1, 1); %t != Two(#); (%n, %s) == (4, "a4"); (%d, a) == (D(#), 3); (bool)(dyn > 5)
        %g is null; %g != null; %g is string; %g is int g#; %g is > 5 or "3"; Equals(%g, default(TAny))
        %i is > 2 and < 8; %i is 1 or 2; %i is 1 or 4 or > 9; %i is not (2 or 3 or 4 or 6 or 7); %i is not 3 and not 9
        %n is 4 or null; %n is > 6; %n is { } h#; %o is string; %o is int i#; %o is not int j#; %o is string t#; %o is Five
        %p is { Left: > 5, Right: var r# }; %p is { Left: > 5, Right: 1 }; %p is not { Name.Length: 3 }; %p is (> 6, 1)
        %o is Pair { Right: 1 } or 4; %a is [_, ..]; %a is [] or [0, _]; %t is (1, _) or (_, 0); %s is { Length: > 1 }; %s is null or "" or "3"
        %s is "3" or "a4" or "aa5" or "6" or "a7" or "aa8" or "9" or "x"; ("x" + %o).Length > 2
        %p?.Left > 6; %p?.IsOdd == true; %p?.IsOdd != true; %s?.Trim() != null; %s?.Length is 1 or 3; %p?.Size > 6
        %p?.Left == null ~; %g?.GetHashCode() != null ~; %p?.Name is null
        """
    );

    // But for ?. and ??, only the compiler decides anything in these. It may make no jump for a ?? with a tilde.
    private static readonly string[] Values = Shapes(
        """
        %i; ("x" + %o).Length; (%s + %g + %i).Length; $"{%s}".Length; $"{%i} and {%s}".Length; Call(#, Zero)
        (%n + %n).GetValueOrDefault(); (-%n).GetValueOrDefault(); (%m * 2).GetHashCode(); (%d - %d).GetHashCode(); Wide(%n)
        (int)(dyn + 1); Both(%d > D(#), %t == Two(#)); Both(%f ^ %f, !%f); Both(%g?.ToString(), %p?.Name); Both(%p?.Left, %s?[0])
        (%s ?? "x").Length; (%n ?? Math.Abs(%i)); (%n ??~ 0); (%n ??~ a); (%o ?? "x").ToString().Length; (%m ?? Math.Abs(1m)).Scale
        """
    );

    private static readonly (string Value, string[] Patterns)[] Switches =
    [
        ("%i", ["0", "1 or 2", "3", "4", "6", "> 9"]),
        ("%i * 100", ["0", "200", "500", "700", "1100"]),
        ("%s", ["\"3\"", "\"a4\"", "\"aa5\"", "\"6\"", "\"a7\"", "\"aa8\"", "\"9\"", "\"a10\"", "null"]),
        ("%o", ["4", "string { Length: 1 } s#", "Pair { Left: > 9 and var l# }", "int i#", "null"]),
        ("%o", ["Pair { Left: var l# }", "string { Length: var k# }", "true"]),
        ("%t", ["(0, 0)", "(1, var r#)", "(2, 1)"]),
        ("%a", ["[]", "[var a#]"]),
        ("%n", ["null", "4", "> 8"]),
    ];

    /// <param name="place">Where it stands.</param>
    /// <param name="decides">False where only its value is used, so that its last operand is not tested.</param>
    public string Condition(Place place, bool decides = true) => $"({Bare(place, decides)})";

    /// <summary>
    /// A condition whose &amp;&amp; and || are dynamic. It has no pattern, since the compiler then runs a right side
    /// that it should skip.
    /// </summary>
    public string Dynamic(Place place) =>
        Enumerable
            .Range(0, random.Next(3))
            .Aggregate(Side("dyn > 5", place), (left, _) =>
                (Side(Pick(["dyn + 1 == %i", "T(#)", "%p?.Left > 6"]), place), Pick(["&&", "||"]))
                    is var (other, either)
                && random.Next(3) == 0
                    ? $"({other} {either} {left})"
                    : $"({left} {either} {other})"
            );

    public string Value(Place place) =>
        random.Next(place.Depth > 0 ? 17 : 5) switch
        {
            0 => $"({Nullable($"{Nullable(Fill("%s", place), place)}?.Trim()", place)} ?? \"x\").Length",
            // A filter cannot hold the try that a spread needs.
            1 when place.MayThrow && random.Next(3) == 0 => Fill("((int[])[.. Sequence(#), .. A(#), 1]).Length", place),
            1 =>
                $"({twins.Nullable($"{Nullable(Fill("%p", place), place)}?.Left", false)} ?? {Fill(Pick(["0", "V(#)"]), place)})",
            < 5 => Fill(Pick(Values), place),
            5 => $"({Nullable(Fill("%n", place), place)} ?? {Called(place)})",
            8 when random.Next(4) == 0 => $"({Dynamic(place)} ? {Called(place)} : {Called(place)})",
            6 or 7 or 8 => $"({Condition(place.Inner)} ? {Called(place)} : {Called(place)})",
            9 => $"({Condition(place.Inner)} ? {Pick(["2", "Five", "a"])} : {Pick(["7", "b"])})",
            10 when random.Next(3) == 0 => $"new TimeSpan({Value(place.Inner)}).GetHashCode()",
            10 => $"({Value(place.Inner)} + {Value(place.Inner)})",
            11 => $"Both((object){Condition(place.Inner, decides: false)}, {Value(place.Inner)})",
            12 when place.MayAwait => $"(await Soon({twins.NewId()}, {Value(place.Inner)}))",
            12 => $"({Condition(place.Inner, decides: false)} ? 1 : 0)",
            13 => $"(On ? {Value(place.Inner)} : {Value(place.Dropped)})",
            14 => $"Call({twins.NewId()}, () => {Entered(place)} + {Value(place.Inner with { MayAwait = false })})",
            _ => $"({SwitchExpression(place, isCondition: false)})",
        };

    /// <summary>The first call in a function or <c>catch</c> that has no line of its own.</summary>
    public string Entered(Place place) =>
        twins.NewId() is var id ? twins.Mark(id, $"⟦Zero()⟧‹Arm({id}, 0)›", ["entered"], place.IsCompiled) : "";

    /// <summary>
    /// The value, the keyword and each arm's head, where null is the default. The twin has to log an arm's index under
    /// <c>Id</c>, and the next index if none matches.
    /// </summary>
    public (string Value, string Keyword, int Id, List<string?> Heads, bool IsWhole) Switch(
        Place place,
        bool needsDefault
    )
    {
        var id = twins.NewId();
        var (value, all) = Pick(Switches);
        // Without await: a when clause that is left for one may not be taken up again.
        var guarded = place with { Depth = Math.Min(place.Depth - 1, 1), MayAwait = false, MayThrow = false };
        var isOnACondition = random.Next(6) == 0;
        List<string?> heads = isOnACondition
            ? ["true", "false"]
            :
            [
                .. all.Where((_, index) => index == 0 || random.Next(4) > 0)
                    .Select(pattern =>
                        Fill(pattern, place)
                        + (
                            random.Next(4) == 0
                                ? $" when {(random.Next(40) == 0 ? Dynamic(guarded) : Condition(guarded))}"
                                : ""
                        )
                    ),
                .. needsDefault || random.Next(2) == 0 ? [null] : Array.Empty<string?>(),
            ];
        var isWhole = isOnACondition || heads[^1] is null;
        string[] ways =
        [
            .. heads.Select(head => head is null ? "_" : twins.Render(head).Plain),
            .. isWhole ? Array.Empty<string>() : ["unmatched"],
        ];
        value = isOnACondition ? $"(bool){Condition(guarded, decides: false)}" : Fill(value, place);
        return (value, twins.Mark(id, "switch", ways, place.IsCompiled), id, heads, isWhole);
    }

    public T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];

    public string Fill(string shape, Place place)
    {
        var numbered = Number().Replace(shape, _ => $"{twins.NewId()}");
        return Atom()
            .Replace(numbered, match =>
            {
                var (type, after) = (match.Groups["type"].Value[0], match.Groups["after"].Value);
                var atom =
                    type == 'i' && place.Depth > 0 && random.Next(5) == 0
                        ? Called(place)
                        : Fill(Pick(Atoms[type]), place);
                return after == ""
                    ? atom
                    : twins.Nullable(atom, place.IsCompiled && !after.EndsWith('~')) + after.TrimEnd('~');
            });
    }

    private static string[] Shapes(string text) => text.Split([';', '\n'], StringSplitOptions.TrimEntries);

    private string Bare(Place place, bool decides)
    {
        var (inner, hasAJump, either) = (place.Inner, decides && place.IsCompiled, Pick(["&&", "||"]));
        var id = twins.NewId();
        return (place.Depth > 0 ? random.Next(22) : random.Next(1, 9)) switch
        {
            // The operand before a variable has no jump, unless it is a pattern.
            0 => twins.Condition($"{Condition(inner, decides: false)} {either} {twins.Condition("yes", false)}", false),
            1 when id % 4 == 0 => twins.Condition(
                $"{twins.Mark(id, $"{Fill("%o", place)} is bool y{id}", ["true", "false"], place.IsCompiled)}‹ && (Went({id}, true) || true) ? y{id} : Went({id}, false)›⟦ && y{id}⟧",
                hasAJump
            ),
            < 9 => Simple("{0}", place, hasAJump),
            < 14 => $"{Condition(inner)} {either} {Condition(inner, decides)}",
            14 => $"{Called(place)} is var v{id} && {Condition(inner, decides)}",
            15 when id % 2 == 0 => $"!({Condition(inner)} {either} {Condition(inner, decides)})",
            15 => Simple("!({0})", place, hasAJump),
            16 => random.Next(4) switch
            {
                0 => $"On && {Condition(inner, decides)}",
                1 => $"{Condition(inner, decides)} || Off",
                2 => $"(Off && {Condition(place.Dropped)}) || {Condition(inner, decides)}",
                _ => twins.Condition(
                    $"{Condition(inner)} ? {Condition(inner, decides: false)} : {Condition(inner, decides: false)}",
                    hasAJump
                ),
            },
            17 when place.MayAwait => twins.Condition($"await Soon({id}, T({id}))", hasAJump),
            17 => twins.Condition(
                $"{twins.Nullable($"{Nullable(Fill("%p", place), place)}?.IsOdd", false)} ?? {(id % 2 == 0 ? "false" : Condition(inner, decides: false))}",
                hasAJump
            ),
            18 => twins.Condition($"Is((bool){Condition(inner, decides: false)})", hasAJump),
            19 => twins.Condition($"{Condition(inner, decides: false)} == false", false),
            20 when id % 2 == 0 => twins.Condition(SwitchExpression(place, isCondition: true), hasAJump),
            _ => twins.Condition($"{Called(place)} > 3", hasAJump),
        };
    }

    private string Side(string shape, Place place) =>
        twins.Condition(Fill(shape, place with { Depth = 0 }), place.IsCompiled);

    private string Simple(string around, Place place, bool hasAJump) =>
        Pick(Conditions) is var shape
            ? twins.Condition(
                around.Replace("{0}", Fill(shape.TrimEnd('~', ' '), place), StringComparison.Ordinal),
                hasAJump && !shape.EndsWith('~')
            )
            : "";

    private string Nullable(string text, Place place) => twins.Nullable(text, place.IsCompiled);

    private string Called(Place place) => $"Math.Abs({Value(place.Inner)})";

    private string SwitchExpression(Place place, bool isCondition)
    {
        var (value, keyword, id, heads, isWhole) = Switch(place, needsDefault: !place.MayThrow);
        var arms = heads.Select(
            (head, index) => $"{head ?? "_"} => ‹Arm({id}, {index}){(isCondition ? " == 0 &&" : " +")} ›{Arm(index)}"
        );
        var noMatch = isWhole ? "" : $"‹, _ => NoMatch({id}, {heads.Count}){(isCondition ? " == 0" : "")}›";
        return $"({value}) {keyword} {{ {string.Join(", ", arms)}{noMatch} }}";

        string Constant(int index) =>
            random.Next(2) == 0 && index < 2 ? (index == 0 ? "true" : "false") : $"a > {index}";

        string Arm(int index) =>
            random.Next(3) switch
            {
                0 => isCondition ? Condition(place.Inner, decides: false) : Value(place.Inner),
                1 => isCondition ? $"T({twins.NewId()})" : $"V({twins.NewId()})",
                // The optimizer makes one arm of two that have the same code.
                _ => isCondition ? Constant(index) : $"{index}",
            };
    }

    [GeneratedRegex("#")]
    private static partial Regex Number();

    [GeneratedRegex(@"%(?<type>[a-z])(?<after>\?[.\[]| \?\?~?)?")]
    private static partial Regex Atom();
}

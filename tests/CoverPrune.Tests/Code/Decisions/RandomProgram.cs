namespace CoverPrune.Tests.Code.Decisions;

/// <summary>A class whose <c>Run</c> nests statements at random, as a text for <see cref="Twins"/>.</summary>
internal sealed class RandomProgram
{
    private readonly Random random;
    private readonly Twins twins;
    private readonly RandomExpressions expressions;

    public RandomProgram(int seed, Twins twins)
    {
        (random, this.twins) = (new Random(seed), twins);
        expressions = new RandomExpressions(random, twins);
        var (type, place, exit) = expressions.Pick([
            ("void", new Place(3), "return;"),
            ("async Task", new Place(3, MayAwait: true), "return;"),
            ("IEnumerable<int>", new Place(3, MayYield: true), "yield break;"),
            ("async IAsyncEnumerable<int>", new Place(3, MayAwait: true, MayYield: true), "yield break;"),
        ]);
        var body = Block(place with { Exits = [exit] }, place.MayYield ? "yield return 0;" : "");
        Text =
            $"using static Tracing;\npublic static class Program{seed}\n{{\npublic static {type} Run<TAny>({RandomExpressions.Parameters})\n{body}\n}}\n";
    }

    public string Text { get; }

    // Each ends in a call, so that the optimizer finds no decision whose ways are alike.
    private string Block(Place place, string first = "") =>
        $"{{\n{first}\n{string.Concat(Enumerable.Range(0, random.Next(1, 3)).Select(_ => Statement(place) + "\n"))}Zero();\n}}";

    private string Statement(Place place)
    {
        var id = twins.NewId();
        var inner = place.Inner;
        var small = place with { Depth = 2 };
        return random.Next(place.Depth > 0 ? 21 : 6) switch
        {
            0 when place.Exits.Length > 0 => $"if ({expressions.Condition(small)})\n{expressions.Pick(place.Exits)}",
            1 when place.MayThrow => $"Maybe({id});",
            2 when place.MayYield => $"yield return {expressions.Value(small)};",
            3 =>
                $"var text{id} = S({id});\n‹Went({id}, text{id} is null); ›{twins.Mark(id, $"text{id}", ["null", "not null"], hasAJump: true)} ??= \"x\";\nUse(text{id});",
            4 => $"Use((object){expressions.Condition(small, decides: false)});",
            < 6 => $"Use({expressions.Value(small)});",
            6 or 7 => $"if ({expressions.Condition(small)})\n{Block(inner)}",
            8 => $"if ({expressions.Condition(small)})\n{Block(inner)}\nelse\n{Block(inner)}",
            9 => Loop(place),
            10 => ForEach(place, id),
            11 or 12 => Switch(place),
            13 or 14 => Try(place),
            15 => $"{(place.MayAwait && random.Next(2) == 0 ? "await " : "")}using (new Resource())\n{Block(inner)}",
            16 => $"lock (Gate)\n{Block(inner with { MayAwait = false, MayYield = false })}",
            17 when place.MayAwait =>
                $"await CallAsync({id}, async () =>\n{Block(Function(place) with { MayAwait = true })});",
            18 =>
                $"try {{ Maybe({id}); }} catch (IOException) {{ {expressions.Entered(place)};{(place.MayAwait && id % 2 == 0 ? $" await Soon({id}, 0);" : "")} }}",
            19 when id % 2 == 0 => $"if ({expressions.Dynamic(small)})\n{Block(inner)}",
            19 => $"if ({Truth()} {expressions.Pick(["&&", "||"])} {Truth()})\n{Block(inner)}",
            _ => $"Local{id}();\nvoid Local{id}()\n{Block(Function(place))}",
        };
    }

    // Its && and || are user-defined.
    private string Truth() => twins.Condition($"U({twins.NewId()})‹.Value›", hasAJump: true);

    private static Place Function(Place place) =>
        new(place.Depth - 1, MayThrow: place.MayThrow) { Exits = ["return;"] };

    // A break in there leaves that statement, and no longer a foreach that has to know of it.
    private static Place Breakable(Place place, params string[] exits) =>
        place.Inner with
        {
            Exits =
            [
                .. place.Exits.Where(exit =>
                    exit == "yield break;" || !exit.Contains("break;", StringComparison.Ordinal)
                ),
                .. exits,
            ],
        };

    private string Loop(Place place)
    {
        var condition =
            $"{twins.Condition("Fuel()", hasAJump: true)} && {expressions.Condition(place with { Depth = 1 })}";
        var body = Block(Breakable(place, "break;", "continue;"));
        return expressions.Pick([
            $"while ({condition})\n{body}",
            $"do\n{body}\nwhile ({condition});",
            $"for (Zero(); {condition}; Zero())\n{body}",
        ]);
    }

    private string ForEach(Place place, int id)
    {
        var streams = place.MayAwait && random.Next(3) == 0;
        var items = streams
            ? $"Stream({id})"
            : expressions.Pick(["items", $"A({id})", $"Sequence({id})", $"A({id}).ToList()"]);
        var looped = $"{twins.Mark(id, items, ["entered", "finished"], hasAJump: true)}‹.Looped({id})›";
        return $"{(streams ? "await " : "")}foreach (var item{id} in {looped})\n{Block(Breakable(place, "break;", "continue;"))}";
    }

    private string Switch(Place place)
    {
        var (value, keyword, id, heads, isWhole) = expressions.Switch(place with { Depth = 2 }, needsDefault: false);
        var sections =
            string.Concat(
                heads.Select(
                    (head, index) =>
                        $"{(head is null ? "default" : $"case {head}")}:\n‹Arm({id}, {index}); ›Use({index});\n{(random.Next(3) == 0 ? Block(Breakable(place, "break;")) : "")}\nbreak;\n"
                )
            ) + (isWhole ? "" : $"‹default: Arm({id}, {heads.Count}); break;›");
        // A switch on a variable has no sequence point in Release.
        return random.Next(2) == 0
            ? $"{keyword} ({value})\n{{\n{sections}}}"
            : $"var value{id} = {value};\n{keyword} (value{id})\n{{\n{sections}}}\nUse(value{id});";
    }

    private string Try(Place place)
    {
        var (catches, ends) = expressions.Pick([(true, false), (false, true), (true, true)]);
        var inner = place.Inner with { MayYield = place.MayYield && !catches };
        var filter =
            catches && random.Next(2) == 0 ? $" when ({expressions.Condition(new Place(1, MayThrow: false))})" : "";
        return $"try\n{Block(inner, place.MayThrow ? $"Maybe({twins.NewId()});" : "")}"
            + (catches ? $"\ncatch (IOException){filter}\n{Block(inner)}" : "")
            + (ends ? $"\nfinally\n{Block(new Place(inner.Depth, place.MayAwait, MayThrow: false))}" : "");
    }
}

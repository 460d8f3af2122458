using CoverPrune.Gating.Gaps;
using CoverPrune.Model;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Gating.Gaps;

public sealed class NamedGapTests : IDisposable
{
    private readonly QuickSolution solution = CartSolution();

    public void Dispose() => solution.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Each_kind_of_outcome_is_named_as_it_is_written(bool release)
    {
        Build(
            """
            public static class Cart {
                public static int Limit(int count, string name = "a", int[] items = null) {
                    if (!(count > 9) && Environment.ProcessorCount > 0) Use(1);
                    Use(name?.Trim()?.Length ?? Use(2));
                    foreach (var item in items ??= []) Use(item);
                    switch (Use(count)) { case 5: case 6: Use(3); break; case 1: Use(4); break; }
                    Use(count switch { > 5 when name != "" => Use(5), _ => Use(6) });
                    try { Use(items.Sum(item => item)); } catch (IOException) { Use(7); } catch { Use(8); }
                    Use((from item in items where item > 0 select item).Count());
                    Use(count); int Local(int value) => value; Use(((Func<int, int>)Local).GetHashCode());
                    return count;
                }
                static int Use(int value) => value;
            }
            """,
            release
        );

        (await solution.RunAsync("--json", "run.json")).Is(0);

        Assert.Equal(
            """
            3 !(count > 9): false
            3 Environment.ProcessorCount > 0: false
            4 name: null
            4 name?.Trim(): null
            5 items ??= []: entered
            5 items: not null
            6 Use(count): unmatched
            6 case 5:: matched
            7 > 5 when name != "": matched
            7 name != "": false
            7 name != "": true
            8 catch (IOException): entered
            8 catch: entered
            8 item => item: entered
            9 item > 0: entered
            10 Local(int value): entered
            """,
            string.Join(
                '\n',
                Gaps()
                    .Where(gap => gap["outcome"] is not null)
                    .Select(gap =>
                        ((int)gap["line"]!, Text: $"{gap["line"]} {gap["outcome"]!["of"]}: {gap["outcome"]!["never"]}")
                    )
                    .Where(gap => !gap.Text.StartsWith("4 name?.Trim()?", StringComparison.Ordinal))
                    .OrderBy(gap => gap.Item1)
                    .ThenBy(gap => gap.Text, StringComparer.Ordinal)
                    .Select(gap => gap.Text)
            )
        );
    }

    [Fact]
    public async Task A_name_reaches_every_output_and_survives_a_stored_result()
    {
        solution.Variables["GITHUB_ACTIONS"] = "true";
        solution.Variables["GITHUB_STEP_SUMMARY"] = solution["summary.md"];
        (await solution.RunAsync("--json", "run.json")).Is(0);
        Directory.Delete(solution["Shop/bin"], recursive: true);
        Directory.Delete(solution["Tests/bin"], recursive: true);

        (await solution.RunAsync("-l", "run.json", "--branch-threshold", "100", "--json", "again.json")).Is(
            2,
            "Shop/Cart.cs:7  Cart.Limit  (logic)\n    if (count > 9)\n        ^^^^^^^^^ was never true\n",
            "line=7,endLine=7,col=13,endColumn=22,title=CoverPrune::Not covered: Cart.Limit (logic): `count > 9` was never true"
        );
        Assert.Contains(
            @"Shop/Cart.cs:7: Cart.Limit (logic): \`count &gt; 9\` was never true",
            solution.Read("summary.md")
        );
        Assert.Equal(
            """[{"path":"Shop/Cart.cs","line":7,"lastLine":7,"member":"Cart.Limit","label":"logic","outcome":{"of":"count \u003E 9","never":"true"},"failsGate":true},{"path":"Shop/Cart.cs","line":8,"lastLine":8,"member":"Cart.Limit","label":"logic"}]""",
            solution.Json("again.json")["gaps"]!.ToJsonString()
        );
        solution.Variables["TF_BUILD"] = "true";
        solution.Variables.Remove("GITHUB_ACTIONS");
        (await solution.RunAsync("-l", "run.json", "--branch-threshold", "100")).Is(
            2,
            "linenumber=7;columnnumber=13;]"
        );
        (await solution.RunAsync("-l", "run.json", "--explain", "Cart.cs:7")).Is(0, "^^^^^^^^^ was never true");
        (await solution.RunAsync("-l", "run.json", "--explain", "Cart.cs:8")).Is(
            0,
            "Shop/Cart.cs:7  `count > 9` was never true"
        );
    }

    [Fact]
    public async Task Each_way_has_its_words_and_an_outcome_in_doubt_has_none()
    {
        Build(
            """
            public static class Cart {
                static int Use(int value) => value;
                public static int Limit(int count, string name = null, int[] items = null) {
                    Use(name?.Length ?? Use(0));
                    foreach (var item in new[] { count }) { if (item == 1) break; Use(item); }
                    switch (count) { case 1: Use(1); break; }
                    switch (count) { case 1: Use(1); break; case 2: break; case 3: break; case 9: Use(9); break; }
                    switch (count) { case 1: Use(1); break; case 2: goto case 1; }
                    Func<int> never = () =>
            #line 20 "Other.fs"
                        Use(3); Use(4);
            #line 3 "Cart.cs"
            Use(5); Use(((Func<int>)(() => 6)).GetHashCode());
            #line default
                    return count;
                }
            }
            """,
            release: true
        );

        (await solution.RunAsync("--branch-threshold", "100")).Is(
            2,
            "^ was always null",
            "^ was never looped over to its end",
            "^ always matched a case",
            "2 branches not taken",
            "Other.fs:20  Cart.Limit  (logic)\n    1 branch not taken"
        );
    }

    [Theory]
    [InlineData("[7,13,7,22]", "[0,13,7,22]")]
    [InlineData("[7,13,7,22]", "[7,0,99,22]")]
    [InlineData("[7,13,7,22]", "[7,13,7,999]")]
    [InlineData("[7,13,7,22]", "[7,22,7,13]")]
    [InlineData("count \\u003E 9", "a long text that is not in the source, and so cannot be marked in it")]
    public async Task A_stored_name_is_marked_only_where_the_source_has_its_text(string stored, string edited)
    {
        (await solution.RunAsync("--json", "run.json")).Is(0);
        solution.Edit("run.json", stored, edited);

        (await solution.RunAsync("-l", "run.json", "--branch-threshold", "100")).Is(2, "` was never true").Without("^");
        (
            await solution.RunAsync(
                "-l",
                "run.json",
                "--branch-threshold",
                "100",
                "--baseline",
                "gaps.json",
                "--accept-gaps"
            )
        ).Is(0);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Patterns_on_one_nullable_value_each_keep_their_own_jumps(bool release)
    {
        Build(
            """
            public record Part(int? Size, string Name);
            public static class Cart {
                public static void Limit(int count) { Show(new(1, "a")); Show(new(1, "")); }
                static void Show(Part part) => Console.WriteLine(
                    part.Size is null ? part.Name : "",
                    part is { Size: not null, Name: not "" } ? part.Name : null,
                    part.Size is { } size ? Math.Abs(size) : null);
            }
            """,
            release
        );

        (await solution.RunAsync("--json", "run.json")).Is(0);

        Assert.Equal(
            ["part.Size is null: true", "part.Size is { } size: false"],
            Gaps()
                .Select(gap => gap["outcome"])
                .OfType<System.Text.Json.Nodes.JsonNode>()
                .Select(way => $"{way["of"]}: {way["never"]}")
        );
    }

    [Fact]
    public async Task An_outcome_that_a_report_only_counts_has_no_name()
    {
        using var sandbox = WithCart();

        (await sandbox.RunAsync("-l", "in.xml", "--json", "run.json")).Is(0);

        Assert.Equal("{}", sandbox.Json("run.json")["gaps"]![0]!["outcome"]!.ToJsonString());
    }

    [Theory]
    [InlineData("if (count > 0 && Two > 5)\nUse();", "`Two > 5` was never true")]
    [InlineData("if (count < 0 || Two > 5)\nUse();", "`count < 0` was never true, and `Two > 5` was never true")]
    [InlineData("if (!(count > 0 && Two < 5))\nUse();", "`count > 0` was never false, and `Two < 5` was never false")]
    [InlineData("if (count > 0) Use();\nelse\nUse();", "`count > 0` was never false")]
    [InlineData("if (count > 0) return 1;\nUse();", "`count > 0` was never false")]
    [InlineData("while (count < 0)\nUse();", "`count < 0` was never true")]
    [InlineData("for (; count < 0;)\nUse();", "`count < 0` was never true")]
    [InlineData("foreach (\nvar letter in \"\")\nUse();", "`\"\"` was never entered")]
    [InlineData("switch (count) { case 1: Use(); break;\ncase 2: return 2;\n}", "`case 2:` was never matched")]
    [InlineData(
        "count = count switch { 1 => Two,\n_ => Two + 1,\n};\nif (count switch\n{\n2 => true,\n_ => Two > 1,\n}) Use();",
        "`_` was never matched"
    )]
    [InlineData("switch (count) { case 1: Use(); break; case 3: goto case 2;\ncase 2: return 2;\n}", null)]
    [InlineData("if (count > 0) { Use(); } Action never = Local; void Local()\n{\nUse();\n}", null)]
    public async Task Lines_that_never_ran_tell_the_outcome_that_kept_control_away(string code, string? cause)
    {
        Build(
            $"public static class Cart {{ static int Two => 2; static void Use() {{ }} public static int Limit(int count) {{\n{code}\nreturn Two; }} }}"
        );

        var run = (await solution.RunAsync("-e")).Is(2);

        Assert.Equal(
            cause,
            run.Output.Split('\n').FirstOrDefault(line => line.Contains("never ran: "))?.Split("never ran: ")[1]
        );
    }

    [Fact]
    public async Task A_closing_brace_is_shown_by_the_statement_that_explains_it()
    {
        Build(
            """
            public static class Cart {
                public static void Limit(int count)
                {
                    try { Saves(); } catch (FormatException) { }
                    try { Chooses(count); } catch (FormatException) { }
                }
                static void Saves()
                {
                    Console.WriteLine();
                    _ = int.Parse("x");
                }
                static void Chooses(int count)
                {
                    if (count > 1)
                        Console.WriteLine();
                    else
                        _ = int.Parse("x");
                }
            }
            """
        );

        (await solution.RunAsync("-e"))
            .Is(
                2,
                "Shop/Cart.cs:10-11  Cart.Saves  (logic)\n        _ = int.Parse(\"x\");\n    }\n    never ran to its end",
                "Shop/Cart.cs:15  Cart.Chooses"
            )
            .Without("Cart.cs:11", "Cart.cs:18");
    }

    [Fact]
    public async Task Changed_code_comes_first_and_then_the_members_with_most_to_test()
    {
        using var sandbox = new Sandbox();
        sandbox.Write(
            "A.cs",
            "class A {\nint Small() => 1;\nclass Inner {\nint Large()\n{\nreturn 1;\n}\n}\nint Changed() => 1;\n}"
        );
        sandbox.Write("Z.cs", "class Z {\nint Middle =>\n1;\n}");
        sandbox.Write("in.xml", Report([], Class("A.cs", "2:0 5:0 6:0 7:0 9:0"), Class("Z.cs", "2:0 3:0")));
        await sandbox.PublishAsync();
        sandbox.Edit("A.cs", "Changed() => 1", "Changed() => 2");

        (await sandbox.RunAsync("-l", "in.xml", "--since", "main", "--json", "run.json")).Is(0);

        Assert.Equal(
            ["A.Changed", "A.Inner.Large", "Z.Middle", "A.Small"],
            sandbox.Json("run.json")["gaps"]!.AsArray().Select(gap => (string)gap!["member"]!)
        );
    }

    [Theory]
    [InlineData("namespace N { class A { A() { Use(); } } }", "A.A")]
    [InlineData("class A { ~A() { Use(); } }", "A.~A")]
    [InlineData("class A { int x = Use(), y; }", "A.x")]
    [InlineData("class A { int this[int at] => 1; }", "A.this[]")]
    [InlineData("class A { public static A operator +(A a, A b) => a; }", "A.operator +")]
    [InlineData("class A { public static implicit operator int(A a) => 1; }", "A.operator int")]
    [InlineData("record A(int Id);", "A")]
    [InlineData("Use();", "Program")]
    public void A_member_is_named_by_its_syntax(string source, string name)
    {
        var outline = new SourceOutline(new("A.cs", $"#if ANY\n{source}\n#endif"), () => null);

        Assert.Equal(name, outline.MemberOn(new(2, new("", "", "", ""), 0, null, default, [])));
    }

    [Theory]
    [InlineData("Shop.Cart`1/Line", "get_Total", "Cart.Line.Total")]
    [InlineData("Shop.Cart/<>c/<<Total>b__0>d", "MoveNext", "Cart.Total")]
    [InlineData("Shop.Cart", ".ctor", "Cart.Cart")]
    [InlineData("Halves/half@3", "Invoke", "Halves.Invoke")]
    public void Without_syntax_a_member_is_named_by_its_report(string type, string method, string name) =>
        Assert.Equal(name, MemberNames.Of(new Member("Shop", type, method, "")));

    [Fact]
    public async Task A_mark_stands_under_its_operand_on_any_line_of_any_length()
    {
        Build(
            $"public static class Cart {{ public static int Limit(int count) {{\n\tif (count < 5\n\t\t&& /* {new string('x', 200)} */ count > 0 && count != 7) return 1;\nreturn 1; }} }}"
        );

        (await solution.RunAsync("--branch-threshold", "100")).Is(
            2,
            "    if (count < 5\n        ^^^^^^^^^ was never false\n    xxxxxxxxxxxxxxxx */ count > 0 && count != 7) return 1;\n                        ^^^^^^^^^ was never false\n"
        );
    }

    private IEnumerable<System.Text.Json.Nodes.JsonNode> Gaps() =>
        solution.Json("run.json")["gaps"]!.AsArray().Select(gap => gap!);

    private void Build(string source, bool release = false)
    {
        solution.Write("Shop/Cart.cs", source);
        solution.Library("Shop", new Compile { Release = release });
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));
    }
}

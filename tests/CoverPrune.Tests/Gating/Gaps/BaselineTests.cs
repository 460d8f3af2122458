using System.Text;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Gating.Gaps;

public sealed class BaselineTests : IAsyncLifetime
{
    private const string Once = "Cart.Limit(1);";
    private const string Both = "Cart.Limit(1); Cart.Limit(10);";

    private readonly QuickSolution solution = CartSolution();

    public async Task InitializeAsync()
    {
        solution.Write("coverprune.json", """{ "baseline": "gaps.json", "enforce": true, "branchThreshold": 100 }""");
        (await solution.RunAsync("--accept-gaps")).Is(0);
    }

    public Task DisposeAsync()
    {
        solution.Dispose();
        return Task.CompletedTask;
    }

    [Fact]
    public async Task Accepted_gaps_pass_the_gates_and_the_figures_stay_whole()
    {
        (await solution.RunAsync("--json", "run.json"))
            .Is(0, "accepts 1 line and 1 branch", "Line coverage: 83.33% (5/6; 71.42% raw) and 1 accepted, meets")
            .Without("closed");

        Assert.Equal(PrunedCart(), solution.Lines());
        Assert.All(solution.Json("run.json")["gaps"]!.AsArray(), gap => Assert.True((bool)gap!["accepted"]!));
        Assert.Equal(
            """
            {
              "version": 2,
              "gaps": [
                { "path": "Shop/Cart.cs", "member": "Cart.Limit", "text": "count > 9", "never": "true", "count": 1 },
                { "path": "Shop/Cart.cs", "member": "Cart.Limit", "text": "return 9;", "count": 1 }
              ],
              "types": [
                { "path": "Shop/Cart.cs", "type": "Cart", "members": ["#5feceb66", "Limit#aa32c149"] }
              ]
            }

            """,
            solution.Read("gaps.json")
        );
    }

    [Theory]
    [InlineData("v1")]
    [InlineData("v2")]
    public async Task A_baseline_of_each_format_version_opens_whole_and_is_updated_to_the_latest(string version)
    {
        var formats = Path.Combine(Sandbox.Repository, "testdata", "formats");
        File.Copy(Path.Combine(formats, version, "baseline.json"), solution["gaps.json"], overwrite: true);
        solution.Write("Shop/Cart.cs", File.ReadAllText(Path.Combine(formats, "v1", "Baselined.cs")));
        Build(Once);

        (await solution.RunAsync("--update-baseline")).Is(0).Without("closed");

        Assert.Equal(File.ReadAllText(Path.Combine(formats, "v2", "baseline.json")), solution.Read("gaps.json"));
    }

    [Fact]
    public async Task Version_1_works_as_it_did_also_for_a_file_that_an_upgrade_did_not_see()
    {
        const string Till =
            "public static class Till\n{\npublic static int Price(bool vip) => vip ? 1 : 7;\npublic static int Tax() => 2;\n}";
        const string Tests = Once + " Till.Price(false);";
        solution.Write("Shop/Till.cs", Till);
        solution.Write(
            "gaps.json",
            """
            { "version": 1, "gaps": [
              { "path": "Shop/Basket.cs", "member": "Cart.Limit", "text": "count > 9", "never": "true", "count": 1 },
              { "path": "Shop/Basket.cs", "member": "Cart.Limit", "text": "return 9;", "count": 1 },
              { "path": "Shop/Till.cs", "member": "Till.Price", "text": "vip", "never": "true", "count": 1 },
              { "path": "Shop/Till.cs", "member": "Till.Tax", "text": "public static int Tax() => 2;", "count": 1 } ] }
            """
        );
        Build(Tests);
        (await solution.RunAsync()).Is(0).Without("closed");

        (await solution.RunAsync("--update-baseline", "--exclude", "Shop/Till.cs")).Is(0);
        Assert.Equal(2, solution.Json("gaps.json")["version1Gaps"]!.AsArray().Count);
        solution.Edit("Shop/Till.cs", "vip ? 1", "vip ? 3");
        Build(Tests);
        (await solution.RunAsync("--update-baseline")).Is(0).Without("closed");

        Assert.Null(solution.Json("gaps.json")["version1Gaps"]);
        solution.Edit("Shop/Till.cs", "vip ? 3", "vip ? 4");
        Build(Tests);
        (await solution.RunAsync()).Is(2, "Till.Price");
    }

    [Fact]
    public async Task A_new_branch_that_no_threshold_checks_is_named_as_such()
    {
        File.Delete(solution["coverprune.json"]);
        solution.Edit("Shop/Cart.cs", "return count;", "return count > 0 ? count : 7;");
        Build(Once);

        (await solution.RunAsync("--baseline", "gaps.json", "-e")).Is(
            0,
            "1 gap is new. That includes 1 branch, which only --branch-threshold checks."
        );
        (await solution.RunAsync("--baseline", "gaps.json", "--branch-threshold", "100"))
            .Is(2, "1 gap is new.")
            .Without("That includes");
    }

    [Fact]
    public async Task A_path_in_another_letter_case_is_the_same_file()
    {
        solution.Write("gaps.json", solution.Read("gaps.json").Replace("Shop/Cart.cs", "shop/cart.cs"));

        (await solution.RunAsync()).Is(0).Without("closed");
    }

    [Fact]
    public async Task Moved_lines_and_other_line_ends_change_nothing()
    {
        solution.Write(
            "Shop/Cart.cs",
            (
                "// New.\n\n" + Cart.Replace("    public", "    public const int Most = 9;\n\n    public")
            ).ReplaceLineEndings("\r\n")
        );
        File.WriteAllText(
            solution["gaps.json"],
            solution.Read("gaps.json").ReplaceLineEndings("\r\n"),
            Encoding.Unicode
        );
        Build(Once);

        (await solution.RunAsync()).Is(0).Without("closed");
    }

    [Fact]
    public async Task New_formatting_changes_nothing_in_either_direction()
    {
        const string Source = """
            public class Cart¶{¶public Cart(int size)¶{¶}¶public int Size¶{¶get;¶set;¶}¶public int Half¶{¶get =>¶Size / 2;¶}¶public static int Seen¶{¶get => 1;¶set => Never(false);¶}¶
            public static int Limit(int count)¶{¶if (count > 9¶&& count < 99)¶{¶Console.WriteLine(¶new List<int> {¶count,¶}.Count¶);¶}¶else if (count > 5)¶return 5;
            var items = new int[0]¶.Select(item =>¶item + 1¶)¶.Sum(item =>¶{¶return item;¶}¶);
            Seen = 1;¶if (count < 0)¶throw new IOException();¶try¶{¶Never(false);¶}¶catch (IOException)¶{¶Never(true);¶}
            switch (count)¶{¶case 1:¶Never(false);¶break;¶case 7:¶return 7;¶}
            return count switch¶{¶1 => items,¶_ => 0,¶};¶}
            static void Never(bool run)¶{¶if (run)¶{¶Console.Beep();¶}¶}
            static void Empty()¶{¶}¶int Kind()¶{¶if (Size < 0)¶throw new IOException();¶return Size switch¶{¶1 => 2,¶_ => 3,¶};¶}¶}
            """;
        string[] layouts =
        [
            Source.Replace("¶", "\n"),
            Source.Replace("¶", " "),
            Source.Replace("¶{", " {").Replace(",¶}", "¶}").Replace("¶", "\n\t"),
        ];
        foreach (var accepted in layouts)
        {
            foreach (var (index, layout) in layouts.Prepend(accepted).Index())
            {
                solution.Write("Shop/Cart.cs", layout);
                Build(Once);
                (await solution.RunAsync(index == 0 ? "--accept-gaps" : "-e")).Is(0).Without("closed");
            }
        }
    }

    [Fact]
    public async Task Shards_agree_on_the_statements_that_never_ran_on_a_shared_line()
    {
        solution.Write(
            "Shop/Cart.cs",
            "public static class Cart {\npublic static int One() => 1; public static int Two() => 2; public static int Three() => 3;\n}"
        );
        Build("Cart.One();");
        solution.Test("MoreTests", "Cart.Two();", new Compile("Shop"));
        foreach (var shard in (string[])["1", "2"])
            (await solution.RunAsync("--shard", $"{shard}/2", "--json", $"{shard}.json")).Is(0);

        (await solution.RunAsync("-l", "1.json", "-l", "2.json", "--accept-gaps")).Is(0);

        Assert.Equal(
            ["Cart.Three"],
            solution.Json("gaps.json")["gaps"]!.AsArray().Select(gap => (string)gap!["member"]!)
        );
    }

    [Fact]
    public async Task A_renamed_file_keeps_its_gaps_and_a_copy_does_not_get_them()
    {
        await solution.PublishAsync();
        await solution.GitAsync("mv", "Shop/Cart.cs", "Shop/Basket.cs");
        await solution.CommitAsync();
        Build(Once);

        (await solution.RunAsync()).Is(0).Without("closed");
        (await solution.RunAsync("--update-baseline")).Is(0);
        Assert.DoesNotContain("Cart.cs", solution.Read("gaps.json"));

        solution.Write("Shop/Cart.cs", "namespace Copy;" + Cart);
        Build(Once + " Copy.Cart.Limit(1);");
        (await solution.RunAsync()).Is(2, "Shop/Cart.cs:8").Without("Basket.cs:8");
    }

    [Fact]
    public async Task A_file_that_is_gone_passes_its_gaps_to_one_new_file_only()
    {
        File.Move(solution["Shop/Cart.cs"], solution["Shop/Basket.cs"]);
        solution.Write("Shop/Copy.cs", "namespace Copy;" + Cart);
        Build(Once + " Copy.Cart.Limit(1);");

        (await solution.RunAsync()).Is(2, "Shop/Copy.cs:8").Without("Basket.cs:8");
    }

    [Fact]
    public async Task A_twin_of_an_accepted_gap_is_new_and_the_changed_one_is_blamed()
    {
        await solution.PublishAsync();
        solution.Edit("Shop/Cart.cs", "        if (count < 0)", "if (count > 99)\nreturn 9;\n        if (count < 0)");
        Build(Once);

        (await solution.RunAsync()).Is(2, "(6/8; 66.66% raw) and 1 accepted, below");
        (await solution.RunAsync("--since", "main")).Is(2, "Shop/Cart.cs:6  Cart.Limit").Without("Cart.cs:10");

        var before = solution.Json("gaps.json")["gaps"]!.ToJsonString();
        (await solution.RunAsync("--update-baseline")).Is(2);
        Assert.Equal(before, solution.Json("gaps.json")["gaps"]!.ToJsonString());
    }

    [Fact]
    public async Task A_closed_gap_that_reopens_fails_once_the_baseline_is_updated()
    {
        Build(Both);
        (await solution.RunAsync()).Is(0, "2 gaps closed. Run with --update-baseline");
        (await solution.RunAsync("--update-baseline")).Is(0, "2 gaps closed, and taken out");

        Build(Once);
        (await solution.RunAsync()).Is(2, "Shop/Cart.cs:8");
    }

    [Fact]
    public async Task A_first_test_of_an_accepted_method_fails_no_gate()
    {
        solution.Edit("Shop/Cart.cs", "return count;", "return int.Parse(\"x\");");
        Build("return 0;");
        (await solution.RunAsync("--accept-gaps")).Is(0);

        Build("try { Cart.Limit(1); } catch (FormatException) { }");
        (await solution.RunAsync()).Is(0, "closed");
    }

    [Fact]
    public async Task It_applies_to_merged_shards_and_to_the_thresholds_of_a_path()
    {
        solution.Write(
            "coverprune.json",
            """{ "baseline": "gaps.json", "thresholds": { "Shop": { "line": 100, "branch": 100 } } }"""
        );
        solution.Test("MoreTests", "return 0;", new Compile("Shop"));
        var before = solution.Read("gaps.json");
        foreach (var shard in (string[])["1", "2"])
            (await solution.RunAsync("--shard", $"{shard}/2", "--json", $"{shard}.json", "--update-baseline")).Is(
                0,
                "The baseline is not updated"
            );
        Directory.Delete(solution["Shop/bin"], recursive: true);

        (await solution.RunAsync("-l", "1.json", "-l", "2.json", "--update-baseline")).Is(
            0,
            "Line coverage in Shop: 83.33% (5/6; 71.42% raw) and 1 accepted"
        );
        Assert.Equal(before, solution.Read("gaps.json"));

        solution.Edit("gaps.json", "return 9;", "return 8;");
        (await solution.RunAsync("-l", "1.json", "-l", "2.json")).Is(2, "Shop/Cart.cs:8").Without("Cart.cs:7 ");
    }

    [Fact]
    public async Task A_partial_run_never_writes_it()
    {
        var before = solution.Read("gaps.json");
        await solution.PublishAsync();
        Build(Both + " return 2;");

        (await solution.RunAsync("--update-baseline")).Is(1);
        (await solution.RunAsync("--update-baseline", "--report-on-failure", "--json", "failed.json")).Is(
            1,
            "not updated"
        );
        (await solution.RunAsync("--accept-gaps", "--report-on-failure")).Is(1, "not written");
        (await solution.RunAsync("--accept-gaps", "-l", "failed.json")).Is(3, "not written");
        (await solution.RunAsync("--accept-gaps", "--shard", "1/2")).Is(3, "does not go with");
        (await solution.RunAsync("--accept-gaps", "--since", "main", "--affected")).Is(3, "does not go with");
        Build(Both);
        (await solution.RunAsync("--update-baseline", "--since", "main", "--affected"))
            .Is(0, "not updated")
            .Without("taken out");
        await solution.CommitAsync();
        solution.Edit("gaps.json", "Shop/Cart.cs", "Shop/Renamed.cs");
        (await solution.RunAsync("--since", "HEAD", "--affected")).Is(0, "partial").Without("closed");
        solution.Write("gaps.json", before);

        Assert.Equal(before, solution.Read("gaps.json"));
    }

    [Theory]
    [InlineData("--accept-gaps")]
    [InlineData("--update-baseline")]
    public async Task A_run_that_stops_at_an_error_leaves_it_as_it_was(string option)
    {
        var before = solution.Read("gaps.json");
        solution.Write("coverprune.json", """{ "baseline": "gaps.json", "thresholds": { "Typo": { "line": 100 } } }""");
        Build(Both);

        (await solution.RunAsync(option)).Is(3, "matches no measured file");

        Assert.Equal(before, solution.Read("gaps.json"));
    }

    [Fact]
    public async Task An_update_keeps_what_the_run_cannot_tell_and_drops_what_is_gone()
    {
        solution.Write("Elsewhere.cs", "");
        solution.Edit(
            "gaps.json",
            "\"gaps\": [",
            """ "gaps": [{ "path": "Elsewhere.cs", "member": "", "text": "a", "count": 2 }, { "path": "Gone.cs", "member": "", "text": "a", "count": 1 },"""
        );
        solution.Write("in.xml", Report([], Class("Shop/Cart.cs", "4:1 5:1 6:0 7:1 8:1 9:1 10:1")));

        (await solution.RunAsync("-l", "in.xml", "--update-baseline", "--branch-threshold", "0")).Is(
            0,
            "2 gaps closed"
        );

        Assert.Equal(
            ["Elsewhere.cs a", "Shop/Cart.cs count > 9"],
            solution.Json("gaps.json")["gaps"]!.AsArray().Select(gap => $"{gap!["path"]} {gap["text"]}")
        );
    }

    [Fact]
    public async Task Other_languages_and_counted_outcomes_are_known_by_their_lines()
    {
        solution.Write("Half.fs", "let half n =\n  if n > 0 then n / 2 else 0\n" + new string('x', 500));
        solution.Write(
            "in.xml",
            Report([], Class("Shop/Cart.cs"), Class("Half.fs", "2:0:0/2 3:0"), Class("Lost.cs", "1:0"))
        );
        (await solution.RunAsync("-l", "in.xml", "--accept-gaps")).Is(2, "Lost.cs:1").Without("Half.fs:2");

        solution.Edit("Half.fs", "n > 0", "n>0");
        (await solution.RunAsync("-l", "in.xml", "--exclude", "Lost.cs")).Is(0);
        solution.Edit("Half.fs", new string('x', 500), new string('x', 501));
        (await solution.RunAsync("-l", "in.xml", "--exclude", "Lost.cs")).Is(2, "Half.fs:3");
    }

    [Theory]
    [InlineData("{\n<<<<<<< ours\n=======\n>>>>>>> theirs\n}", "a merge conflict at line 2")]
    [InlineData("", "cut short or damaged")]
    [InlineData("""{ "version": 1, "gaps": [{ "path": "\ud800" }] }""", "cut short or damaged")]
    [InlineData("""{ "version": 3 }""", "format version 3")]
    [InlineData("""{ "version": "1", "gaps": [] }""", "its \"version\" must be a number from 1 to 2")]
    [InlineData("""{ "version": 2, "gaps": [], "types": 1 }""", "\"types\" must be a list")]
    [InlineData(
        """{ "version": 2, "gaps": [], "types": [{ "path": "a", "type": "A", "members": [1] }] }""",
        "type 1 needs"
    )]
    [InlineData("""{ "threshold": 80 }""", "no baseline")]
    [InlineData("""{ "version": 1 }""", "no baseline")]
    [InlineData("""{ "version": 1, "gaps": [], "files": [] }""", "no baseline")]
    [InlineData(
        """{ "version": 1, "gaps": [{ "path": "a", "member": "", "text": "", "count": 0.5 }] }""",
        "gap 1 needs"
    )]
    public async Task A_damaged_baseline_is_named_and_never_overwritten(string text, string cause)
    {
        solution.Write("gaps.json", text);

        foreach (var option in (string[])["-e", "--update-baseline", "--accept-gaps"])
            (await solution.RunAsync(option)).Is(3, solution["gaps.json"], cause).Without("   at ", "Building");

        Assert.Equal(text, solution.Read("gaps.json"));
    }

    [Fact]
    public async Task Wrong_use_is_an_error()
    {
        (await solution.RunAsync("--baseline", "other.json")).Is(3, "There is no baseline", "--accept-gaps");
        (await solution.RunAsync("--accept-gaps", "--update-baseline")).Is(3, "Choose one");
        (await solution.RunAsync("--json", "gaps.json")).Is(3, "cannot be an output");
        using (var huge = File.OpenWrite(solution["gaps.json"]))
            huge.SetLength(300 << 20);
        (await solution.RunAsync()).Is(3, "above the limit");
        File.Delete(solution["coverprune.json"]);
        (await solution.RunAsync("--update-baseline")).Is(3, "Name the baseline");
    }

    private void Build(string test)
    {
        solution.Library("Shop");
        solution.Test("Tests", test, new Compile("Shop"));
    }
}

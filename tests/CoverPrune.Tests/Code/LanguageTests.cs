using System.Text;
using CoverPrune.Code.Binaries;
using CoverPrune.Model;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Code;

/// <summary>What new C# means for names, ids and baselines, and what becomes of C# that is newer still.</summary>
public sealed class LanguageTests
{
    private static readonly string[] Blocks =
    [
        "extension(string text) { public int Size => text.Count(letter => letter > 1); }",
        "extension(string) { public static async Task<int> LaterAsync() { await Task.Yield(); return 2; } }",
        "extension<T>(List<T> list) { public int Size => list.Count(item => item is null); }",
        "extension(Version) { public static int operator +(Version left, int right) => 4; }",
        "extension(Version version) { public int this[int index] => 5; }",
    ];

    [Fact]
    public async Task An_extension_member_is_named_after_its_class_in_gaps_reports_and_baselines()
    {
        using var solution = CartSolution();
        solution.Write("Shop/More.cs", ClassOf(Blocks));
        solution.Library("Shop");
        solution.Test("Tests", "Cart.Limit(10); Cart.Limit(1);", new Compile("Shop"));

        (await solution.RunAsync("--json", "run.json", "--baseline", "gaps.json", "--accept-gaps")).Is(0);

        Assert.Equal(
            ["More.LaterAsync", "More.Size", "More.operator +", "More.this[]"],
            solution.Json("run.json")["gaps"]!
                .AsArray()
                .Select(gap => (string)gap!["member"]!)
                .Distinct()
                .Order(StringComparer.Ordinal)
        );
        Assert.DoesNotContain("$", solution.Read("coverage.pruned.xml"));
        // The header of a block runs nothing, and so a baseline holds wherever the block's lines are broken.
        Assert.DoesNotContain("extension", solution.Read("gaps.json"));
    }

    [Fact]
    public void Moving_extension_blocks_changes_no_id()
    {
        var (before, after) = (IdsOf(Blocks), IdsOf([.. Enumerable.Reverse(Blocks)]));

        Assert.Equal(Blocks[0], before[new MethodId("More", "get_Size(System.String) System.Int32/1")]);
        Assert.Empty(before.Except(after));
    }

    [Fact]
    public async Task Another_projects_extension_property_may_work_though_its_receivers_package_is_missing()
    {
        using var solution = new QuickSolution();
        solution.Write(
            "Core/More.cs",
            "public static class More { extension(NLog.Logger log) { public int Serial => Console.Read(); } }"
        );
        solution.Write(
            "Shop/Cart.cs",
            """
            public static class Cart {
                static void Works(NLog.Logger log) => throw new Exception($"{log.Serial}");
                static void Reads(NLog.Logger log) => throw new Exception($"{log.Name}"); }
            """
        );
        solution.Library("Core", new Compile { Packages = ["NLog"] });
        solution.Library("Shop", new Compile("Core"));
        File.Delete(solution.Output("Core", "NLog.dll"));
        File.Delete(solution.Output("Shop", "NLog.dll"));
        solution.Write(
            "in.xml",
            Report([], Class("Core/More.cs", "1:1", "Core", "More"), Class("Shop/Cart.cs", "2:0 3:0"))
        );

        (await solution.RunAsync("-l", "in.xml")).Is(0);

        Assert.Equal(["Core/More.cs:1 1", "Shop/Cart.cs:2 0"], solution.Lines());
    }

    [Fact]
    public async Task A_build_in_a_later_language_is_measured_and_kept_whole()
    {
        using var solution = CartSolution();
        PretendALaterLanguage(solution.Output("Shop", "Shop.pdb"));
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));

        (await solution.RunAsync()).Is(
            0,
            "Shop/Cart.cs is left unpruned: it was compiled as C# 99.0, and this CoverPrune knows only up to C# 15.0.",
            "Pruned nothing."
        );

        Assert.Contains("Shop/Cart.cs:5 1 1/2", solution.Lines());
        Assert.Contains("Shop/Cart.cs:6 0", solution.Lines());
    }

    [Fact]
    public async Task Nothing_is_proved_by_code_in_a_later_language()
    {
        using var solution = new QuickSolution();
        solution.Write(
            "Core/Result.cs",
            """
            public record Result(string Error, bool IsFailure) { public static Result Fail(string error) => new(error, true); }
            public static class Guard { public static void Refuse() => throw new Exception(); }
            """
        );
        solution.Write(
            "Shop/Cart.cs",
            """
            public static class Cart { public static Result Add(Result step, bool full) {
                if (step.IsFailure)
                    return Result.Fail(step.Error);
                if (full)
                    Guard.Refuse();
                return null; } }
            """
        );
        solution.Library("Core");
        PretendALaterLanguage(solution.Output("Core", "Core.pdb"));
        solution.Library("Shop", new Compile("Core"));
        solution.Test("Tests", "Cart.Add(new(null, false), false);", new Compile("Shop"));

        (await solution.RunAsync()).Is(0, "Core/Result.cs is left unpruned", "Pruned nothing.");
    }

    private static string ClassOf(string[] blocks) => $"public static class More {{\n{string.Join('\n', blocks)}\n}}";

    private static void PretendALaterLanguage(string pdb) =>
        File.WriteAllText(
            pdb,
            Encoding
                .Latin1.GetString(File.ReadAllBytes(pdb))
                .Replace("language-version\015.0", "language-version\099.0"),
            Encoding.Latin1
        );

    /// <summary>The block that each method with code stands in, by the method's id, which must be unique.</summary>
    private static Dictionary<MethodId, string> IdsOf(string[] blocks)
    {
        using var solution = new QuickSolution();
        solution.Write("Shop/More.cs", ClassOf(blocks));
        solution.Library("Shop");
        var binary = Binary.Read(solution.Output("Shop"))!;
        return binary
            .Symbols!.Documents.SelectMany(binary.Symbols.MethodsIn)
            .ToDictionary(
                method => binary.IdOf(method.Token),
                method => blocks[method.Points.First(point => !point.IsHidden).StartLine - 2]
            );
    }
}

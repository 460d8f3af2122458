using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Instrumenting;
using CoverPrune.Model;
using CoverPrune.Platform;
using CoverPrune.Reporting;
using CoverPrune.Reporting.Terminal;

namespace CoverPrune.Tests.Measuring.Instrumenting;

/// <summary>A method, a statement and an outcome are known again in a later build, wherever they have moved.</summary>
public sealed class IdentityTests
{
    // A member a line. The number in each piece of code tells it from all others.
    private static readonly string[] Members =
    [
        "readonly Func<int, int> shared = value => value > 1 ? value : -value;",
        "public Cart() { Use(2); }",
        "public Cart(string name) { Use(3); }",
        "int Total(int[] prices) => prices.Sum(price => price > 4 ? price : Use(price));",
        "int Total(long[] prices) => prices.Count(price => price > 5);",
        "int Total<T>(int[] prices) => prices.Sum(price => Use(6));",
        "int Above(int[] prices, int limit) => prices.Count(price => prices.Any(other => other > price + limit + 7));",
        "int Twice(int count) { return Add(count) + Add(8); int Add(int value) => value + count; }",
        "async Task<int> LaterAsync() { await Task.Run(async () => await Task.Delay(9)); return Use(9); }",
        "IEnumerable<int> Each(bool all) { if (all) yield return 10; }",
        "int Kind(object value) => value switch { int count when count > 11 => count, string => Use(11), _ => 0 };",
        "void Guarded() { try { Use(12); } catch (IOException) { Use(-12); } }",
        "void Unused() { Use(13); void Never() => Use(-13); }",
    ];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Moving_members_and_adding_others_changes_no_id(bool release)
    {
        string[] moved =
        [
            "// A comment, and members that shift the compiler's own names.",
            "int Total(short[] prices) => prices.Sum(price => price - 14);",
            "async Task FirstAsync(int delay) => await Task.Run(() => Use(delay + 15));",
            .. Enumerable.Reverse(Members),
        ];

        var (before, after) = (Probed(Members, release), Probed(moved, release));

        Assert.Equal(Members.Order(), before.Values.Select(code => code.Split('@')[0]).Intersect(Members).Order());
        Assert.Empty(before.Except(after));
    }

    [Fact]
    public void A_lambda_is_named_after_the_method_that_it_is_written_in()
    {
        var lambda = Probed(Members, release: false)
            .Keys.OfType<StatementId>()
            .Single(id => id.Method.Name.StartsWith("Total(System.Int64[]) System.Int32/", StringComparison.Ordinal));

        Assert.Equal((new MethodId("Cart", "Total(System.Int64[]) System.Int32/1"), 0), (lambda.Method, lambda.Offset));
    }

    /// <summary>Each statement and outcome by its id, which must be unique, as the text of its line and its place there.</summary>
    private static Dictionary<object, string> Probed(string[] members, bool release)
    {
        using var solution = new QuickSolution();
        string[] lines = ["class Cart {", .. members, "static int Use(int value) => value; }"];
        solution.Write("Shop/Cart.cs", string.Join('\n', lines));
        solution.Library("Shop", new Compile { Release = release });
        var (path, binary) = (solution.Output("Shop"), Binary.Read(solution.Output("Shop"))!);
        var build = new BuildIndex(
            new SourceLocator(new SourceTree(solution.Folder), [], builtHere: true),
            [(path, binary)]
        ).Of(binary)!;
        var log = new ProgressLog(new Screen(TextWriter.Null, false), false);
        using var cache = new Cache(solution["../cache"], solution.ToolBuild, log);

        var methods = Instrumenter
            .Run(new MeasuredBuild(binary, CoverletFilters.Parse([]), []), build, ProbeKind.Marks, cache, log)
            .Map.Methods.Select(slots => slots.Method);

        return methods
            .SelectMany(method =>
                method
                    .Statements.Select(statement =>
                        (
                            (object)new StatementId(method.Id, statement.Offset),
                            $"{lines[statement.Line - 1]}@{statement.Column}"
                        )
                    )
                    .Concat(
                        method.Outcomes.Select(outcome =>
                            (
                                (object)OutcomeId.Of(method.Id, outcome.Kind, outcome.Jump),
                                $"{lines[outcome.Line - 1]}@{outcome.Decision.Split(':')[^1]}"
                            )
                        )
                    )
            )
            .ToDictionary();
    }
}

using System.Text.Json;
using System.Xml.Linq;
using CoverPrune.Platform;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Projects;

/// <summary>What is asked of MSBuild, and what is made of its answers.</summary>
public sealed class BuildTests : IDisposable
{
    private readonly QuickSolution solution = CartSolution();

    public void Dispose() => solution.Dispose();

    [Theory]
    [InlineData("Setup", 0, "warning: Setup/Setup.csproj did not build")]
    [InlineData("Shop", 1, "The build failed.")]
    [InlineData("Tests", 1, "The build failed.")]
    public async Task An_excluded_project_may_fail_to_build_unless_a_test_needs_it(
        string name,
        int exitCode,
        string text
    )
    {
        solution.Library("Setup");
        solution.Write("All.slnx", $"<Solution><Project Path='{name}/{name}.csproj' /></Solution>");
        var others = solution.Runner;
        solution.Runner = (call, cancellation) =>
        {
            if (call.Arguments.Contains("-t:CoverPruneBuild;CoverPruneDescribe"))
            {
                Assert.Equal(
                    $"|{solution[$"{name}/{name}.csproj"].ToUpperInvariant()}|",
                    call.Environment["CoverPruneOptional"]
                );
                File.WriteAllText(
                    Path.Combine(call.Environment["CoverPruneFolder"]!, "1.unbuilt"),
                    solution[$"{name}/{name}.csproj"]
                );
            }
            return others(call, cancellation);
        };

        (await solution.RunAsync("--exclude", name)).Is(exitCode, text);
    }

    [Fact]
    public async Task A_traversal_project_stands_for_the_projects_that_it_lists_to_test()
    {
        var listed = new Dictionary<string, object[]>
        {
            [solution.Write("dirs.proj", "")] =
            [
                new { FullPath = solution["Tests/dirs.proj"] },
                new { FullPath = solution["Shop/Shop.csproj"], Test = "False" },
            ],
            [solution.Write("Tests/dirs.proj", "")] =
            [
                new { FullPath = solution["Tests/Tests.csproj"] },
                new { FullPath = solution["dirs.proj"] },
            ],
            [solution.Write("empty.proj", "")] = [],
        };
        var (others, called) = (solution.Runner, new Dictionary<string, string>());
        solution.Runner = (call, cancellation) =>
        {
            if (call.Arguments.Contains("-getItem:ProjectReference"))
                return Task.FromResult(
                    listed.TryGetValue(call.Arguments[1], out var items)
                        ? new ProcessResult(
                            0,
                            "A warning.\n" + JsonSerializer.Serialize(new { Items = new { ProjectReference = items } })
                        )
                        : new ProcessResult(1, "error MSB4025")
                );
            if (call.Arguments[0] == "build")
                called = XElement
                    .Load(call.Arguments[1])
                    .Descendants("MSBuild")
                    .ToDictionary(task => task.Attribute("Targets")!.Value, task => task.Attribute("Projects")!.Value);
            return others(call, cancellation);
        };

        (await solution.RunAsync("dirs.proj")).Is(0);

        Assert.Equal((solution["dirs.proj"], solution["Tests/Tests.csproj"]), (called["Restore"], called["Build"]));
        (await solution.RunAsync("empty.proj")).Is(3, "lists no project to test");
        (await solution.RunAsync(solution.Write("damaged.proj", ""))).Is(1, "MSB4025", "could not be read");
    }

    [Fact]
    public async Task Projects_that_map_their_sources_to_the_same_names_are_kept_apart()
    {
        solution.Write("Old/Cart.cs", Cart.Replace("class Cart", "class OldCart"));
        foreach (var name in new[] { "Shop", "Old" })
            solution.Library(
                name,
                new Compile { MappedTo = "/a,b=c/", Facts = [$"PathMap=/elsewhere=/x,\n {solution[name]}=/a,,b==c"] }
            );
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop", "Old"));

        (await solution.RunAsync()).Is(0).Without("warning");

        Assert.Equal(PrunedCart(), solution.Lines().Where(line => line.StartsWith("Shop", StringComparison.Ordinal)));
        Assert.Contains("Old/Cart.cs:9 0", solution.Lines());
    }

    [WindowsFact]
    public async Task A_reference_in_another_letter_case_is_the_same_project()
    {
        solution.Spelling = fact =>
            fact.StartsWith("Reference=", StringComparison.Ordinal)
            || fact.StartsWith("Source=", StringComparison.Ordinal)
                ? fact.Split('=')[0] + "=" + fact.Split('=', 2)[1].ToLowerInvariant()
                : fact;
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop") { Facts = ["Coverlet=Exclude=[Shop]Cart"] });
        solution.Write("Billing/Bill.cs", "public class Bill { public int One() => 1; }");
        solution.Library("Billing");
        solution.Test("More", "new Bill().One();", new Compile("Billing"));

        (await solution.RunAsync("-e", "--json", "run.json")).Is(0, "Shop is referenced but absent");

        Assert.Contains("\"Shop/Cart.cs\"", solution.Read("run.json"));
    }
}

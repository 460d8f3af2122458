using CoverPrune.Code.Sources;
using CoverPrune.Platform;
using CoverPrune.Setup;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Setup;

public sealed class InitTests
{
    private const string Migration = """
        namespace Microsoft.EntityFrameworkCore { public abstract class Migration { } }
        public class Initial : Microsoft.EntityFrameworkCore.Migration { public int Up() => 1; }
        """;

    [Fact]
    public async Task It_takes_a_repository_to_a_gate_that_holds_and_then_replaces_nothing()
    {
        using var solution = CartSolution();
        solution.Write("Shop/Migrations/Initial.cs", Migration);
        solution.Library("Shop");
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));
        foreach (var name in new[] { "Demo", "Tool" })
        {
            solution.Write($"{name}/Program.cs", "Console.WriteLine();");
            solution.Library(name);
        }
        solution.Write(
            "Demo/Demo.csproj",
            "<Project><PropertyGroup><OutputType>Exe</OutputType></PropertyGroup></Project>"
        );
        File.Delete(solution["All.slnx"]);
        await solution.GitAsync("init", "--quiet");
        solution.Write("build/All.slnx", Listing("../Shop/Shop", "../Tests/Tests", "../Demo/Demo", "../Tool/Tool"));

        (await solution.RunAsync("--init", "--exclude", "Tool", "-c", "Debug", "-v", "--", "-p:Name=\"a\""))
            .Is(
                0,
                "Leaving out Demo/Demo.csproj: a sample",
                "Leaving out Shop/Migrations: Entity",
                "\n  exec coverprune -e"
            )
            .Without("still fails");

        Assert.DoesNotContain("Initial", solution.Read("gaps.json"));
        solution.Calls.Clear();
        (await solution.RunAsync("-e")).Is(0, "No gap is new.").Without("warning");
        Assert.EndsWith(
            "--configuration Debug -p:Name=\"a\"",
            solution.Calls.First(call => call.Arguments[0] == "build").ToString()
        );
        var config = solution.Read("coverprune.json");
        (await solution.RunAsync("--init")).Is(3, "coverprune.json exists already");
        Assert.Equal(config, solution.Read("coverprune.json"));
        File.Delete(solution["coverprune.json"]);
        (await solution.RunAsync("--init")).Is(3, "gaps.json exists already");
        Assert.Contains("Cart.Limit", solution.Read("gaps.json"));
    }

    [Fact]
    public async Task A_library_without_tests_is_named_and_not_hidden()
    {
        using var solution = CartSolution();
        solution.Write("Billing/Bill.cs", "public class Bill { public int One() => 1; }");
        solution.Library("Billing");
        File.Delete(solution["All.slnx"]);
        Directory.CreateDirectory(solution["../.git"]);

        (await solution.RunAsync("--init")).Is(
            0,
            "still fails on:\n  Billing/Billing.csproj\n",
            "cd './café & co' && exec"
        );

        (await solution.RunAsync("-e")).Is(2, "Billing/Billing.csproj: not measured");
    }

    [Theory]
    [InlineData("return 2;", "", 1)]
    [InlineData("Cart.Limit(1);", "// nocover:start", 3)]
    public async Task A_run_that_fails_writes_nothing(string test, string comment, int exitCode)
    {
        using var solution = new QuickSolution();
        solution.Write("Shop/Cart.cs", Cart + comment);
        solution.Library("Shop");
        solution.Test("Tests", test, new Compile("Shop"));

        (await solution.RunAsync("--init", "All.slnx")).Is(exitCode);
        (await solution.RunAsync("--init", "-e")).Is(3, "--init does not go with --enforce");

        Assert.Empty(Directory.GetFiles(solution.Folder, "*.json"));
    }

    [Theory]
    [InlineData("Shop", "Shop Tests", "Second")]
    [InlineData("Shop Tests MoreTests", "Shop Tests", "First")]
    [InlineData("Tests", "Shop Tests", "Second")]
    [InlineData("Shop MoreTests", "Shop Tests", null)]
    [InlineData("Shop", "Shop", null)]
    public void Of_several_solutions_it_takes_the_one_with_all_the_tests(string first, string second, string? chosen)
    {
        using var sandbox = new Sandbox();
        foreach (var name in new[] { "Shop", "Tests", "MoreTests" })
            sandbox.Write($"{name}.csproj", "<Project />");
        string[] files =
        [
            sandbox.Write("First.slnx", Listing(first.Split(' '))),
            sandbox.Write("Second.slnx", Listing(second.Split(' '))),
        ];

        if (chosen is null)
            Assert.Contains(
                "Second.slnx",
                Assert.Throws<InputException>(() => SolutionChoice.Among(files, sandbox.Folder)).Message
            );
        else
            Assert.Equal(sandbox[$"{chosen}.slnx"], SolutionChoice.Among(files, sandbox.Folder));
    }

    /// <param name="path">That of a project beside Shop and Shop.Tests.</param>
    /// <param name="traits">What its file says, and who uses it.</param>
    /// <param name="reason">How the reason starts. Null if it must stay in.</param>
    [Theory]
    [InlineData("samples/Basket", "program", "a sample")]
    [InlineData("Shop.Examples", "uses", "a sample")]
    [InlineData("BasketExample", "program", "a sample")]
    [InlineData("Demo.Site", "web", "a sample")]
    [InlineData("Speed", "program BenchmarkDotNet", "a benchmark")]
    [InlineData("perf/Load", "program", "a benchmark")]
    [InlineData("Fakes", "Moq tested", "test helpers")]
    [InlineData("Shop.TestUtilities", "tested", "test helpers")]
    [InlineData("Common", "Microsoft.NET.Test.Sdk tested", "test helpers")]
    [InlineData("Common", "Microsoft.NET.Test.Sdk tested facts", null)]
    [InlineData("Billing", "uses", null)]
    [InlineData("Billing", "tested", null)]
    [InlineData("Sampler", "program", null)]
    [InlineData("Audio.Samples", "", null)]
    [InlineData("Shop.Samples", "uses needed", null)]
    [InlineData("Shop.Demo", "program tested", null)]
    [InlineData("Shop.Testing", "xunit tested published", null)]
    [InlineData("Shop.Testing", "xunit tested named", null)]
    [InlineData("Shop.Xunit", "xunit own", null)]
    [InlineData("Exporter", "BenchmarkDotNet", null)]
    [InlineData("Contest", "tested", null)]
    public void Only_what_is_no_product_is_left_out(string path, string traits, string? reason)
    {
        using var sandbox = new Sandbox();
        var (words, name) = (traits.Split(' '), Path.GetFileName(path));
        sandbox.Write($"{path}/Code.cs", words.Contains("facts") ? "[Fact] void Adds() { }" : "class Code { }");
        ProjectFile[] projects =
        [
            Project(
                path,
                If("program", "<OutputType>Exe</OutputType>")
                    + If("published", "<IsPackable>true</IsPackable>")
                    + If("named", "<PackageId>Shop.Testing</PackageId>")
                    + If("web", "<FrameworkReference Include='Microsoft.AspNetCore.App' />")
                    + If("uses", Reference("Shop"))
                    + string.Concat(words.Select(word => $"<PackageReference Include='{word}' />"))
            ),
            Project("Shop", If("needed", Reference(name))),
            Project("Shop.Tests", Reference("Shop") + If("tested", Reference(name))),
            Project($"{name}.UnitTests", If("own", Reference(name))),
        ];

        var found = new Exclusions(projects, new SourceTree(sandbox.Folder)).Find();

        Assert.Equal(
            reason is null ? [] : [(projects[0].Path, reason)],
            found.Select(item => (item.Path, item.Reason.Split(':', ',')[0]))
        );

        string If(string word, string text) => words.Contains(word) ? text : "";
        static string Reference(string other) => $@"<ProjectReference Include='$(Root)..\{other}.csproj' />";
        ProjectFile Project(string folder, string content) =>
            new(sandbox.Write($"{folder}/{Path.GetFileName(folder)}.csproj", $"<Project>{content}</Project>"));
    }

    [Fact]
    public void Code_beside_migrations_or_that_is_only_named_like_them_stays()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("Migrations/Initial.cs", Migration);
        sandbox.Write("Migrations/Initial.Designer.cs", "// <auto-generated />\npartial class Initial { }");
        sandbox.Write("Data/Second.cs", Migration);
        sandbox.Write("Data/Seeder.cs", "using Microsoft.EntityFrameworkCore; class Seeder { }");
        sandbox.Write("Birds/Migrations/Autumn.cs", "class Autumn : Migration { }");
        sandbox.Write("Old.cs", "using System.Data.Entity.Migrations; class Old : DbMigration { }");
        sandbox.Write("Usings.cs", "global using Microsoft.EntityFrameworkCore;");
        sandbox.Write("Mixed/Third.cs", Migration + "class Prices { }");

        var found = Migrations.In(
            new ProjectFile(sandbox.Write("Shop.csproj", "<Project />")),
            new SourceTree(sandbox.Folder)
        );

        Assert.Equal(
            [sandbox["Data/Second.cs"], sandbox["Migrations"], sandbox["Old.cs"]],
            found.Select(item => item.Path)
        );
    }

    private static string Listing(params string[] projects) =>
        $"<Solution>{string.Concat(projects.Select(project => $"<Project Path='{project}.csproj' />"))}</Solution>";
}

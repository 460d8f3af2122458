using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Code.Sources;

public sealed class PathTests : IDisposable
{
    private readonly Sandbox sandbox = WithCart();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("/_/Shop/Cart.cs")]
    [InlineData("/_1/Shop/Cart.cs")]
    [InlineData(@"D:\a\1\s\SHOP\cart.cs")]
    [InlineData("/app/Cart.cs")]
    [InlineData("Cart.cs")]
    [InlineData("Cart.cs", @"D:\a\1\s\Shop\")]
    [InlineData("Shop/Cart.cs", "/elsewhere/one", "/elsewhere/two")]
    [InlineData("../Shop/./Cart.cs", "/ci/Tests")]
    [InlineData("https://raw.example.com/team/shop/0123abc/Shop/Cart.cs")]
    [InlineData(
        "https://example.com/team/_apis/git/repositories/shop/items?api-version=1.0&version=0123abc&path=%2FShop%2FCart.cs"
    )]
    public async Task A_path_from_another_machine_is_found_under_the_root(string path, params string[] roots)
    {
        sandbox.Write("in.xml", Report(roots, Class(path)));

        (await sandbox.RunAsync("-l", "in.xml")).Is(0).Without("warning");

        Assert.Equal(PrunedCart(), sandbox.Lines());
    }

    [Fact]
    public async Task Reports_that_spell_a_file_differently_count_it_once()
    {
        sandbox.Write("other.xml", Report([sandbox["Shop"]], Class("Cart.cs", "8:1")));
        sandbox.Write("../checkout/Shop/Cart.cs", Cart);
        sandbox.Write("third.xml", Report([sandbox["../checkout"]], Class("Shop/Cart.cs", "8:1")));

        (await sandbox.RunAsync("-l", "in.xml", "-l", "other.xml", "-l", "third.xml", "-e")).Is(0, "(6/6;");
    }

    [Fact]
    public async Task Equal_candidates_are_named_and_a_path_map_settles_it()
    {
        sandbox.Write("Copy/Cart.cs", Cart);
        sandbox.Write("in.xml", Report([], Class(@"C:\app\Cart.cs")));

        (await sandbox.RunAsync("-l", "in.xml")).Is(
            3,
            "C:/app/Cart.cs could be Copy/Cart.cs or Shop/Cart.cs",
            "--path-map"
        );
        (await sandbox.RunAsync("-l", "in.xml", "--path-map", @"C:\=Wrong", "--path-map", @"c:\app=Copy")).Is(0);
        Assert.Equal(PrunedCart("Copy/Cart.cs"), sandbox.Lines());
        (await sandbox.RunAsync("-l", "in.xml", "--path-map", "C:/app=Wrong")).Is(3, "Wrong/Cart.cs is not there");
        (await sandbox.RunAsync("-l", "in.xml", "--source-root", "Shop")).Is(0);
        Assert.Equal(PrunedCart("Cart.cs"), sandbox.Lines());
    }

    [Fact]
    public async Task Where_the_other_files_lie_settles_a_tie()
    {
        sandbox.Write("Copy/Cart.cs", Cart);
        sandbox.Write("Shop/Only.cs", Cart);
        sandbox.Write("in.xml", Report(["/app"], Class("Cart.cs"), Class("Only.cs", "4:1", name: "Only")));

        (await sandbox.RunAsync("-l", "in.xml")).Is(0).Without("warning");

        Assert.Equal([.. PrunedCart(), "Shop/Only.cs:4 1"], sandbox.Lines());
    }

    [Fact]
    public async Task Parts_of_one_report_may_lie_in_different_places()
    {
        string[] names =
        [
            "Shop/Price.cs",
            "Shop/Stock.cs",
            "vendor/lib/One.cs",
            "vendor/lib/Two.cs",
            "vendor/tools/Three.cs",
        ];
        Array.ForEach(names, name => sandbox.Write(name, Cart));
        sandbox.Write(
            "in.xml",
            Report(
                [],
                [
                    .. "/_/Shop/Price.cs /_/Shop/Stock.cs /_/lib/One.cs /_/lib/Two.cs /_1/tools/Three.cs"
                        .Split(' ')
                        .Select(path => Class(path, "4:1")),
                ]
            )
        );

        (await sandbox.RunAsync("-l", "in.xml")).Is(0).Without("warning");

        Assert.Equal(names.Select(name => $"{name}:4 1"), sandbox.Lines());
    }

    [Fact]
    public async Task A_deleted_file_is_not_mistaken_for_its_namesake()
    {
        sandbox.Write("in.xml", Report(["/ci"], Class("Shop/Cart.cs"), Class("Gone/Cart.cs", "6:0 8:1", name: "Gone")));

        (await sandbox.RunAsync("-l", "in.xml", "-e")).Is(
            2,
            "warning: Gone/Cart.cs is not there, and is left unpruned",
            "Gone/Cart.cs:6  Gone.Limit"
        );

        Assert.Equal([.. PrunedCart(), "Gone/Cart.cs:6 0", "Gone/Cart.cs:8 1"], sandbox.Lines());
    }

    [Fact]
    public async Task A_missing_project_does_not_lend_its_hits_to_files_of_the_same_names()
    {
        sandbox.Write("Shop/Program.cs", Cart);
        sandbox.Write(
            "in.xml",
            Report(
                ["/ci"],
                Class("Shop/Cart.cs", "8:0"),
                Class("Shop/Program.cs", "8:0"),
                Class("Gone/Cart.cs", "8:1", "Gone"),
                Class("Gone/Program.cs", "8:1", "Gone")
            )
        );

        (await sandbox.RunAsync("-l", "in.xml", "-e")).Is(2, "Gone/Program.cs is not there", "(2/4;");
    }

    [Fact]
    public async Task A_linked_file_outside_the_root_is_found_where_the_report_says()
    {
        sandbox.Write("in.xml", Report([], Class(sandbox.Write("../shared/Linked.cs", Cart))));

        (await sandbox.RunAsync("-l", "in.xml")).Is(0);

        Assert.Equal(PrunedCart("../shared/Linked.cs"), sandbox.Lines());
        foreach (var glob in new[] { "Linked.cs", "../shared/**", sandbox["../shared/*.cs"] })
            (await sandbox.RunAsync("-l", "in.xml", "--include", glob)).Is(0, "(5/6;");
    }

    [Fact]
    public async Task No_source_at_all_is_an_error()
    {
        sandbox.Write("in.xml", Report([], Class("/ci/Other.cs")));

        (await sandbox.RunAsync("-l", "in.xml")).Is(3, "No source of the reports was found", "/ci/Other.cs");
    }

    [Fact]
    public async Task The_git_root_is_the_source_root()
    {
        await sandbox.GitAsync("init", "--quiet");

        (await sandbox.RunInAsync("Shop", "-l", "../in.xml")).Is(0);

        Assert.Equal(PrunedCart(), sandbox.Lines("Shop/coverage.pruned.xml"));
    }

    [Fact]
    public async Task A_glob_reads_each_report_once_and_never_our_output()
    {
        foreach (var copy in new[] { "results/a/coverage.xml", "results/In/a/coverage.xml" })
            sandbox.Write(copy, sandbox.Read("in.xml"));
        sandbox.Write(
            "results/b/coverage.xml",
            sandbox.Read("in.xml").Replace("number=\"10\" hits=\"1\"", "number=\"10\" hits=\"5\"")
        );
        (await sandbox.RunAsync("-l", "in.xml", "-o", "results/earlier.xml")).Is(0);

        (await sandbox.RunAsync("-l", "results/**/*.xml", "-o", "results/out.xml")).Is(0, "Loading 2 reports");
        (
            await sandbox.RunAsync(
                "-l",
                "results/a/coverage.xml",
                "results/out.xml",
                "results/b/coverage.xml",
                "-o",
                "results/out.xml"
            )
        ).Is(0, "out.xml is not loaded");

        Assert.Equal("Shop/Cart.cs:10 6", sandbox.Lines("results/out.xml")[^1]);
    }

    [Theory]
    [InlineData("*.cobertura.xml", "No report matches '*.cobertura.xml'")]
    [InlineData("missing/**/*.xml", "No report matches")]
    [InlineData("*/../*.xml", "is not valid")]
    [InlineData("missing.xml", "There is no report at")]
    [InlineData("Shop", "is a folder. Name a report, or a glob")]
    [InlineData("coverage.pruned.xml", "is also where this run writes")]
    public async Task Nothing_to_load_is_an_error(string pattern, string cause)
    {
        sandbox.Write("coverage.pruned.xml", sandbox.Read("in.xml"));

        (await sandbox.RunAsync("-l", pattern)).Is(3, cause);
    }
}

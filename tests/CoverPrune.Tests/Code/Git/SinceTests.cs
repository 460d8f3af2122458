using CoverPrune.Code.Git;
using CoverPrune.Code.Sources;
using CoverPrune.Platform;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Code.Git;

public sealed class SinceTests : IAsyncLifetime
{
    private readonly Sandbox sandbox = WithCart();

    public Task InitializeAsync() => sandbox.PublishAsync();

    public Task DisposeAsync()
    {
        sandbox.Dispose();
        return Task.CompletedTask;
    }

    [Fact]
    public async Task No_changed_coverable_line_is_a_pass_that_says_so()
    {
        sandbox.Write("README.md", "New.");
        sandbox.Write("Shop/Cart.cs", Cart.ReplaceLineEndings("\r\n") + "// A comment.");

        (await GateAsync()).Is(0, "No coverable line changed since origin/main.", "Line coverage: 83.33%");
    }

    [Fact]
    public async Task Only_changed_lines_are_gated()
    {
        sandbox.Edit("Shop/Cart.cs", "return count;", "return +count;");
        (await GateAsync()).Is(0, "Changed lines since origin/main: 100% (1/1;").Without("Cart.cs:8");

        sandbox.Edit("Shop/Cart.cs", "return 9;", "return 8;");
        (await GateAsync()).Is(
            2,
            "Changed lines since origin/main: 50.00% (1/2;",
            "Shop/Cart.cs:8  Cart.Limit  (logic)"
        );
        Assert.Equal(PrunedCart(), sandbox.Lines());
    }

    [Fact]
    public async Task Committed_staged_unstaged_and_untracked_changes_count_but_not_the_other_branchs()
    {
        await sandbox.GitAsync("checkout", "--quiet", "main");
        sandbox.Edit("Shop/Cart.cs", "Négatif", "Negative");
        await sandbox.CommitAsync();
        await sandbox.GitAsync("push", "--quiet", "origin", "main");
        await sandbox.GitAsync("checkout", "--quiet", "work");
        sandbox.Edit("Shop/Cart.cs", "< 0", "< 1");
        await sandbox.CommitAsync();
        sandbox.Edit("Shop/Cart.cs", "> 9", "> 8");
        await sandbox.GitAsync("add", "Shop");
        sandbox.Edit("Shop/Cart.cs", "return count;", "return 1;");
        sandbox.Write("New.cs", "one\ntwo");
        var status = await sandbox.GitAsync("status", "--porcelain");

        Assert.Equal(["New.cs: 1 2", "Shop/Cart.cs: 5 7 9"], await ChangedAsync());
        Assert.Equal(status, await sandbox.GitAsync("status", "--porcelain"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_renamed_file_changes_only_where_it_was_edited(bool staged)
    {
        File.Move(sandbox["Shop/Cart.cs"], sandbox["Shop/Basket.cs"]);
        sandbox.Edit("Shop/Basket.cs", "return 9;", "return 8;");
        if (staged)
            await sandbox.GitAsync("add", "--all");

        Assert.Equal(["Shop/Basket.cs: 8", "Shop/Cart.cs:"], await ChangedAsync());
    }

    [LinuxFact]
    public async Task Odd_names_and_diff_settings_change_nothing()
    {
        string[] names = ["a b.cs", "quote\"back\\slash.cs", "tab\tline\n.cs", "ünï 🛒.cs"];
        Array.ForEach(names, name => sandbox.Write(name, $"{name.Length}\n++ two\nthree\nfour\n"));
        sandbox.Write(".gitattributes", "*.cs -diff\n");
        await sandbox.CommitAsync();
        foreach (
            var setting in "diff.noprefix=true diff.mnemonicPrefix=true diff.context=9 diff.interHunkContext=9 diff.external=false diff.renames=false diff.relative=true color.ui=always core.quotePath=false".Split(
                ' '
            )
        )
            await sandbox.GitAsync(["config", .. setting.Split('=')]);
        Array.ForEach(names, name => sandbox.Write(name, $"{name.Length}\n++ b/other.cs\nthree\n4\n"));

        Assert.Equal(names.Select(name => $"{name}: 2 4"), await ChangedAsync("HEAD"));
    }

    [Fact]
    public async Task A_file_whose_lines_git_counts_differently_changes_whole()
    {
        sandbox.Write("Shop/Cart.cs", "one\rtwo\rthree");

        Assert.Equal(["Shop/Cart.cs: 1 2 3"], await ChangedAsync());
    }

    [Fact]
    public async Task A_file_that_git_cannot_add_is_still_new()
    {
        sandbox.Write("New.cs", "one");
        RunProcess failingAdd = (call, cancellation) =>
            call.Arguments.Contains("add")
                ? Task.FromResult(new ProcessResult(1, ""))
                : Processes.RunAsync(call, cancellation);

        var changes = await new GitChanges(
            failingAdd,
            new SourceTree(sandbox.Folder),
            CancellationToken.None
        ).SinceAsync("HEAD");

        Assert.True(changes.Contains("New.cs", 1));
    }

    [Fact]
    public async Task Work_trees_and_submodules_are_followed()
    {
        await sandbox.GitAsync("submodule", "--quiet", "add", "--branch", "main", sandbox["../remote.git"], "lib");
        await sandbox.CommitAsync();
        sandbox.Edit("lib/Shop/Cart.cs", "return 9;", "return 8;");
        await sandbox.GitAsync("init", "--quiet", "nested");
        sandbox.Write("nested/Loose.cs", "one");
        Assert.Equal(["lib/Shop/Cart.cs: 8", "nested/Loose.cs: 1"], await ChangedAsync("HEAD"));

        await sandbox.GitAsync("worktree", "add", "--quiet", "../tree", "main");
        sandbox.Edit("../tree/Shop/Cart.cs", "return 9;", "return 7;");
        (await sandbox.RunInAsync("../tree/Shop", "-l", sandbox["in.xml"], "--since", "origin/main", "-e")).Is(
            2,
            "\nCart.cs:8"
        );
    }

    [Fact]
    public async Task Before_the_first_commit_everything_is_new()
    {
        using var fresh = WithCart();
        (await fresh.RunAsync("-l", "in.xml", "--since", "HEAD")).Is(3, "--since needs a git repository");
        await fresh.GitAsync("init", "--quiet");

        (await fresh.RunAsync("-l", "in.xml", "--since", "HEAD", "-e")).Is(2, "Changed lines since HEAD: 83.33%");
    }

    [Fact]
    public async Task A_ref_without_a_merge_base_is_an_error_with_its_cure()
    {
        (await sandbox.RunAsync("-l", "in.xml", "--since", "origin/typo")).Is(
            3,
            "git does not know 'origin/typo'",
            "git fetch"
        );
        (await sandbox.RunAsync("-l", "in.xml", "--since=--output=x")).Is(3, "git does not know");

        await sandbox.CommitAsync();
        await sandbox.GitAsync(
            "clone",
            "--quiet",
            "--depth",
            "1",
            "--no-single-branch",
            "--no-local",
            ".",
            "../shallow"
        );
        (await sandbox.RunInAsync("../shallow", "-l", sandbox["in.xml"], "--since", "origin/main")).Is(
            3,
            "git fetch --unshallow"
        );

        await sandbox.GitAsync("checkout", "--quiet", "--orphan", "apart");
        sandbox.Write("Apart.md", "");
        await sandbox.CommitAsync();
        (await GateAsync()).Is(3, "no commit in common");

        sandbox.Write(".git/HEAD", "damaged");
        (await GateAsync()).Is(3, "git failed in");
    }

    [Fact]
    public async Task Changed_code_that_no_report_holds_fails_the_gate()
    {
        sandbox.Write("Shop/Shop.csproj", "<Project />");
        sandbox.Write("Shop/IPlain.cs", "interface IPlain { int Count { get; } }");
        sandbox.Write("Shop/Off.cs", "[ExcludeFromCodeCoverage] class Off { int One() => 1; }");
        sandbox.Write("Tests/Tests.csproj", "<Project><IsTestProject>true</IsTestProject></Project>");
        sandbox.Write("Tests/Support.cs", "class Support { int One() => 1; }");
        (await GateAsync()).Is(0);

        sandbox.Write("Shop/New.cs", "class New { int One() => 1; }");
        (await GateAsync()).Is(2, "error: Shop/New.cs: has changed code that is in no report");
        (await GateAsync("--exclude", "New.cs")).Is(0);
    }

    [Fact]
    public async Task A_changed_file_that_may_be_an_unlocated_one_fails_the_gate()
    {
        sandbox.Write("A/Twin.cs", Cart);
        sandbox.Write("B/Twin.cs", Cart);
        sandbox.Write("in.xml", Report([], Class("Shop/Cart.cs"), Class("/ci/Twin.cs", name: "Twin")));

        (await GateAsync()).Is(2, "A/Twin.cs: changed, and may be the file that the reports call");
    }

    private Task<CommandResult> GateAsync(params string[] arguments) =>
        sandbox.RunAsync(["-l", "in.xml", "--since", "origin/main", "-e", .. arguments]);

    private async Task<IEnumerable<string>> ChangedAsync(string since = "origin/main")
    {
        var sources = new SourceTree(sandbox.Folder);
        var changes = await new GitChanges(Processes.RunAsync, sources, CancellationToken.None).SinceAsync(since);
        return changes
            .Paths.Order(StringComparer.Ordinal)
            .Select(path =>
                string.Join(
                    ' ',
                    [
                        $"{path}:",
                        .. Enumerable
                            .Range(1, sources.Find(path)?.Text.Lines.Count ?? 0)
                            .Where(line => changes.Contains(path, line)),
                    ]
                )
            );
    }

    [Theory]
    [InlineData("--assume-unchanged")]
    [InlineData("--skip-worktree")]
    public async Task A_change_that_git_was_told_to_overlook_is_gated(string flag)
    {
        await sandbox.GitAsync("update-index", flag, "Shop/Cart.cs");
        var flags = await sandbox.GitAsync("ls-files", "-v");
        sandbox.Edit("Shop/Cart.cs", "return 9;", "return 8;");

        (await GateAsync()).Is(2, "Shop/Cart.cs:8", "(0/1;");

        Assert.Equal(flags, await sandbox.GitAsync("ls-files", "-v"));
    }

    [Fact]
    public async Task A_source_that_git_ignores_counts_as_changed()
    {
        sandbox.Write(".git/info/exclude", "Local/");
        sandbox.Write("Local/Cart.cs", Cart);
        sandbox.Write("in.xml", Report([], Class("Shop/Cart.cs"), Class("Local/Cart.cs", name: "Local")));

        (await GateAsync()).Is(2, "Local/Cart.cs:8").Without("Shop/Cart.cs:8");
    }

    [LinuxFact]
    public async Task A_file_is_gated_under_each_name_that_leads_to_it()
    {
        Directory.CreateSymbolicLink(sandbox["Linked"], "Shop");
        sandbox.Write("in.xml", Report([], Class("Linked/Cart.cs")));
        (await GateAsync()).Is(2, "Changed lines since origin/main: 83.33% (5/6;");

        await sandbox.CommitAsync();
        sandbox.Edit("Shop/Cart.cs", "return 9;", "return 8;");
        var changes = await new GitChanges(
            Processes.RunAsync,
            new SourceTree(sandbox.Folder),
            CancellationToken.None
        ).SinceAsync("HEAD");

        Assert.All((string[])["Linked/Cart.cs", "shop/CART.cs"], path =>
            Assert.Equal([8], Enumerable.Range(1, 11).Where(line => changes.Contains(path, line)))
        );
    }

    [LinuxFact]
    public async Task Two_files_that_differ_only_in_letter_case_are_two()
    {
        sandbox.Write("Shop/cart.cs", "New.");

        (await GateAsync()).Is(0, "No coverable line changed");
    }
}

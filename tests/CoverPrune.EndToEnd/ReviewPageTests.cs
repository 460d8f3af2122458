using PuppeteerSharp;
using static CoverPrune.EndToEnd.ReviewedSolution;

namespace CoverPrune.EndToEnd;

public sealed class ReviewPageTests(ReviewedSolution shared) : PageTests(shared), IClassFixture<ReviewedSolution>
{
    [Fact]
    public void The_page_is_one_file_in_which_no_source_is_markup()
    {
        Assert.Equal([Solution["coverage-report/review.html"]], Directory.GetFiles(Solution["coverage-report"]));
        Assert.DoesNotContain("<img", Solution.Read("coverage-report/review.html"));
    }

    [BrowserFact]
    public async Task The_first_gap_leads_to_its_source()
    {
        await OpenAsync();
        Assert.Equal(["✗ The gate fails"], await TextsAsync(".verdict h1"));
        Assert.Equal(["Cart.Limit", "Text.Raw"], await TextsAsync("article h2"));

        await Page.ClickAsync(".entry");

        await Page.WaitForSelectorAsync("#L7.target.half");
        Assert.Equal("count > 9", string.Concat(await TextsAsync("#L7 mark")));
        Assert.Equal(["count > 9 was never true"], await TextsAsync("#L7 .note"));
        Assert.Equal(["return"], await TextsAsync("#L8.gap .k"));
        Assert.Equal(["✓", "✓", "✂", "◐", "✗", "✓", "✓"], await TextsAsync(".row:not(.plain) .sign"));
    }

    [BrowserFact]
    public async Task A_pruned_line_has_its_rule_and_reason()
    {
        await OpenAsync("#file/Shop/Cart.cs");
        Assert.Equal(["✂ throw throws ArgumentException"], await TextsAsync("#L6.pruned .note"));

        await Page.ClickAsync("nav a[href='#pruned']");
        await Page.WaitForSelectorAsync("#filter-rule");
        await Page.SelectAsync("#filter-rule", "nocover");

        Assert.Equal(["✂ nocover <b>never</b> needed"], await TextsAsync(".note"));
    }

    [BrowserFact]
    public async Task Search_and_filters_narrow_the_lists()
    {
        await OpenAsync();

        await Page.Keyboard.PressAsync("/");
        await Page.Keyboard.TypeAsync("ONERROR");
        Assert.Equal(["Text.Raw"], await TextsAsync("article h2"));
        await Page.ClickAsync("#filter-lines");
        Assert.Equal(["No gap matches the search and the filters."], await TextsAsync(".empty"));

        await Page.Keyboard.PressAsync("f");
        await Page.WaitForFunctionAsync("() => document.querySelector('.filters h2').textContent.endsWith('files')");
        await Page.Keyboard.PressAsync("/");
        await Page.Keyboard.TypeAsync("cart");
        Assert.Equal(["Cart.cs"], await TextsAsync(".table a"));
    }

    [BrowserFact]
    public async Task A_link_to_a_line_opens_it_and_its_text_stays_text()
    {
        await OpenAsync("#files");
        await Page.ClickAsync(".table a");
        await (await Page.WaitForSelectorAsync("#L6 .number")).ClickAsync();
        var link = await Page.EvaluateExpressionAsync<string>("location.href");

        await Page.GoToAsync("about:blank");
        await Page.GoToAsync(link);

        Assert.Equal([$"        \"{Markup}\";"], await TextsAsync("#L6.target code"));
        Assert.Empty(await TextsAsync("img"));
        Assert.StartsWith(Odd, await Page.GetTitleAsync());
    }

    [BrowserFact]
    public async Task Changed_lines_come_first_and_accepted_gaps_on_request()
    {
        using var own = Solution = NewSolution();
        (await Solution.RunAsync("--baseline", "gaps.json", "--accept-gaps")).Is(0);
        await Solution.PublishAsync();
        Solution.Edit(Odd, "    int Marked", "    int New() => 1;\n    int Marked");
        Build(Solution);
        (await Solution.RunAsync("--baseline", "gaps.json", "-e", "--since", "main", "--report", "review")).Is(2);
        await OpenAsync();
        Assert.Equal(["7"], await TextsAsync(".row.changed.gap .number"));

        await Page.ClickAsync("#filter-changed");
        await Page.ClickAsync("#filter-accepted");

        Assert.Equal(["Text.New", "Cart.Limit", "Text.Raw"], await TextsAsync("article h2"));
        Assert.Equal(["7", "8", "6"], await TextsAsync(".row.accepted .number"));
    }

    [BrowserFact]
    public async Task What_a_marker_takes_out_of_a_change_stands_out()
    {
        using var own = Solution = NewSolution();
        await Solution.PublishAsync();
        Solution.Edit("Shop/Cart.cs", "        if (count > 9)", "        // nocover: trust me\n        if (count > 9)");
        Build(Solution);
        (await Solution.RunAsync("-e", "--since", "main", "--report", "review")).Is(0);
        await OpenAsync();
        Assert.Equal(["✓ The gate holds"], await TextsAsync(".verdict h1"));
        Assert.Equal(["No changed line has an open gap."], await TextsAsync(".empty"));

        await NavigateAsync(() => Page.ClickAsync(".taken-out a"));
        Assert.Equal(["Shop/Cart.cs"], await TextsAsync("article h2"));

        await Page.ClickAsync("#filter-changed");
        await Page.SelectAsync("#filter-rule", "");
        Assert.Equal(["changed", "nocover", "throw", "nocover"], await TextsAsync("article header .tag"));
    }

    [BrowserFact]
    public async Task Failed_tests_are_not_called_a_failed_gate()
    {
        using var own = Solution = NewSolution();
        Solution.Test("Tests", "Cart.Limit(1); return 2;", new Compile("Shop"));
        (await Solution.RunAsync("--report-on-failure", "--report", "review")).Is(1);

        await OpenAsync();

        Assert.Equal(["✗ Tests failed, so the figures are incomplete"], await TextsAsync(".verdict h1"));
    }

    [BrowserFact]
    public async Task Without_its_source_a_gap_still_has_its_line()
    {
        using var own = Solution = NewSolution();
        Solution.Write(
            "in.xml",
            Samples.Report([], Samples.Class("Shop/Cart.cs"), Samples.Class("Lost.cs", "3:0 4:1"))
        );
        (await Solution.RunAsync("--load", "in.xml", "--report", "review")).Is(0);
        await OpenAsync("#gaps?search=lost");
        Assert.Equal(["● No threshold is set"], await TextsAsync(".verdict h1"));

        await NavigateAsync(() => Page.ClickAsync(".entry"));

        Assert.Equal(["The source was not found, or has changed since it was measured."], await TextsAsync(".empty"));
        Assert.Equal(["Line 3: never ran (1 line)"], await TextsAsync(".target"));
    }

    [BrowserFact]
    public async Task A_narrow_screen_needs_no_scrolling_sideways()
    {
        await OpenAsync();
        await Page.SetViewportAsync(new ViewPortOptions { Width = 360, Height = 640 });

        foreach (var view in (string[])["#files", "#gaps", "#pruned", "#file/Shop/Cart.cs", "#file/%"])
        {
            await NavigateAsync(() => Page.EvaluateFunctionAsync("hash => { location.hash = hash; }", view));
            Assert.InRange(await Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 300, 360);
        }
    }
}

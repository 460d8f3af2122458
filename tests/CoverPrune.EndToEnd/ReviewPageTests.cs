using PuppeteerSharp;
using static CoverPrune.EndToEnd.ReviewedSolution;

namespace CoverPrune.EndToEnd;

public sealed class ReviewPageTests(ReviewedSolution shared) : IClassFixture<ReviewedSolution>, IAsyncLifetime
{
    private readonly List<string> faults = [];
    private QuickSolution solution = shared.Solution;
    private IPage page = null!;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (page is not null)
            await page.CloseAsync();
        Assert.Empty(faults);
    }

    [Fact]
    public void The_page_is_one_file_in_which_no_source_is_markup()
    {
        Assert.Equal([solution["coverage-report/review.html"]], Directory.GetFiles(solution["coverage-report"]));
        Assert.DoesNotContain("<img", solution.Read("coverage-report/review.html"));
    }

    [BrowserFact]
    public async Task The_first_gap_leads_to_its_source()
    {
        await OpenAsync();
        Assert.Equal(["✗ The gate fails"], await TextsAsync(".verdict h1"));
        Assert.Equal(["Cart.Limit", "Text.Raw"], await TextsAsync("article h2"));

        await page.ClickAsync(".entry");

        await page.WaitForSelectorAsync("#L7.target.half");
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

        await page.ClickAsync("nav a[href='#pruned']");
        await page.WaitForSelectorAsync("#filter-rule");
        await page.SelectAsync("#filter-rule", "nocover");

        Assert.Equal(["✂ nocover <b>never</b> needed"], await TextsAsync(".note"));
    }

    [BrowserFact]
    public async Task Search_and_filters_narrow_the_lists()
    {
        await OpenAsync();

        await page.Keyboard.PressAsync("/");
        await page.Keyboard.TypeAsync("ONERROR");
        Assert.Equal(["Text.Raw"], await TextsAsync("article h2"));
        await page.ClickAsync("#filter-lines");
        Assert.Equal(["No gap matches the search and the filters."], await TextsAsync(".empty"));

        await page.Keyboard.PressAsync("f");
        await page.WaitForFunctionAsync("() => document.querySelector('.filters h2').textContent === 'Files'");
        await page.Keyboard.PressAsync("/");
        await page.Keyboard.TypeAsync("cart");
        Assert.Equal(["Shop/Cart.cs"], await TextsAsync(".table a"));
    }

    [BrowserFact]
    public async Task The_keyboard_walks_the_gaps_from_file_to_file()
    {
        await OpenAsync();

        await page.Keyboard.PressAsync("n");
        foreach (var (key, line) in new[] { ("Enter", 7), ("n", 8), ("n", 6), ("p", 8), ("k", 7) })
        {
            await page.Keyboard.PressAsync(key);
            await page.WaitForSelectorAsync($"#L{line}.target");
            Assert.Equal([line == 6 ? Odd : "Shop/Cart.cs"], await TextsAsync("h1"));
        }

        await page.Keyboard.PressAsync("g");
        await page.WaitForSelectorAsync(".entry:focus");
    }

    [BrowserFact]
    public async Task A_link_to_a_line_opens_it_and_its_text_stays_text()
    {
        await OpenAsync("#files");
        await page.ClickAsync(".table a");
        await (await page.WaitForSelectorAsync("#L6 .number")).ClickAsync();
        var link = await page.EvaluateExpressionAsync<string>("location.href");

        await page.GoToAsync("about:blank");
        await page.GoToAsync(link);

        Assert.Equal([$"        \"{Markup}\";"], await TextsAsync("#L6.target code"));
        Assert.Empty(await TextsAsync("img"));
        Assert.StartsWith(Odd, await page.GetTitleAsync());
    }

    [BrowserFact]
    public async Task Changed_lines_come_first_and_accepted_gaps_on_request()
    {
        using var own = solution = NewSolution();
        (await solution.RunAsync("--baseline", "gaps.json", "--accept-gaps")).Is(0);
        await solution.PublishAsync();
        solution.Edit(Odd, "    int Marked", "    int New() => 1;\n    int Marked");
        Build(solution);
        (await solution.RunAsync("--baseline", "gaps.json", "-e", "--since", "main", "--report", "review")).Is(2);
        await OpenAsync();
        Assert.Equal(["7"], await TextsAsync(".row.changed.gap .number"));

        await page.ClickAsync("#filter-changed");
        await page.ClickAsync("#filter-accepted");

        Assert.Equal(["Text.New", "Cart.Limit", "Text.Raw"], await TextsAsync("article h2"));
        Assert.Equal(["7", "8", "6"], await TextsAsync(".row.accepted .number"));
    }

    [BrowserFact]
    public async Task A_narrow_screen_needs_no_scrolling_sideways()
    {
        await OpenAsync();
        await page.SetViewportAsync(new ViewPortOptions { Width = 360, Height = 640 });

        foreach (var view in (string[])["#gaps", "#files", "#pruned", "#file/Shop/Cart.cs", "#file/%"])
        {
            await page.EvaluateFunctionAsync(
                "hash => new Promise(done => { addEventListener('hashchange', done); location.hash = hash; })",
                view
            );
            Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 300, 360);
        }
    }

    private async Task OpenAsync(string view = "")
    {
        page = await shared.NewPageAsync();
        page.PageError += (_, error) => faults.Add(error.Message);
        page.Console += (_, message) => faults.Add(message.Message.Text);
        page.Request += (_, sent) =>
            faults.AddRange(
                sent.Request.Url.Contains("review.html") || sent.Request.Url is "data:," ? [] : [sent.Request.Url]
            );
        await page.GoToAsync(new Uri(solution["coverage-report/review.html"]).AbsoluteUri + view);
    }

    private Task<string[]> TextsAsync(string selector) =>
        page.EvaluateFunctionAsync<string[]>(
            "selector => [...document.querySelectorAll(selector)].map(element => element.textContent)",
            selector
        );
}

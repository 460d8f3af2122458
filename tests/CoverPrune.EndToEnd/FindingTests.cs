using PuppeteerSharp;

namespace CoverPrune.EndToEnd;

/// <summary>Has a second project, with folders, overloads, and more gaps than the page shows at first.</summary>
public sealed class LargerSolution : ReviewedSolution
{
    public override Task InitializeAsync()
    {
        Solution.Write(
            "Stock/Prices/Tax.cs",
            """
            public static class Tax
            {
                public static int Of(int net) => net > 5 ? 1 : 7;
                public static int Of(string net) => net?.Length ?? 0;
                public static int Tested() => 1;
                public static int Spread(int n)
                {
            """
                + string.Concat(Enumerable.Range(10, 6).Select(limit => $"\nif (n > {limit}) n--;\nn++;"))
                + "\nreturn n;\n}\n}"
        );
        foreach (var (name, count) in new[] { ("Shelf", 20), ("Yard", 10) })
            Solution.Write(
                $"Stock/Places/{name}.cs",
                $"public class {name}\n{{\n{string.Concat(Enumerable.Range(0, count).Select(index => $"int Row{index}() => 1;\n\n"))}}}"
            );
        Solution.Library("Stock");
        Solution.Test("Tests", "Cart.Limit(1); Tax.Tested(); Tax.Spread(0);", new Compile("Shop", "Stock"));
        return base.InitializeAsync();
    }
}

/// <summary>Finding things on the review page, and finding back.</summary>
public sealed class FindingTests(LargerSolution shared) : PageTests(shared), IClassFixture<LargerSolution>
{
    private const string Names = ".table .entry";

    [BrowserFact]
    public async Task Projects_and_folders_have_figures_and_sort_both_ways()
    {
        await OpenAsync("#files");
        Assert.Equal(
            ["Stock", "Places/", "Shelf.cs", "Yard.cs", "Prices/", "Tax.cs", "Shop"],
            (await TextsAsync(Names))[..7]
        );
        Assert.Equal(["32", "30", "20", "10", "2"], (await TextsAsync("[role=cell]:nth-child(3)"))[..5]);

        await Page.ClickAsync("#order-2");
        await Page.ClickAsync("[id='fold-/Shop']");

        Assert.Equal(["Shop", "Stock", "Prices/", "Tax.cs", "Places/", "Yard.cs", "Shelf.cs"], await TextsAsync(Names));
        Assert.Equal(["Missed lines"], await TextsAsync("[aria-sort=ascending]"));
    }

    [BrowserFact]
    public async Task The_search_opens_a_member_without_gaps_and_a_line()
    {
        await OpenAsync();

        foreach (
            var (text, path, line) in new[]
            {
                ("tested", "Stock/Prices/Tax.cs", "5"),
                ("Shelf.cs:41", "Stock/Places/Shelf.cs", "41"),
                (@"C:\work\Shop\Cart.cs(4,2)", "Shop/Cart.cs", "4"),
            }
        )
        {
            await Page.Keyboard.PressAsync("/");
            await Page.Keyboard.TypeAsync(text);
            await NavigateAsync(() => Page.Keyboard.PressAsync("Enter"));
            Assert.Equal([path, line], await TextsAsync("h1, .target .number"));
            await Page.WaitForSelectorAsync("#search:not(:focus):placeholder-shown");
        }
    }

    [BrowserFact]
    public async Task A_search_shows_its_list_from_the_top()
    {
        await OpenAsync();
        await Page.EvaluateExpressionAsync("scrollTo(0, 500)");

        await Page.TypeAsync("#search", "row");

        Assert.Equal(0, await Page.EvaluateExpressionAsync<int>("scrollY"));
    }

    [BrowserFact]
    public async Task The_keys_visit_each_place_of_the_filtered_list_once_and_keep_the_position()
    {
        await OpenAsync("#gaps?search=stock");
        var inList = await WalkAsync("document.activeElement.querySelector('.number').hash");
        Assert.Equal(38, inList.Distinct().Count());
        Assert.DoesNotContain(inList, place => place.Contains("Shop"));
        Assert.Equal(["This is the last place.", "38 of 38"], await TextsAsync("#message, #position"));

        await Page.GoToAsync("about:blank");
        await Page.GoToAsync(new Uri(Solution["coverage-report/review.html"]).AbsoluteUri + "#gaps?search=stock");
        await NavigateAsync(() => Page.ClickAsync(".entry"));
        Assert.Equal(inList[1..], await WalkAsync("document.querySelector('.target .number').hash"));

        await Page.Keyboard.PressAsync("p");
        await NavigateAsync(() => Page.EvaluateExpressionAsync("history.back()"));
        Assert.Equal(
            inList[^2],
            await Page.EvaluateExpressionAsync<string>("document.activeElement.querySelector('.number').hash")
        );
    }

    [BrowserFact]
    public async Task The_number_of_a_line_is_one_step_or_a_new_tab()
    {
        await OpenAsync();
        var steps = await Page.EvaluateExpressionAsync<int>("history.length");

        var opened = Page.Browser.WaitForTargetAsync(target => target.Url.Contains("Tax.cs:3"));
        await Page.Keyboard.DownAsync("Control");
        await Page.ClickAsync(".number[href$='Tax.cs:3']");
        await Page.Keyboard.UpAsync("Control");
        await (await (await opened).PageAsync()).CloseAsync();
        await Page.BringToFrontAsync();
        Assert.Equal(steps, await Page.EvaluateExpressionAsync<int>("history.length"));

        await NavigateAsync(() => Page.ClickAsync(".number[href$='Cart.cs:8']"));
        Assert.Equal(steps + 1, await Page.EvaluateExpressionAsync<int>("history.length"));
        Assert.Equal(["8"], await TextsAsync(".target .number"));
    }

    [BrowserFact]
    public async Task The_figures_agree_with_the_gaps_and_overloads_are_apart()
    {
        await OpenAsync("#gaps?search=tax");
        Assert.Equal(["Tax.Of(int)", "Tax.Of(string)", "Tax.Spread"], await TextsAsync("article h2"));
        Assert.Equal(["1 line, 2 branches", "1 line, 2 branches", "6 branches"], await TextsAsync(".tags b"));
        Assert.Equal(["2 lines, 10 branches in 8 places"], await TextsAsync(".amount"));

        await NavigateAsync(() => Page.ClickAsync(".entry"));

        Assert.Equal(["2 missed", "10 missed"], (await TextsAsync(".figure")).Select(text => text.Split("· ")[1]));
    }

    [BrowserFact]
    public async Task A_reload_keeps_the_filters()
    {
        await OpenAsync();
        await Page.ClickAsync("#filter-lines");
        await Page.TypeAsync("#search", "cart");
        await Page.WaitForFunctionAsync("() => location.hash.includes('search=cart')");

        await Page.ReloadAsync();

        Assert.Equal(["1 branch in 1 place"], await TextsAsync(".amount"));
        Assert.Single(await TextsAsync("#filter-lines:not(:checked)"));
    }

    [BrowserFact]
    public async Task A_link_to_what_is_not_there_says_so()
    {
        await OpenAsync("#file/Shop/Cart.cs:900");
        Assert.StartsWith("There is no line 900", Assert.Single(await TextsAsync("#message")));

        await NavigateAsync(() => Page.EvaluateExpressionAsync("location.hash = '#file/Gone.cs:3'"));

        Assert.Equal(["Gone.cs is not among the measured files."], await TextsAsync("#message"));
    }

    [BrowserFact]
    public async Task On_a_phone_the_controls_stay_in_reach()
    {
        await OpenAsync();
        await Page.SetViewportAsync(new ViewPortOptions { Width = 360, Height = 640 });

        foreach (var (view, own) in new[] { ("#file/Stock/Places/Shelf.cs", "h1"), ("#gaps", "#filter-label") })
        {
            await NavigateAsync(() => Page.EvaluateFunctionAsync("hash => { location.hash = hash; }", view));
            await Page.EvaluateExpressionAsync("scrollTo(0, 600), new Promise(requestAnimationFrame)");
            Assert.Empty(
                await Page.EvaluateFunctionAsync<string[]>(
                    """
                    selector => [...document.querySelectorAll(selector)].filter(control => {
                        const { x, y, width, height } = control.getBoundingClientRect();
                        return scrollY < 200 || width < 50 || !control.contains(document.elementFromPoint(x + width / 2, y + height / 2));
                    }).map(control => control.outerHTML)
                    """,
                    $"nav a, #search, #next, {own}"
                )
            );
        }
    }

    // Within the page, since a round trip for each key would take seconds.
    private Task<string[]> WalkAsync(string place) =>
        Page.EvaluateFunctionAsync<string[]>(
            $$"""
            () => {
                const places = [];
                while (places.length < 100) {
                    dispatchEvent(new KeyboardEvent('keydown', { key: 'n' }));
                    if (document.getElementById('message').textContent) break;
                    places.push({{place}});
                }
                return places;
            }
            """
        );
}

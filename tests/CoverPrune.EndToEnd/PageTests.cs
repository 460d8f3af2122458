using PuppeteerSharp;

namespace CoverPrune.EndToEnd;

/// <summary>Opens a review page, and fails the test if the page has an error or fetches anything.</summary>
public abstract class PageTests(ReviewedSolution shared) : IAsyncLifetime
{
    private readonly List<string> faults = [];

    internal QuickSolution Solution { get; set; } = shared.Solution;

    protected IPage Page { get; private set; } = null!;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (Page is not null)
            await Page.CloseAsync();
        Assert.Empty(faults);
    }

    protected async Task OpenAsync(string view = "")
    {
        Page = await shared.NewPageAsync();
        Page.PageError += (_, error) => faults.Add(error.Message);
        Page.Console += (_, message) => faults.Add(message.Message.Text);
        Page.Request += (_, sent) =>
            faults.AddRange(
                sent.Request.Url.Contains("review.html") || sent.Request.Url is "data:," ? [] : [sent.Request.Url]
            );
        await Page.GoToAsync(new Uri(Solution["coverage-report/review.html"]).AbsoluteUri + view);
    }

    /// <summary>Waits until the page shows the address that the action leads to.</summary>
    protected async Task NavigateAsync(Func<Task> action)
    {
        await Page.EvaluateExpressionAsync(
            "void (window.arrived = new Promise(done => addEventListener('hashchange', () => done(), { once: true })))"
        );
        await action();
        await Page.EvaluateExpressionAsync("window.arrived").WaitAsync(TimeSpan.FromSeconds(30));
    }

    protected Task<string[]> TextsAsync(string selector) =>
        Page.EvaluateFunctionAsync<string[]>(
            "selector => [...document.querySelectorAll(selector)].map(element => element.textContent)",
            selector
        );
}

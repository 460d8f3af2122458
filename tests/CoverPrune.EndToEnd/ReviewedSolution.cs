using PuppeteerSharp;

namespace CoverPrune.EndToEnd;

/// <summary>A solution with its review page, and a browser, made once for all tests of that page.</summary>
public class ReviewedSolution : IAsyncLifetime
{
    public const string Markup = "</script><img src=x onerror=document.title=1><!--<script> &amp; {policy} /*script*/";
    public const string Odd = "Shop/50% #1 [é].cs";

    private IBrowser? browser;

    internal QuickSolution Solution { get; } = NewSolution();

    public virtual async Task InitializeAsync() => (await Solution.RunAsync("-e", "--report", "review")).Is(2);

    public async Task DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
        Solution.Dispose();
    }

    public async Task<IPage> NewPageAsync()
    {
        browser ??= await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = BrowserFactAttribute.Browser,
                // Chromium does not start as root with its sandbox.
                Args =
                [
                    "--disable-component-update",
                    "--disable-quic",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
            }
        );
        return await browser.NewPageAsync();
    }

    internal static QuickSolution NewSolution()
    {
        var solution = new QuickSolution();
        solution.Write("Shop/Cart.cs", Samples.Cart);
        solution.Write(
            Odd,
            $"public class Text\n{{\n    /* Two\n\n    lines */ string Raw() =>\n        \"{Markup}\";\n    int Marked() => 1; // nocover: <b>never</b> needed\n}}"
        );
        Build(solution);
        return solution;
    }

    internal static void Build(QuickSolution solution)
    {
        solution.Library("Shop");
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop"));
    }
}

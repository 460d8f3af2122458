using System.Runtime.CompilerServices;

namespace CoverPrune.EndToEnd;

/// <summary>A test in Chromium, Chrome or Edge. It is never skipped where <c>COVERPRUNE_BROWSER</c> names one.</summary>
internal sealed class BrowserFactAttribute : FactAttribute
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "microsoft-edge"];

    private static readonly string[] Places =
    [
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        @"%ProgramFiles%\Google\Chrome\Application\chrome.exe",
        @"%ProgramFiles(x86)%\Microsoft\Edge\Application\msedge.exe",
    ];

    // The name is all that dotnet test shows of a skipped test.
    public BrowserFactAttribute([CallerMemberName] string test = "")
    {
        if (Browser is null)
            DisplayName = Skip = $"{test}: skipped for want of a browser. Install Chromium, or set COVERPRUNE_BROWSER";
    }

    public static string? Browser { get; } =
        Environment.GetEnvironmentVariable("COVERPRUNE_BROWSER")
        ?? Environment
            .GetEnvironmentVariable("PATH")!
            .Split(Path.PathSeparator)
            .SelectMany(folder => Names, Path.Combine)
            .Concat(Places.Select(Environment.ExpandEnvironmentVariables))
            .FirstOrDefault(File.Exists);
}

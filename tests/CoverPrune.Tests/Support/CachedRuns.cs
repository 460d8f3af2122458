using System.Globalization;
using System.Text.RegularExpressions;

namespace CoverPrune.Tests.Support;

internal static partial class CachedRuns
{
    /// <summary>Runs with the cache and then with an empty one, and asserts that they tell and write the same.</summary>
    /// <returns>How many files had their verdicts from the cache.</returns>
    public static async Task<int> RunBothWaysAsync(this Sandbox sandbox, params string[] arguments)
    {
        string[] all =
        [
            "-v",
            "--explain",
            "--json",
            "result.json",
            "--baseline",
            "gaps.json",
            "--accept-gaps",
            .. arguments,
        ];
        var cached = (await sandbox.RunAsync(all)).Is(0);
        var written = Written(sandbox);
        var folder = sandbox.Variables["XDG_CACHE_HOME"];
        sandbox.Variables["XDG_CACHE_HOME"] = sandbox[$"../{Path.GetRandomFileName()}"];
        var fresh = await sandbox.RunAsync([.. all, "--no-build"]);
        sandbox.Variables["XDG_CACHE_HOME"] = folder;

        Assert.Equal(fresh.Is(0, "verdicts on 0 files").Output, cached.Output);
        Assert.Equal(Written(sandbox), written);
        return int.Parse(Reused().Match(cached.Error).Groups[1].Value, CultureInfo.InvariantCulture);
    }

    private static string Written(Sandbox sandbox) => sandbox.Read("result.json") + sandbox.Read("gaps.json");

    [GeneratedRegex(@"verdicts on (\d+) file")]
    private static partial Regex Reused();
}

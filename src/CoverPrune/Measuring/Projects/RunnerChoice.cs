using CoverPrune.Platform;

namespace CoverPrune.Measuring.Projects;

/// <summary>
/// <c>dotnet test</c> serves one platform only: that of the global.json above the folder it starts in, unless from SDK 11
/// on a variable names one.
/// </summary>
internal static class RunnerChoice
{
    public const string Variable = "DOTNET_TEST_RUNNER";

    private const string TestingPlatform = "Microsoft.Testing.Platform";

    /// <param name="folder">The current folder.</param>
    /// <param name="named">The value of the <see cref="Variable"/>.</param>
    /// <param name="run">Asks for the SDK's version, where that matters.</param>
    /// <param name="cancellation">Ends that.</param>
    public static async Task<bool> IsThePlatformAsync(
        string folder,
        string? named,
        RunProcess run,
        CancellationToken cancellation
    )
    {
        var isSet =
            Paths.FindUpward(folder, "global.json") is { } path
            && Is(TestingPlatform, JsonFile.Read(path).At("test").At("runner").ToString());
        var isOverruled =
            Is(isSet ? "VSTest" : TestingPlatform, named)
            && IsAtLeast11((await run(new ProcessCall("dotnet", ["--version"], folder), cancellation)).Output);
        return isSet != isOverruled;
    }

    public static bool IsAtLeast11(string? sdkVersion) =>
        int.TryParse(sdkVersion?.Split('.')[0], out var major) && major >= 11;

    private static bool Is(string runner, string? named) =>
        runner.Equals(named?.Trim(), StringComparison.OrdinalIgnoreCase);
}

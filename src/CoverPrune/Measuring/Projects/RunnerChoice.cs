using CoverPrune.Platform;

namespace CoverPrune.Measuring.Projects;

/// <summary><c>dotnet test</c> serves one platform only: that of the global.json above the folder it starts in.</summary>
internal static class GlobalJson
{
    private const string TestingPlatform = "Microsoft.Testing.Platform";

    public const string ForThePlatform = $$"""{ "test": { "runner": "{{TestingPlatform}}" } }""";

    public static bool ChoosesThePlatform(string folder) =>
        Paths.FindUpward(folder, "global.json") is { } path
        && TestingPlatform.Equals(
            JsonFile.Read(path).At("test").At("runner").ToString(),
            StringComparison.OrdinalIgnoreCase
        );
}

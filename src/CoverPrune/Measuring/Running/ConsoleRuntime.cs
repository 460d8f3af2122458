using System.Text.Json;
using System.Text.Json.Nodes;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>
/// Settings of the runtime for VSTest's console, which only passes results on. By default it spends more time on
/// optimizing its code than on running it, on cores that the tests need. Environment variables would reach the tests
/// too, and a file of settings does not.
/// </summary>
internal static class ConsoleRuntime
{
    private const int CallsBeforeOptimizing = 30_000;

    /// <summary>The console's own settings with ours added. Null if they are not as expected.</summary>
    public static string? SettingsFor(string console)
    {
        try
        {
            var settings = JsonNode.Parse(File.ReadAllText(Path.ChangeExtension(console, ".runtimeconfig.json")));
            if (settings?["runtimeOptions"]?["configProperties"] is not JsonObject properties)
                return null;
            properties.TryAdd("System.Runtime.TieredPGO", false);
            properties.TryAdd("System.Runtime.TieredCompilation.CallCountThreshold", CallsBeforeOptimizing);
            properties.TryAdd("System.GC.Concurrent", false);
            return settings.ToJsonString();
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException || InputException.IsFileError(error))
        {
            return null;
        }
    }
}

using System.Text.Json;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>
/// A second coverlet would instrument the assemblies twice. So this takes whatever would start or set up the user's
/// own out of a runner's arguments. The <c>Options</c> that it finds are name=value, with the names of the collector.
/// </summary>
internal static class OwnCoverlet
{
    private const string SettingPrefix = "DataCollectionRunSettings.DataCollectors.DataCollector.Configuration.";
    private const string PlatformPrefix = "--coverlet";

    public static bool IsCollector(string? friendlyName) =>
        "XPlat Code Coverage".Equals(friendlyName?.Trim(), StringComparison.OrdinalIgnoreCase);

    public static (List<string> Others, List<string> Options) TakeFromCollectors(IEnumerable<string> collectors)
    {
        var own = collectors.ToLookup(collector => IsCollector(collector.Split(';')[0]));
        return ([.. own[false]], [.. own[true].SelectMany(collector => collector.Split(';').Skip(1))]);
    }

    /// <summary>Takes out the collector's run settings, and the options of coverlet.MTP with their values.</summary>
    public static (List<string> Others, List<string> Options) TakeFromArguments(IEnumerable<string> arguments)
    {
        var (rest, options) = (new List<string>(), new List<string>());
        string? option = null;
        foreach (var argument in arguments)
        {
            var parts = argument.Split([':', '='], 2);
            if (argument.StartsWith(SettingPrefix, StringComparison.OrdinalIgnoreCase))
            {
                options.Add(argument[SettingPrefix.Length..]);
            }
            else if (argument.StartsWith(PlatformPrefix, StringComparison.OrdinalIgnoreCase))
            {
                option = parts[0][PlatformPrefix.Length..].Replace("-", "", StringComparison.Ordinal);
                options.Add($"{option}={parts.ElementAtOrDefault(1) ?? (option == "skipautoprops" ? "true" : "")}");
            }
            else if (option is [_, ..] && !argument.StartsWith('-'))
            {
                options.Add($"{option}={argument}");
            }
            else
            {
                option = null;
                rest.Add(argument);
            }
        }
        return (rest, options);
    }

    /// <summary>The settings of coverlet.MTP from the files beside the tests, where no argument has replaced them.</summary>
    public static IEnumerable<string> InFilesOf(Project project, IEnumerable<string> options)
    {
        var given = options.Select(option => option.Split('=')[0]).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var section = Read($"{project.Assembly}.testconfig.json", "testconfig.json")
            .At("platformOptions")
            .At("Coverlet");
        return from setting in (
                section.Members().Any() ? section : Read("coverlet.mtp.appsettings.json").At("Coverlet")
            ).Members()
            where !given.Contains(setting.Name)
            select $"{setting.Name}={string.Join(',', setting.Value.Texts())}";

        JsonElement Read(params string[] names) =>
            names.Select(name => Path.Combine(project.OutputFolder, name)).FirstOrDefault(File.Exists) is { } path
                ? JsonFile.Read(path)
                : default;
    }
}

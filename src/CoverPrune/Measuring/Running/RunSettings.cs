using System.Xml;
using System.Xml.Linq;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>The user's .runsettings, with coverlet taken out of it: its options are ours to apply.</summary>
internal sealed class RunSettings
{
    /// <summary>Those that VSTest takes as relative to the file. Any other path starts at the current folder.</summary>
    private static readonly (string Parent, string Name)[] PathElements =
    [
        ("RunConfiguration", "ResultsDirectory"),
        ("RunConfiguration", "DotNetHostPath"),
        ("MSTest", "SettingsFile"),
    ];

    /// <summary>VSTest's console passes these on unread.</summary>
    private static readonly string[] ForAdapters = ["TestRunParameters", "NUnit", "xUnit", "RunSettingsDirectory"];

    private readonly XElement root = new("RunSettings");

    public RunSettings(string? path)
    {
        if (path is null)
            return;
        root = Load(path);
        var coverlet = root.Descendants()
            .Where(element =>
                element.Name.LocalName is "DataCollector" or "InProcDataCollector"
                && OwnCoverlet.IsCollector((string?)element.Attribute("friendlyName"))
            )
            .ToList();
        CoverletOptions =
        [
            .. coverlet
                .Elements("Configuration")
                .Elements()
                .Select(option => $"{option.Name.LocalName}={option.Value}"),
        ];
        coverlet.Remove();
        // The copy lies elsewhere. VSTest adds the copy's folder behind this one, and adapters take the first.
        var folder = Path.GetDirectoryName(path)!;
        root.Add(new XElement("RunSettingsDirectory", folder));
        foreach (
            var element in PathElements
                .SelectMany(place => root.Elements(place.Parent).Elements(place.Name))
                .Where(element => element.Value.Trim().Length > 0)
                .ToList()
        )
            element.Value = Path.GetFullPath(
                Paths.Slashed(Environment.ExpandEnvironmentVariables(element.Value.Trim())),
                folder
            );
    }

    public bool HasMicrosoftsFilters =>
        root.Descendants("CodeCoverage")
            .Descendants()
            .Any(element => element.Name.LocalName is "Include" or "Exclude" && element.HasElements);

    /// <summary>Whether they say anything that VSTest's console may act on. An empty list of collectors says nothing.</summary>
    public bool ConcernTheConsole =>
        root.Elements()
            .Where(section => !ForAdapters.Contains(section.Name.LocalName))
            .Elements()
            .Any(setting =>
                setting.HasElements || setting.Name.LocalName is not ("DataCollectors" or "InProcDataCollectors")
            );

    /// <summary>As name=value.</summary>
    public IReadOnlyList<string> CoverletOptions { get; } = [];

    public override string ToString() => root.ToString();

    /// <summary>With our logger, which VSTest finds by its path and not among the user's adapters.</summary>
    public string ReportingOn(string pipe)
    {
        var (copy, logger) = (new XElement(root), typeof(Logger.Protocol).Assembly);
        Child(Child(copy, "LoggerRunSettings"), "Loggers")
            .Add(
                new XElement(
                    "Logger",
                    new XAttribute("assemblyQualifiedName", $"CoverPrune.Logger.PipeLogger, {logger.FullName}"),
                    new XAttribute("codeBase", logger.Location),
                    new XElement("Configuration", new XElement("Pipe", pipe))
                )
            );
        return copy.ToString();
    }

    /// <summary>With these values of the run's configuration, which VSTest's console would add for the test host.</summary>
    public string Configured(IEnumerable<(string Name, string? Value)> values)
    {
        var copy = new XElement(root);
        foreach (var (name, value) in values)
            Child(copy, "RunConfiguration").SetElementValue(name, value);
        return copy.ToString();
    }

    private static XElement Child(XElement parent, string name)
    {
        if (
            parent
                .Elements()
                .FirstOrDefault(child => child.Name.LocalName.Equals(name, StringComparison.OrdinalIgnoreCase))
            is not { } found
        )
            parent.Add(found = new XElement(name));
        return found;
    }

    private static XElement Load(string path)
    {
        try
        {
            return XmlFile.Parse(TextEncoding.Decode(File.ReadAllBytes(path)));
        }
        catch (Exception error) when (error is XmlException || InputException.IsFileError(error))
        {
            throw new InputException($"Cannot read {path}: {error.Message}", error);
        }
    }
}

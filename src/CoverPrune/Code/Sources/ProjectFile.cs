using System.Xml;
using System.Xml.Linq;
using CoverPrune.Platform;

namespace CoverPrune.Code.Sources;

/// <summary>What a project file says outright, where nothing is evaluated by MSBuild.</summary>
internal sealed class ProjectFile(string path)
{
    private static readonly string[] TestPackages =
    [
        "Microsoft.NET.Test.Sdk",
        "MSTest",
        "MSTest.TestAdapter",
        "TUnit",
        "xunit.v3",
        "NUnit3TestAdapter",
        "xunit.runner.visualstudio",
    ];

    private readonly List<XElement> elements = Read(path);

    public string Path => path;

    public string Folder => System.IO.Path.GetDirectoryName(path)!;

    public string Assembly =>
        Named("AssemblyName").LastOrDefault()?.Value.Trim() is { Length: > 0 } name && !name.Contains('$')
            ? name
            : System.IO.Path.GetFileNameWithoutExtension(path);

    /// <summary>Null if neither it nor its Directory.Build.props says. Of that file, only what holds for all projects counts.</summary>
    public bool? IsTest =>
        SaysTest(elements)
        ?? (
            Paths.FindUpward(Folder, "Directory.Build.props") is { } shared
                ? SaysTest(
                    Read(shared)
                        .FindAll(element =>
                            element
                                .AncestorsAndSelf()
                                .All(above => above.Attribute("Condition") is null && above.Name.LocalName != "Choose")
                        )
                )
                : null
        );

    public bool IsWeb =>
        Values("Project", "Sdk")
            .Concat(Values("FrameworkReference", "Include"))
            .Any(name => name is "Microsoft.NET.Sdk.Web" or "Microsoft.AspNetCore.App");

    public bool IsProgram => IsWeb || Named("OutputType").Any(type => Paths.HasExtension(type.Value.Trim(), "Exe"));

    /// <summary>It says outright that it is made into a package.</summary>
    public bool IsPublished =>
        Named("PackageId").Any()
        || Named("IsPackable")
            .Concat(Named("GeneratePackageOnBuild"))
            .Any(property => property.Value.Trim().Equals("true", StringComparison.OrdinalIgnoreCase));

    public IEnumerable<string> Packages => Values("PackageReference", "Include");

    /// <summary>By the names of their files, since the way to one may go through a property.</summary>
    public IEnumerable<string> References =>
        Values("ProjectReference", "Include").Select(reference => Paths.Slashed(reference).Split('/', ')')[^1]);

    public IEnumerable<string> Usings =>
        Named("Using")
            .Where(item => item.Attributes().Count() == 1)
            .Attributes("Include")
            .Select(name => name.Value)
            .Where(name => name.All(letter => char.IsLetterOrDigit(letter) || letter is '.' or '_'));

    /// <summary>Whether the files in its folder are compiled without being named.</summary>
    public bool HasDefaultItems =>
        Paths.HasExtension(path, ".csproj", ".vbproj")
        && !Named("EnableDefaultCompileItems")
            .Concat(Named("EnableDefaultItems"))
            .Any(property => property.Value.Trim().Equals("false", StringComparison.OrdinalIgnoreCase));

    /// <summary>The patterns of its <c>Compile</c> items with this attribute, relative to its folder.</summary>
    public IEnumerable<string> Compile(string attribute) =>
        Values("Compile", attribute)
            .SelectMany(list => list.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
            .Where(pattern => pattern.IndexOfAny(['$', '@']) < 0)
            .Select(Paths.Slashed);

    private static bool? SaysTest(List<XElement> elements) =>
        elements.FindLast(element => element.Name.LocalName == "IsTestProject") is { } property
        && bool.TryParse(property.Value, out var isTest)
            ? isTest
        : elements.Exists(element =>
            element.Attribute("Sdk")?.Value.StartsWith("MSTest.Sdk", StringComparison.OrdinalIgnoreCase) == true
            || (
                element.Name.LocalName == "PackageReference"
                && TestPackages.Contains(
                    element.Attribute("Include")?.Value.Split(".mtp-")[0],
                    StringComparer.OrdinalIgnoreCase
                )
            )
        )
            ? true
        : null;

    private static List<XElement> Read(string file)
    {
        try
        {
            return [.. XmlFile.Parse(SourceFile.Read(file).Content).DescendantsAndSelf()];
        }
        catch (XmlException)
        {
            // It then says nothing, and so leaves nothing out.
            return [];
        }
    }

    private IEnumerable<XElement> Named(string name) => elements.Where(element => element.Name.LocalName == name);

    private IEnumerable<string> Values(string name, string attribute) =>
        Named(name).Attributes(attribute).Select(value => value.Value);
}

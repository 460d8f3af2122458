using System.Text.RegularExpressions;

namespace CoverPrune.Sources;

/// <summary>What a project file says outright, for loaded reports, where nothing is evaluated by MSBuild.</summary>
internal sealed partial class ProjectFile(string path, string text)
{
    private readonly string markup = Comment().Replace(text, "");

    public string Path => path;

    public string Folder => System.IO.Path.GetDirectoryName(path)!;

    public bool IsTest => TestSign().IsMatch(markup);

    public bool IsWeb =>
        markup.Contains("Microsoft.NET.Sdk.Web", StringComparison.Ordinal)
        || markup.Contains("Microsoft.AspNetCore.App", StringComparison.Ordinal);

    public IEnumerable<string> Usings => Using().Matches(markup).Select(match => match.Groups[1].Value);

    [GeneratedRegex("<!--.*?-->", RegexOptions.Singleline)]
    private static partial Regex Comment();

    [GeneratedRegex(
        """<IsTestProject>\s*true|"(Microsoft\.NET\.Test\.Sdk|MSTest|MSTest\.Sdk[^"]*|TUnit|xunit\.v3(\.mtp-\w+)?|NUnit3TestAdapter|xunit\.runner\.visualstudio)"\s*(Version|/?>)""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TestSign();

    [GeneratedRegex("""<Using\s+Include="([\w.]+)"\s*/>""")]
    private static partial Regex Using();
}

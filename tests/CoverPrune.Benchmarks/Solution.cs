using System.Xml.Linq;

namespace CoverPrune.Benchmarks;

/// <summary>Writes and builds a solution of libraries and xunit projects.</summary>
internal sealed class Solution(Bench bench, string name)
{
    private readonly List<string> projects = [];

    public string Folder => bench[name];

    /// <summary>A reference to coverlet's collector, in the version that the tool bundles.</summary>
    public static string Coverlet(string element, bool withVersion)
    {
        var version = XElement
            .Load(Path.Combine(Bench.Repository, "Directory.Packages.props"))
            .Descendants("CoverletVersion")
            .Single()
            .Value;
        return $"""<{element} Include="coverlet.collector" {(withVersion ? $"Version=\"{version}\"" : "")} />""";
    }

    public void Write(string file, string text) => bench.Write($"{name}/{file}", text);

    public void Library(string project, params string[] references) => Project(project, references, "");

    public void Tests(string library, string code)
    {
        Project(
            $"{library}.Tests",
            [library],
            $"""
            <PackageReference Include="Microsoft.NET.Test.Sdk" Version="18.0.1" />
            <PackageReference Include="xunit" Version="2.9.3" />
            <PackageReference Include="xunit.runner.visualstudio" Version="3.1.5" />
            {Coverlet("PackageReference", withVersion: true)}
            """
        );
        Write($"{library}.Tests/Tests.cs", code);
    }

    public void Build(params string[] options)
    {
        Write(
            "All.slnx",
            $"<Solution>{string.Concat(projects.Select(project => $"""<Project Path="{project}/{project}.csproj" />"""))}</Solution>"
        );
        Bench.Execute(Folder, ["dotnet", "build", "-p:RunAnalyzers=false", "-p:NuGetAudit=false", .. options]);
    }

    private void Project(string project, string[] references, string packages)
    {
        projects.Add(project);
        Write(
            $"{project}/{project}.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
            <PropertyGroup><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings></PropertyGroup>
            <ItemGroup>{string.Concat(
                references.Select(other => $"""<ProjectReference Include="../{other}/{other}.csproj" />""")
            )}{packages}</ItemGroup>
            </Project>
            """
        );
    }
}

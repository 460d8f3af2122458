using System.Diagnostics;
using CoverPrune.Cli;
using CoverPrune.Platform;

namespace CoverPrune.EndToEnd;

/// <summary>Projects for the real dotnet to build and test.</summary>
internal sealed class RealSolution : Sandbox
{
    public const string TestSdk = "Microsoft.NET.Test.Sdk/18.0.1";
    public const string Xunit2 = TestSdk + " xunit/2.9.3 xunit.runner.visualstudio/3.1.5";

    /// <summary>The tool that was built with these tests.</summary>
    public static readonly string Tool = typeof(App).Assembly.Location;

    public RealSolution(string properties = "", string name = "café & co")
        : base(name)
    {
        Write(
            "Directory.Build.props",
            $"<Project><PropertyGroup><ImplicitUsings>enable</ImplicitUsings><NuGetAudit>false</NuGetAudit><RunAnalyzers>false</RunAnalyzers>{properties}</PropertyGroup></Project>"
        );
        Runner = RunQuicklyAsync;
    }

    /// <summary>Whether MSBuild may start more processes, each of which costs a small build a third more time.</summary>
    public bool BuildsInParallel { get; init; }

    /// <param name="file">Its folder is the name without the extension.</param>
    /// <param name="references">Project files, and packages as name or name/version, parted by spaces.</param>
    /// <param name="properties">More properties.</param>
    /// <param name="items">More items.</param>
    /// <param name="sdk">The project's SDK.</param>
    public void Project(
        string file,
        string references = "",
        string properties = "",
        string items = "",
        string sdk = "Microsoft.NET.Sdk"
    )
    {
        var lines = references
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(reference =>
                reference.Split('/') switch
                {
                    [var name, var version] => $"""<PackageReference Include="{name}" Version="{version}" />""",
                    _ when reference.EndsWith("proj", StringComparison.Ordinal) =>
                        $"""<ProjectReference Include="../{PathOf(reference)}" />""",
                    _ => $"""<PackageReference Include="{reference}" />""",
                }
            );
        var framework = properties.Contains("<TargetFramework") ? "" : "<TargetFramework>net10.0</TargetFramework>";
        Write(
            PathOf(file),
            $"""<Project Sdk="{sdk}"><PropertyGroup>{framework}{properties}</PropertyGroup><ItemGroup>{string.Concat(lines)}{items}</ItemGroup></Project>"""
        );
    }

    public void Solution(params string[] projects) =>
        Write(
            "All.slnx",
            $"<Solution>{string.Concat(projects.Select(project => $"""<Project Path="{PathOf(project)}" />"""))}</Solution>"
        );

    /// <summary>The sample library, and a test project on xunit with one test that runs the statements.</summary>
    public void CartWithTest(string statements)
    {
        Write("Shop/Cart.cs", Samples.Cart);
        Project("Shop.csproj");
        Write(
            "Tests/Tests.cs",
            $$"""public class Tests { [Xunit.Fact] public void Limits_the_count() { {{statements}} } }"""
        );
        Project("Tests.csproj", $"Shop.csproj {Xunit2}");
    }

    public Process StartTool(params string[] arguments) =>
        Process.Start(
            new ProcessStartInfo("dotnet", [Tool, .. arguments])
            {
                WorkingDirectory = Folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["XDG_CACHE_HOME"] = this["../cache"] },
            }
        )!;

    protected override Task<ProcessResult> RunQuicklyAsync(ProcessCall call, CancellationToken cancellation) =>
        base.RunQuicklyAsync(
            call is { Program: "dotnet", Arguments: ["build" or "pack" or "restore", ..] } && !BuildsInParallel
                ? call with
                {
                    Arguments = [.. call.Arguments, "-m:1"],
                }
                : call,
            cancellation
        );

    private static string PathOf(string project) => $"{Path.GetFileNameWithoutExtension(project)}/{project}";
}

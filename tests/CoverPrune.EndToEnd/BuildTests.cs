using System.IO.Compression;
using static CoverPrune.EndToEnd.RealSolution;

namespace CoverPrune.EndToEnd;

/// <summary>What our targets do within the real MSBuild. One solution has it all, since each build takes long.</summary>
public sealed class BuildTests
{
    [Fact]
    public async Task An_unusual_solution_is_measured_and_what_its_tests_pack_and_publish_holds_no_probes()
    {
        using var solution = new RealSolution("<PathMap>$(MSBuildProjectDirectory)=/src</PathMap>");
        solution.CartWithTest(
            """
            Cart.Limit(1);
            Cart.Limit(10);
            using var build = System.Diagnostics.Process.Start("dotnet", "msbuild ../../../../App -m:1 -t:Pack;Publish -p:PackageOutputPath=../../feed -p:PublishDir=../../site/");
            build.WaitForExit();
            Xunit.Assert.Equal(0, build.ExitCode);
            """
        );
        solution.Write(
            "Tests/Manual.cs",
            """public class Manual(Xunit.Abstractions.ITestOutputHelper output) { [Xunit.Fact] public void Is_filtered_out() { output.WriteLine("printed"); Xunit.Assert.Fail("ran"); } }"""
        );
        solution.Project(
            "Tests.csproj",
            $"App.csproj {Xunit2}",
            "<VSTestTestCaseFilter>\n FullyQualifiedName!~Manual\n</VSTestTestCaseFilter><CollectCoverage>true</CollectCoverage><DoesNotReturnAttribute>DoesNotReturnAttribute</DoesNotReturnAttribute>"
        );
        solution.Write(
            "App/Cart.cs",
            "class Till {\n[System.Diagnostics.CodeAnalysis.DoesNotReturn] static void Stop() => Environment.Exit(1);\nvoid Close() { Stop();\nConsole.Beep(); } }"
        );
        solution.Project(
            "App.csproj",
            "Shop.csproj",
            items: """<None Include="../Shop/bin/Debug/net10.0/Shop.dll" Pack="true" PackagePath="tools" />"""
        );
        solution.Write("Setup/Setup.cs", "It builds on another system only.");
        solution.Project("Setup.csproj");
        solution.Write(
            "dirs.proj",
            """<Project><ItemGroup><ProjectReference Include="*/*.csproj" /></ItemGroup><Target Name="Restore"><MSBuild Projects="@(ProjectReference)" Targets="Restore" /></Target></Project>"""
        );

        (await solution.RunAsync("dirs.proj", "--exclude", "Setup"))
            .Is(0, "Tests: 1 passed.", "warning: Setup/Setup.csproj did not build")
            .Without("changed while", "unpruned");

        Assert.Equal(
            ["App/Cart.cs:2 0", "App/Cart.cs:3 0"],
            solution.Lines().Where(line => line.StartsWith("App", StringComparison.Ordinal))
        );
        Assert.Contains("Shop/Cart.cs:8 1", solution.Lines());
        ZipFile.ExtractToDirectory(solution["../feed/App.1.0.0.nupkg"], solution["../package"]);
        foreach (
            var copy in new[]
            {
                "package/lib/net10.0/App.dll",
                "package/tools/Shop.dll",
                "site/App.dll",
                "site/Shop.dll",
            }
        )
            Assert.Equal(
                File.ReadAllBytes(solution[$"App/bin/Debug/net10.0/{Path.GetFileName(copy)}"]),
                File.ReadAllBytes(solution[$"../{copy}"])
            );

        // A failure reads the same, whether we start the test host or VSTest's console does.
        string[] failing = ["Tests", "--no-build", "-v", "--", "--filter", "Manual"];
        string[] failure = ["Failed: Manual.Is_filtered_out", "  ran", "  printed", "1 failed"];
        (await solution.RunAsync(failing)).Is(1, failure).Without("vstest.console");
        (await solution.RunAsync([.. failing, "--logger", "console"])).Is(1, [.. failure, "vstest.console"]);
    }
}

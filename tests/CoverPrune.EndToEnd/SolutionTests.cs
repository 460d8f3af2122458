using static CoverPrune.EndToEnd.RealSolution;

namespace CoverPrune.EndToEnd;

public class SolutionTests
{
    [Fact]
    public async Task Every_framework_on_either_platform_gives_the_same_totals()
    {
        (string Name, string Packages, string Test, string Properties, string Sdk)[] projects =
        [
            ("Xunit2", $"{Xunit2} coverlet.collector/6.0.4", "[Xunit.Fact]", "", "Microsoft.NET.Sdk"),
            (
                "NUnit4",
                $"{TestSdk} NUnit/4.6.1 NUnit3TestAdapter/6.3.1",
                "[NUnit.Framework.Test]",
                "",
                "Microsoft.NET.Sdk"
            ),
            (
                "MSTest4",
                "Microsoft.NET.Test.Sdk/18.12.0 MSTest.TestFramework/4.5.3 MSTest.TestAdapter/4.5.3",
                "[TestMethod]",
                "",
                "Microsoft.NET.Sdk"
            ),
            ("Xunit3", "xunit.v3/4.0.3", "[Xunit.Fact]", "<OutputType>Exe</OutputType>", "Microsoft.NET.Sdk"),
            (
                "NUnitRunner",
                "NUnit/4.6.1 NUnit3TestAdapter/6.3.1",
                "[NUnit.Framework.Test]",
                "<OutputType>Exe</OutputType><EnableNUnitRunner>true</EnableNUnitRunner>",
                "Microsoft.NET.Sdk"
            ),
            ("MSTestSdk", "", "[TestMethod]", "", "MSTest.Sdk/4.5.3"),
            ("TUnit1", "TUnit/1.87.0", "[Test]", "<OutputType>Exe</OutputType>", "Microsoft.NET.Sdk"),
        ];
        using var solution = new RealSolution { BuildsInParallel = true };
        solution.Project("Shop.csproj");
        foreach (var (name, packages, test, properties, sdk) in projects)
        {
            // Each project alone reaches its own copy of the source, lambda included.
            solution.Write(
                $"Shop/{name}.cs",
                Samples
                    .Cart.Replace("Cart", $"{name}Cart")
                    .Replace("return count;", "return new[] { count }.Sum(each => each);")
            );
            var type = name.StartsWith("MSTest", StringComparison.Ordinal)
                ? "using Microsoft.VisualStudio.TestTools.UnitTesting; [TestClass]"
                : "";
            solution.Write(
                $"{name}/Tests.cs",
                $$"""{{type}} public class Tests { {{test}} public void Limits() => {{name}}Cart.Limit(1); {{test}} public void Idles() { } }"""
            );
            solution.Project($"{name}.csproj", $"Shop.csproj {packages}", properties, sdk: sdk);
        }
        solution.Solution(["Shop.csproj", .. projects.Select(project => $"{project.Name}.csproj")]);
        var expected = projects
            .SelectMany(project => Samples.PrunedCart($"Shop/{project.Name}.cs"))
            .Select(line => line.Replace(":9 1", ":9 1 1/1"))
            .Order();

        (await solution.RunAsync("--incremental")).Is(0, "Tests: 14 passed.").Without("warning");
        Assert.Equal(expected, solution.Lines().Order());

        foreach (var project in projects)
            solution.Edit($"Shop/{project.Name}.cs", "count > 9", "count > 8");
        (await solution.RunAsync("--incremental", "-v"))
            .Is(0, "Tests: 7 passed, 7 reused.", "CoverPruneDescribe --no-restore")
            .Without("warning", "CoverPruneDescribe --verbosity");
        Assert.Equal(expected, solution.Lines().Order());

        solution.Write("global.json", """{ "test": { "runner": "Microsoft.Testing.Platform" } }""");
        (await solution.RunAsync("--no-build")).Is(0, "Tests: 14 passed.").Without("warning");
        Assert.Equal(expected, solution.Lines().Order());
    }

    [Fact]
    public async Task A_CI_build_with_central_versions_and_lock_files_is_measured_and_nothing_is_edited()
    {
        using var solution = new RealSolution(
            "<ContinuousIntegrationBuild>true</ContinuousIntegrationBuild><UseArtifactsOutput>true</UseArtifactsOutput><DebugType>embedded</DebugType><RestorePackagesWithLockFile>true</RestorePackagesWithLockFile><CustomAfterMicrosoftCommonTargets>$(MSBuildThisFileDirectory)own.targets</CustomAfterMicrosoftCommonTargets>"
        );
        solution.Write(
            "own.targets",
            "<Project><PropertyGroup><DefineConstants>$(DefineConstants);OWN</DefineConstants></PropertyGroup></Project>"
        );
        solution.Write(
            "Directory.Packages.props",
            """<Project><PropertyGroup><ManagePackageVersionsCentrally>true</ManagePackageVersionsCentrally></PropertyGroup><ItemGroup><PackageVersion Include="xunit.v3" Version="4.0.3" /></ItemGroup></Project>"""
        );
        solution.Write("Shop/Cart.cs", Samples.Cart + "#if !OWN\n#error The user's hook was replaced.\n#endif");
        solution.Project("Shop.csproj");
        solution.Write(
            "Tests/Tests.cs",
            "public class Small { [Xunit.Fact] public void Limits() => Cart.Limit(1); } public class Wrong { [Xunit.Fact] public void Adds_up() => Xunit.Assert.Fail(\"Two and two\"); }"
        );
        solution.Project("Tests.csproj", "Shop.csproj xunit.v3", "<OutputType>Exe</OutputType>");
        solution.Write("Other/Other.cs", "It does not even compile.");
        solution.Project("Other.csproj");
        solution.Solution("Shop.csproj", "Tests.csproj", "Other.csproj");
        solution.Write(
            "Part.slnf",
            """{ "solution": { "path": "All.slnx", "projects": ["Tests/Tests.csproj", "Shop/Shop.csproj"] } }"""
        );
        await solution.ExecuteAsync("dotnet", "restore", "Part.slnf");
        solution.Write(".git/info/exclude", "artifacts/");
        await solution.PublishAsync();

        (
            await solution.RunAsync(
                "Part.slnf",
                "-c",
                "Release",
                "--",
                "--filter-class",
                "Small",
                "-p:RestoreLockedMode=true"
            )
        )
            .Is(0)
            .Without("warning");

        Assert.Equal(
            ["Shop/Cart.cs:5 1 1/1", "Shop/Cart.cs:7 1 1/2", "Shop/Cart.cs:8 0", "Shop/Cart.cs:9 1"],
            solution.Lines()
        );
        Assert.Equal("", await solution.GitAsync("status", "--porcelain"));
        (await solution.RunAsync("Part.slnf", "-c", "Release", "--no-build")).Is(1, "Wrong.Adds_up", "Two and two");
        (await solution.RunAsync("Part.slnf", "-c", "Release", "--no-build", "--", "--filter-class", "None")).Is(
            3,
            "no test ran"
        );
    }

    [Fact]
    public async Task A_folder_with_several_frameworks_languages_and_coverlet_msbuild_is_measured()
    {
        using var solution = new RealSolution();
        const string Frameworks = "<TargetFrameworks>net10.0;net10.0-windows</TargetFrameworks>";
        solution.Write(
            "Shop/Cart.cs",
            Samples.Cart
                + "public static class Host {\n#if WINDOWS\npublic static int Id() => 1;\n#else\npublic static int Id() => 2;\n#endif\n}\npublic class Skipped { public int One() => 1; }"
        );
        solution.Project("Shop.csproj", properties: Frameworks);
        solution.Write(
            "Basic/Twice.vb",
            "Public Module Numbers\nPublic Function Twice(n As Integer) As Integer\nIf n < 0 Then\nThrow New System.Exception()\nEnd If\nUsing New System.IO.MemoryStream()\nIf n > 0 AndAlso n.ToString() <> \"\" Then n += 1\nEnd Using\nSelect Case n.ToString()\nCase \"1\", \"2\", \"3\", \"4\"\nReturn 1\nCase \"5\", \"6\", \"7\", \"8\"\nReturn 2\nEnd Select\nReturn n * 2\nEnd Function\nEnd Module"
        );
        solution.Project("Basic.vbproj");
        solution.Write(
            "Sharp/Half.fs",
            "module Halves\nlet half n = n / 2\nlet kind () = typedefof<list<int>>\nlet opened (kind: System.Type) = if kind.IsGenericType then kind.GetGenericTypeDefinition() else kind"
        );
        solution.Project("Sharp.fsproj", items: """<Compile Include="Half.fs" />""");
        solution.Write(
            "Tests/Tests.cs",
            "public class Tests { [Xunit.Fact] public void Runs() => Xunit.Assert.True(Cart.Limit(1) + Host.Id() + Basic.Numbers.Twice(1) + Halves.half(2) > 0); }"
        );
        solution.Project(
            "Tests.csproj",
            $"Shop.csproj Basic.vbproj Sharp.fsproj {Xunit2} coverlet.msbuild/6.0.2",
            Frameworks + "<CollectCoverage>true</CollectCoverage><Exclude>[*]Skipped</Exclude>"
        );

        (await solution.RunAsync()).Is(0).Without("warning");

        Assert.Equal(
            [.. Samples.PrunedCart(), "Shop/Cart.cs:14 1", "Shop/Cart.cs:16 1"],
            solution.Lines().Where(line => line.StartsWith("Shop", StringComparison.Ordinal))
        );
        Assert.Contains("Basic/Twice.vb:4 0", solution.Lines());
        Assert.Equal(
            ["Basic/Twice.vb:3 1 1/2", "Basic/Twice.vb:7 1 2/4", "Basic/Twice.vb:9 1 1/3", "Sharp/Half.fs:4 0 0/2"],
            solution.Lines().Where(line => !line.StartsWith("Shop", StringComparison.Ordinal) && line.Count(' ') == 2)
        );
        Assert.Contains("Sharp/Half.fs:2 1", solution.Lines());
    }

    [Fact]
    public async Task Failures_are_shown_by_name_and_message_in_any_language()
    {
        using var solution = new RealSolution();
        solution.CartWithTest(
            "output.WriteLine(\"So it printed\"); Xunit.Assert.True(Cart.Limit(1) == 2, \"One is not two\");"
        );
        solution.Edit("Tests/Tests.cs", "class Tests", "class Tests(Xunit.Abstractions.ITestOutputHelper output)");
        var run = solution.Runner;
        solution.Runner = (call, cancellation) => run(call.With([new("DOTNET_CLI_UI_LANGUAGE", "de")]), cancellation);

        (await solution.RunAsync("Tests")).Is(1, "Tests.Limits_the_count", "One is not two", "So it printed");
        (await solution.RunAsync("Tests", "--no-build", "--", "--filter", "Name=None")).Is(3, "no test ran");

        solution.Write("Shop/Broken.cs", "class {");
        (await solution.RunAsync("Tests")).Is(1, "Broken.cs(1,", "The build failed.");
        Assert.False(File.Exists(solution["coverage.pruned.xml"]));
    }
}

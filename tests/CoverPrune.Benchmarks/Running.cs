using System.Text.RegularExpressions;

namespace CoverPrune.Benchmarks;

/// <summary>Whole runs, against the collector as users run it today.</summary>
internal static partial class Running
{
    private static readonly string[] Collect =
    [
        "dotnet",
        "test",
        "--no-build",
        "--collect:XPlat Code Coverage",
        "--results-directory",
        "results",
    ];

    public static void HotLoops(Bench bench)
    {
        Console.WriteLine("A suite with hot loops");
        const string Properties =
            "<PropertyGroup><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings></PropertyGroup>";
        bench.Write("hot/Lib/Lib.csproj", $"""<Project Sdk="Microsoft.NET.Sdk">{Properties}</Project>""");
        bench.Write(
            "hot/Lib/Words.cs",
            """
            public static class Words
            {
                public static int Count(string text)
                {
                    if (text is null)
                        throw new ArgumentNullException(nameof(text));
                    var (count, inside) = (0, false);
                    foreach (var letter in text)
                    {
                        if (letter == ' ')
                            inside = false;
                        else if (!inside)
                            (count, inside) = (count + 1, true);
                    }
                    return count;
                }
            }
            """
        );
        bench.Write(
            "hot/Tests/Tests.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">{Properties}<ItemGroup><ProjectReference Include="../Lib/Lib.csproj" />
            <PackageReference Include="Microsoft.NET.Test.Sdk" Version="18.0.1" /><PackageReference Include="xunit" Version="2.9.3" />
            <PackageReference Include="xunit.runner.visualstudio" Version="3.1.5" />{CollectorReference(
                "PackageReference",
                withVersion: true
            )}</ItemGroup></Project>
            """
        );
        bench.Write(
            "hot/Tests/Tests.cs",
            string.Concat(
                Enumerable
                    .Range(0, 8)
                    .Select(index =>
                        $$"""
                            public class Tests{{index}} { [Xunit.Fact] public void Counts() {
                                var text = string.Concat(Enumerable.Repeat("some few words ", 10_000));
                                for (var round = 0; round < 60; round++) Xunit.Assert.Equal(30_000, Words.Count(text)); } }
                            """
                    )
            )
        );
        bench.Write(
            "hot/All.slnx",
            """<Solution><Project Path="Lib/Lib.csproj" /><Project Path="Tests/Tests.csproj" /></Solution>"""
        );
        Bench.Execute(bench["hot"], "dotnet", "build");

        var timings = Bench.Compare(
            3,
            Ours(bench, "hot", "--no-build"),
            Peer(bench, "hot", "dotnet test --no-build --collect", Collect)
        );
        Bench.Judge("time", timings[0].Seconds / timings[1].Seconds, 0.8);
    }

    public static void Sample(Bench bench)
    {
        Console.WriteLine("The sample solution");
        var sample = Path.Combine(Bench.Repository, "testdata", "Shop");
        foreach (
            var name in Directory
                .GetFiles(sample, "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(sample, file))
                .Where(name => !BuildOutput().IsMatch(name))
        )
        {
            // The peer needs the collector in each test project.
            var added =
                name == "Directory.Packages.props" ? CollectorReference("PackageVersion", withVersion: true)
                : name.EndsWith("Tests.csproj", StringComparison.Ordinal)
                    ? CollectorReference("PackageReference", withVersion: false)
                : "";
            bench.Write(
                $"sample/{name}",
                File.ReadAllText(Path.Combine(sample, name)).Replace("</ItemGroup>", added + "</ItemGroup>")
            );
        }
        Bench.Execute(bench["sample"], "dotnet", "build");

        string[] merge =
        [
            bench["tools/reportgenerator"],
            "-reports:results/*/coverage.cobertura.xml",
            "-targetdir:results/merged",
            "-reporttypes:Cobertura",
        ];
        var timings = Bench.Compare(
            7,
            Ours(bench, "sample", "--no-build"),
            Peer(bench, "sample", "dotnet test --no-build --collect, ReportGenerator", Collect, merge),
            Ours(bench, "sample"),
            Peer(bench, "sample", "dotnet test --collect, ReportGenerator", [.. Collect.Except(["--no-build"])], merge)
        );
        Bench.Judge("time without a build", timings[0].Seconds / timings[1].Seconds, 1);
        Bench.Judge("time with a build", timings[2].Seconds / timings[3].Seconds, 1);
    }

    public static void StartUp(Bench bench)
    {
        Console.WriteLine("Starting");
        bench.Write(
            "empty/Empty.csproj",
            """<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><TargetFramework>net10.0</TargetFramework><OutputType>Exe</OutputType></PropertyGroup></Project>"""
        );
        bench.Write("empty/Program.cs", "return 0;");
        Bench.Execute(bench["empty"], "dotnet", "build", "--configuration", "Release", "--output", "out");

        var timings = Bench.Compare(
            21,
            new Work("coverprune --help", bench["empty"], [bench.Tool, "--help"]) { Expected = ["Usage:"] },
            new Work("coverprune --version", bench["empty"], [bench.Tool, "--version"]) { Expected = ["."] },
            new Work("an empty program", bench["empty"], [bench["empty/out/Empty"]])
        );
        Bench.Judge("time of --help", timings[0].Seconds / timings[2].Seconds, 3);
        Bench.Judge("time of --version", timings[1].Seconds / timings[2].Seconds, 3);
    }

    private static Work Ours(Bench bench, string folder, params string[] arguments) =>
        new(string.Join(' ', ["coverprune -e", .. arguments]), bench[folder], [bench.Tool, "-e", .. arguments])
        {
            Expected = ["Line coverage: 100%"],
        };

    private static Work Peer(Bench bench, string folder, string name, params string[][] commands) =>
        new(name, bench[folder], commands)
        {
            Prepare = () => Directory.CreateDirectory(bench[$"{folder}/results"]).Delete(recursive: true),
        };

    // The version that the tool bundles.
    private static string CollectorReference(string element, bool withVersion)
    {
        var version = System
            .Xml.Linq.XElement.Load(Path.Combine(Bench.Repository, "Directory.Packages.props"))
            .Descendants("CoverletVersion")
            .Single()
            .Value;
        return $"""<{element} Include="coverlet.collector" {(withVersion ? $"Version=\"{version}\"" : "")} />""";
    }

    [GeneratedRegex(@"[\\/](bin|obj)[\\/]")]
    private static partial Regex BuildOutput();
}

using System.Text.RegularExpressions;

namespace CoverPrune.Benchmarks;

/// <summary>Small work, where starting is most of it.</summary>
internal static partial class Starting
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
                name == "Directory.Packages.props" ? Solution.Coverlet("PackageVersion", withVersion: true)
                : name.EndsWith("Tests.csproj", StringComparison.Ordinal)
                    ? Solution.Coverlet("PackageReference", withVersion: false)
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
        new(name, bench[folder], commands) { Prepare = () => bench.Empty($"{folder}/results") };

    [GeneratedRegex(@"[\\/](bin|obj)[\\/]")]
    private static partial Regex BuildOutput();
}

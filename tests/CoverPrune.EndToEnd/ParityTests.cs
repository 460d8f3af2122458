using CoverPrune.Platform;
using static CoverPrune.EndToEnd.RealSolution;

namespace CoverPrune.EndToEnd;

/// <summary>Runs one solution under <c>dotnet test</c> and under the tool, and compares what the tests saw and left.</summary>
public sealed class ParityTests
{
    // Each test writes down its surroundings.
    private const string Tests = """
        public class Surroundings
        {
            [Xunit.Fact] public void First() => Note("first");
            [Xunit.Fact] public void Second() => Note("second");

            static void Note(string name)
            {
                Cart.Limit(1);
                var seen = Path.Combine(AppContext.BaseDirectory.Split("Tests")[0], "seen");
                Directory.CreateDirectory(seen);
                var values = Variables.Split().Select(Environment.GetEnvironmentVariable);
                File.WriteAllText(Path.Combine(seen, name), $"{Environment.ProcessPath} {string.Join(' ', values)} in {Start}");
            }

            const string Variables = "MODE DOTNET_ROOT_X64 DOTNET_ROOT_ARM64 VSTEST_DOTNET_ROOT_PATH";
            static readonly string Start = Environment.CurrentDirectory;
        }
        """;

    [Fact]
    [Trait("Gate", "Skip")]
    public async Task On_VSTest_we_run_as_dotnet_test_does()
    {
        using var solution = Solution(Xunit2 + " coverlet.collector/10.1.1", "");
        solution.Write(
            "my.runsettings",
            "<RunSettings><RunConfiguration><ResultsDirectory>kept</ResultsDirectory><EnvironmentVariables><MODE>settings</MODE></EnvironmentVariables></RunConfiguration></RunSettings>"
        );

        await CompareAsync(
            solution,
            ["--logger", "trx;LogFileName=a.trx", "-e", "MODE=flag", "--filter", "First", "-f", "net10.0"],
            [
                "-p:VSTestLogger=trx%3BLogFileName=b.trx",
                "-p:VSTestResultsDirectory=out",
                "--",
                "RunConfiguration.EnvironmentVariables.MODE=inline",
            ],
            // Here we start the test host ourselves.
            ["-e", "MODE=flag", "--filter", "Second"],
            ["-s", "my.runsettings", "-l", "trx;LogFileName=c.trx", "-v", "n"],
            [
                "--results-directory",
                "flag",
                "-l:trx;LogFileName=d.trx",
                "--blame-hang-timeout",
                "5m",
                "--filter",
                "Second",
            ]
        );
    }

    [Fact]
    public async Task On_the_testing_platform_we_run_as_dotnet_test_does()
    {
        using var solution = Solution(
            "xunit.v3/4.0.3",
            "<OutputType>Exe</OutputType><UseMicrosoftTestingPlatformRunner>true</UseMicrosoftTestingPlatformRunner>"
        );
        solution.Write("global.json", """{ "test": { "runner": "Microsoft.Testing.Platform" } }""");
        solution.Write(
            "Tests/Properties/launchSettings.json",
            """{ "profiles": { "a": { "commandName": "IISExpress" }, "b": { "commandName": "Project", "commandLineArgs": "--filter-method *First", "environmentVariables": { "MODE": "launch" } } } }"""
        );

        await CompareAsync(
            solution,
            [
                "--output",
                "Detailed",
                "--report-xunit-trx",
                "--report-xunit-trx-filename",
                "a.trx",
                "--results-directory",
                "flag",
            ],
            [
                "--no-launch-profile",
                "-e",
                "MODE=flag",
                "-f",
                "net10.0",
                "--report-xunit-trx",
                "--report-xunit-trx-filename",
                "b.trx",
            ],
            ["--no-launch-profile-arguments", "-p:TestingPlatformCommandLineArguments=--filter-method *Second"],
            ["--no-launch-profile-arguments", "-p:RunArguments=--minimum-expected-tests 3"]
        );
    }

    [Fact]
    public async Task A_skipped_project_is_named_and_an_absent_reference_or_a_file_filter_does_no_harm()
    {
        using var solution = new RealSolution("<ContinuousIntegrationBuild>true</ContinuousIntegrationBuild>");
        solution.CartWithTest("Cart.Limit(1); Cart.Limit(10);");
        solution.Write(
            "Contracts/Mode.cs",
            "public enum Mode : byte { Off, On } public enum Size : long { Huge = 1L << 40 }"
        );
        solution.Project("Contracts.csproj");
        solution.Project(
            "Shop.csproj",
            items: """<ProjectReference Include="../Contracts/Contracts.csproj" Private="false" PrivateAssets="all" />"""
        );
        solution.Write(
            "Shop/IOptional.cs",
            "public interface IOptional { const Size Most = Size.Huge; void Set(Mode? mode = Mode.On); }"
        );
        solution.Write("Shop/Migrations/First.cs", "class First { int Up() => 1; }");
        solution.Write("Billing/Bill.cs", "class Bill { int Sum() => 1; }");
        solution.Project("Billing.csproj");
        solution.Solution("Shop.csproj", "Tests.csproj", "Billing.csproj");
        solution.Edit("All.slnx", "Billing.csproj\" />", "Billing.csproj\"><Build Project=\"false\" /></Project>");
        await solution.PublishAsync();

        (
            await solution.RunAsync(
                "-e",
                "--",
                "--collect",
                "XPlat Code Coverage;ExcludeByFile=" + solution["Shop/Migrations/*.cs"]
            )
        ).Is(
            2,
            "Line coverage: 100% (6/6;",
            "Billing/Billing.csproj: not measured: the solution lists it",
            "Failed with 1 error"
        );
    }

    private static RealSolution Solution(string packages, string properties)
    {
        // With run settings, dotnet test itself fails on an ampersand in the path.
        var solution = new RealSolution(name: "café co");
        solution.Write("Shop/Cart.cs", Samples.Cart);
        solution.Project(
            "Shop.csproj",
            properties: "<TargetFramework>netstandard2.1</TargetFramework><LangVersion>latest</LangVersion>"
        );
        solution.Write("Tests/Tests.cs", Tests);
        solution.Project("Tests.csproj", $"Shop.csproj {packages}", properties);
        solution.Solution("Shop.csproj", "Tests.csproj");
        return solution;
    }

    private static async Task CompareAsync(RealSolution solution, params string[][] cases)
    {
        foreach (var arguments in cases)
        {
            string[] builds = arguments == cases[0] ? [] : ["--no-build"];
            var ours = await solution.RunAsync([.. builds, "--", .. arguments]);
            var ourTraces = TakeTraces(solution);
            var theirs = await solution.StartAsync("dotnet", ["test", "--no-build", .. arguments]);

            Assert.True(
                (theirs.ExitCode == 0) == (ours.ExitCode == 0),
                $"{string.Join(' ', arguments)}\n{theirs.AllText}\n{ours.All}"
            );
            Assert.True(ourTraces.Count > 0, ours.All);
            Assert.Equal(string.Join('\n', TakeTraces(solution)), string.Join('\n', ourTraces));
        }
    }

    private static List<string> TakeTraces(RealSolution solution)
    {
        var files = Paths
            .FilesBelow(solution.Folder)
            .Where(path => Paths.HasExtension(path, ".trx", "first", "second"))
            .Order()
            .ToList();
        var traces = files.ConvertAll(path =>
            Paths.HasExtension(path, ".trx") ? path : $"{path}: {File.ReadAllText(path)}"
        );
        files.ForEach(File.Delete);
        return traces;
    }
}

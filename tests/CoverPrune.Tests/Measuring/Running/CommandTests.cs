using System.Xml.Linq;
using CoverPrune.Logger;
using CoverPrune.Platform;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Running;

/// <summary>Which processes are started, with which arguments.</summary>
public sealed class CommandTests : IDisposable
{
    private readonly QuickSolution solution = CartSolution();
    private string settings = "";

    public CommandTests() =>
        solution.Tests = (call, cancellation) =>
        {
            settings = call.Arguments.FirstOrDefault(argument =>
                argument.EndsWith(".runsettings", StringComparison.Ordinal)
            )
                is { } file
                ? File.ReadAllText(file.Replace("--settings:", ""))
                : "";
            if (call.Arguments[0] == "vstest")
            {
                using var logger = new ResultWriter(XElement.Parse(settings).Descendants("Pipe").Single().Value);
                logger.Session(Protocol.Start);
                logger.Result("1", "Limits", Protocol.Passed);
                logger.Session(Protocol.End);
            }
            return Processes.RunAsync(
                new ProcessCall("dotnet", ["exec", solution.Output("Tests")], call.Folder),
                cancellation
            );
        };

    private ProcessCall Build => solution.Calls.Last(call => call.Arguments[0] == "build");

    private ProcessCall Test => solution.Calls.Last();

    public void Dispose() => solution.Dispose();

    [Fact]
    public async Task Each_argument_reaches_the_step_that_it_is_for()
    {
        OnVsTest();

        (
            await solution.RunAsync(
                "-c",
                "Release",
                "-t",
                "-p:Mode=A;B",
                "-t",
                "-v",
                "--test-arg=q",
                "--",
                "-f",
                "net10.0",
                "-m:1",
                "--no-build",
                "--filter",
                "Name=a b&\"c\"",
                "--results-directory:out",
                "--collect:Other",
                "--coverlet",
                "--blame-hang-timeout",
                "5s",
                "--blame-crash",
                "--diag",
                "log.txt",
                "-e",
                "MODE=a=b",
                "--Parallel",
                "--Tests",
                "/a",
                "--",
                "NUnit.Seed=1"
            )
        ).Is(0);

        Assert.EndsWith(
            "-t:CoverPruneDescribe --no-restore -m:1 --verbosity quiet -tl:off -clp:ErrorsOnly --configuration Release -p:Mode=A;B -m:1",
            Build.ToString()
        );
        Assert.Equal(
            [
                "--testCaseFilter:Name=a b&\"c\"",
                $"--resultsDirectory:{solution["out"]}",
                $"--diag:{solution["log.txt"]}",
                "--collect:Other",
                "--logger:console;verbosity=minimal",
                "--blame:CollectDump;CollectHangDump;TestTimeout=5s",
                "--Parallel",
                "--Tests",
                "/a",
                "--",
                "NUnit.Seed=1",
            ],
            Test.Arguments.Skip(4)
        );
        Assert.Equal(("net10.0", "a=b"), (Build.Environment["CoverPruneFramework"], Test.Environment["MODE"]));
        (await solution.RunAsync("--", "-m:0")).Is(3, "-m needs a number above 0");
        (await solution.RunAsync("--", "--solution", "All.slnx")).Is(3, "Name what to test as a target");
        (await solution.RunAsync("--", "-f", "net8.0")).Is(
            3,
            "No test project targets net8.0. There are Tests (net10.0)."
        );
        (await solution.RunAsync("--", "--settings")).Is(3, "The test argument --settings needs a value");
    }

    [Fact]
    public async Task The_users_run_settings_apply_without_a_second_coverlet()
    {
        solution.Write(
            "Shop/Extra.cs",
            "public class Extra { public int Auto { get; set; } [Obsolete] public int Old() => 1; } public class Skipped { public int One() => 1; }\npublic class Inline { public int One() => 1; }"
        );
        solution.Library("Shop");
        OnVsTest("RunSettings=..\\my.runsettings", "Filter=Category=Unit", "PlatformTarget=x64");
        solution.Write(
            "my.runsettings",
            """
            <RunSettings>
              <RunConfiguration><ResultsDirectory>results</ResultsDirectory><DotNetHostPath>sdk/dotnet</DotNetHostPath><TestAdaptersPaths>adapters</TestAdaptersPaths></RunConfiguration>
              <LoggerRunSettings><Loggers><Logger friendlyName="trx" /></Loggers></LoggerRunSettings>
              <DataCollectionRunSettings><DataCollectors><DataCollector friendlyName="XPlat code coverage"><Configuration>
                <Format>lcov</Format><Exclude>[*]Skipped</Exclude><ExcludeByAttribute>Obsolete</ExcludeByAttribute><SkipAutoProps>true</SkipAutoProps>
              </Configuration></DataCollector></DataCollectors></DataCollectionRunSettings>
            </RunSettings>
            """
        );

        (
            await solution.RunAsync(
                "--",
                "--",
                "DataCollectionRunSettings.DataCollectors.DataCollector.Configuration.Exclude=[*]Inline"
            )
        ).Is(0);

        Assert.Equal(PrunedCart(), solution.Lines());
        Assert.Contains("--platform:x64 --testCaseFilter:Category=Unit", Test.ToString());
        Assert.Empty(XElement.Parse(settings).Descendants("DataCollector"));
        Assert.Equal(
            [solution["results"], solution["sdk/dotnet"], "adapters"],
            XElement.Parse(settings).Element("RunConfiguration")!.Elements().Select(path => path.Value)
        );
        Assert.Equal(2, XElement.Parse(settings).Descendants("Loggers").Single().Elements().Count());
        (await solution.RunAsync("--", "-s", solution.Write("bad.runsettings", "<RunSettings>"))).Is(
            3,
            $"Cannot read {solution["bad.runsettings"]}"
        );
    }

    [Fact]
    public async Task Filters_for_Microsofts_collector_are_said_not_to_apply()
    {
        solution.Write(
            "team.runsettings",
            "<RunSettings><CodeCoverage><Sources><Exclude><Source>.*Old.*</Source></Exclude></Sources></CodeCoverage></RunSettings>"
        );

        (await solution.RunAsync("--", "-s", "team.runsettings", "--coverage-settings=my.config")).Is(
            0,
            "team.runsettings has filters for Microsoft's",
            "my.config has filters"
        );
    }

    [Theory]
    [InlineData(20, true)]
    [InlineData(21, false)]
    public async Task Few_projects_are_read_in_one_process_but_not_built_so(int projects, bool inOne)
    {
        var listed = Enumerable.Range(0, projects).Select(index => $"<Project Path='P{index}.csproj' />");
        solution.Write("All.slnx", $"<Solution>{string.Concat(listed)}</Solution>");

        (await solution.RunAsync("--no-build")).Is(0);
        Assert.Equal(inOne, Build.Arguments.Contains("-m:1"));
        (await solution.RunAsync()).Is(0);
        Assert.DoesNotContain("-m:1", Build.Arguments);
    }

    [Fact]
    public async Task A_project_that_runs_on_both_platforms_follows_global_json()
    {
        Beside("testhost.dll", "MSTest.TestAdapter.dll");
        (await solution.RunAsync()).Is(0);
        Assert.Equal(("vstest", solution["Tests"]), (Test.Arguments[0], Test.Folder));

        solution.Write("global.json", """{ "test": { "runner": "Microsoft.Testing.Platform" } /* new */ }""");
        (
            await solution.RunAsync(
                "--",
                "-s",
                solution.Write("my.runsettings", "<RunSettings />"),
                "--",
                "--seed",
                "1"
            )
        ).Is(0);
        Assert.Equal(
            ["exec", solution.Output("Tests"), "--settings", solution["my.runsettings"], "--seed", "1"],
            Test.Arguments
        );

        OnVsTest();
        (await solution.RunAsync()).Is(0);
        Assert.Equal("vstest", Test.Arguments[0]);
    }

    [Fact]
    public async Task From_SDK_11_on_a_variable_chooses_the_platform_and_a_project_may_have_no_test()
    {
        Beside("testhost.dll", "MSTest.TestAdapter.dll");
        var (version, others) = ("10.0.401\n", solution.Runner);
        solution.Runner = (call, cancellation) =>
            call.Arguments is ["--version"]
                ? Task.FromResult(new ProcessResult(0, version))
                : others(call, cancellation);
        solution.Variables["DOTNET_TEST_RUNNER"] = "microsoft.testing.platform";
        Assert.Equal("vstest", await StartedByAsync());

        version = "11.0.100\n";
        Assert.Equal("exec", await StartedByAsync());

        solution.Write("global.json", ThePlatform);
        solution.Variables["DOTNET_TEST_RUNNER"] = "VSTest";
        Assert.Equal("vstest", await StartedByAsync());

        solution.Variables["DOTNET_TEST_RUNNER"] = "Other";
        solution.Test("Empty", "return 8;", new Compile("Shop") { Facts = ["SdkVersion=11.0.100"] });
        solution.Tests = null;
        Assert.Equal("exec", await StartedByAsync());

        async Task<string> StartedByAsync()
        {
            (await solution.RunAsync()).Is(0);
            return Test.Arguments[0];
        }
    }

    [Theory]
    [InlineData("--seed 1")]
    [InlineData("")]
    public async Task The_projects_arguments_for_the_platform_are_given_once(string inTheRunCommand)
    {
        solution.Write("global.json", ThePlatform);
        solution.Test(
            "Tests",
            "Cart.Limit(1);",
            new Compile("Shop")
            {
                Facts = ["RunCommand=tests", $"RunArguments=--first {inTheRunCommand}", "PlatformArguments=--seed 1"],
            }
        );

        (await solution.RunAsync()).Is(0);

        Assert.Equal("tests --first --seed 1", Test.ToString());
    }

    [Theory]
    [InlineData("Microsoft.NET.Test.Sdk", "xunit.core.dll")]
    [InlineData("xunit.runner.visualstudio", "testhost.dll", "xunit.core.dll")]
    [InlineData("NUnit3TestAdapter", "testhost.dll", "nunit.framework.dll")]
    [InlineData("MSTest.TestAdapter", "testhost.dll", "MSTest.TestFramework.dll")]
    public async Task A_test_project_that_cannot_run_is_told_the_line_to_add(string package, params string[] files)
    {
        solution.Library("Half", new Compile("Shop") { Facts = ["IsTestProject=true"] });
        Array.ForEach(files, file => solution.Write(solution.Output("Half", file), ""));

        (await solution.RunAsync()).Is(3, "Half/Half.csproj", $"<PackageReference Include=\"{package}\"");
        (await solution.RunAsync("--exclude", "Half")).Is(0);
    }

    [Fact]
    public async Task A_project_that_only_looks_like_tests_is_neither_run_nor_measured_and_is_named()
    {
        solution.Write("Support/Fake.cs", "public class Fake { public int One() => 1; }");
        solution.Library("Support", new Compile { Facts = ["IsTestProject=true"] });
        solution.Test("Tests", "Cart.Limit(1);", new Compile("Shop", "Support"));

        (await solution.RunAsync()).Is(
            0,
            "warning: Support/Support.csproj: not measured: it is marked as a test project, and has no test"
        );
        (await solution.RunAsync("--exclude", "Support")).Is(0).Without("warning");

        Assert.Equal(PrunedCart(), solution.Lines());
    }

    [Fact]
    public async Task No_test_project_or_no_build_is_an_error()
    {
        File.Delete(solution.Output("Tests"));
        (await solution.RunAsync("--no-build")).Is(3, "Tests (net10.0) is not built");

        solution.Library("Tests", new Compile("Shop"));
        (await solution.RunAsync("-e")).Is(3, "No test project was found");
    }

    [Fact]
    public async Task Targets_are_solutions_projects_and_folders()
    {
        solution.Write("Part.slnf", """{ "solution": { "path": "All.slnx", "projects": ["Shop\\Shop.csproj"] } }""");
        await IsBuiltAsync("All.slnx");
        await IsBuiltAsync("Part.slnf", "--explain", "Part.slnf");
        await IsBuiltAsync("Tests/Tests.csproj", "Tests");
        (await solution.RunAsync("Missing")).Is(3, "There is no solution, project or folder at");
        (await solution.RunAsync("Shop/Cart.cs")).Is(3, "is not a solution or a project");
        (await solution.RunAsync("Shop/obj")).Is(3, "no project below it");

        solution.Write("Other.sln", "");
        (await solution.RunAsync()).Is(3, "several solutions", "  All.slnx\n  Other.sln");

        (await solution.RunAsync("Shop", "Tests")).Is(0, "Building 2 targets");

        async Task IsBuiltAsync(string target, params string[] arguments)
        {
            (await solution.RunAsync(arguments)).Is(0);
            Assert.Equal(solution[target], Build.Arguments[1]);
        }
    }

    [Fact]
    public async Task A_target_elsewhere_brings_its_own_source_root()
    {
        Directory.CreateDirectory(solution["../elsewhere"]);

        (await solution.RunInAsync("../elsewhere", solution.Folder)).Is(0);

        Assert.Equal(PrunedCart(), solution.Lines("../elsewhere/coverage.pruned.xml"));
    }

    [Theory]
    [InlineData(1, "Cart.cs(3,1): error CS1002", "The build failed.")]
    [InlineData(3, "error MSB4057: \"CoverPruneDescribe\"", "$(CustomAfterDirectoryBuildTargets);")]
    public async Task A_failed_build_shows_its_errors(int exitCode, string output, string message)
    {
        solution.Runner = (_, _) => Task.FromResult(new ProcessResult(1, output));

        (await solution.RunAsync()).Is(exitCode, output, message);
    }

    [Fact]
    public async Task A_missing_dotnet_is_named()
    {
        solution.Runner = (call, cancellation) =>
            Processes.RunAsync(call with { Program = "dotnet-that-is-not-there" }, cancellation);

        (await solution.RunAsync()).Is(3, "Cannot start 'dotnet-that-is-not-there'. Is it installed and on the PATH?");
    }

    [Fact]
    public async Task A_projects_own_coverlet_for_the_platform_keeps_its_filters_and_does_not_run()
    {
        solution.Write(
            "Shop/Extra.cs",
            "public class A { int One() => 1; }\npublic class B { int One() => 1; }\npublic class C { public int Auto { get; set; } }"
        );
        solution.Library("Shop");
        solution.Test(
            "Tests",
            "Cart.Limit(1);",
            new Compile("Shop") { Facts = ["PlatformArguments=--coverlet --coverlet-exclude [Shop]A [Shop]B --seed 1"] }
        );
        Beside("coverlet.MTP.dll");
        solution.Write(
            solution.Output("Tests", "coverlet.mtp.appsettings.json"),
            """{ "Coverlet": { "Exclude": "[*]Cart", "SkipAutoProps": true } }"""
        );

        (await solution.RunAsync()).Is(0);

        Assert.Equal(PrunedCart(), solution.Lines());
        Assert.Equal(["--seed", "1"], Test.Arguments.Skip(2));
    }

    [Fact]
    public async Task Only_the_test_projects_of_a_chosen_framework_run()
    {
        solution.Library("Shop", new Compile { Framework = "old" });
        solution.Test("OldTests", "return 2;", new Compile("Shop") { Framework = "old" });

        (
            await solution.RunAsync(
                "--",
                "-f",
                "net10.0",
                "--max-parallel-test-modules",
                "1",
                "--config-file",
                "my.json"
            )
        ).Is(0, "do not target net10.0: OldTests (old)");

        Assert.Equal(["--config-file", solution["my.json"]], Test.Arguments.Skip(2));
    }

    [Fact]
    public async Task Damaged_launch_settings_get_a_warning()
    {
        solution.Write("global.json", ThePlatform);
        solution.Write("Tests/Tests.run.json", "{");

        (await solution.RunAsync()).Is(0, "warning: The tests run without their launch settings", "Tests.run.json");
    }

    [Fact]
    public async Task MSBuilds_arguments_reach_it_in_any_spelling()
    {
        OnVsTest();

        (
            await solution.RunAsync(
                "Tests/Tests.csproj",
                "--",
                "/p:A=1",
                "/bl",
                "-r",
                "linux-x64",
                "-m",
                "--output",
                "out",
                "--nologo",
                "--blame:true",
                "-e",
                "EMPTY",
                "-l",
                "console;verbosity=detailed"
            )
        ).Is(0);

        Assert.EndsWith("-clp:NoSummary /p:A=1 /bl -r linux-x64 -m --output out", Build.ToString());
        Assert.Equal(["--logger:console;verbosity=detailed", "--blame"], Test.Arguments.Skip(4));
        Assert.Equal("", Test.Environment["EMPTY"]);
    }

    [Fact]
    public async Task On_the_platform_the_project_says_where_its_tests_start_and_what_coverlet_leaves_out()
    {
        solution.Write("global.json", ThePlatform);
        solution.Write(
            "Shop/Extra.cs",
            "public class A { int One() => 1; }\n[Obsolete] public class B { int One() => 1; }\npublic class C { public int Auto { get; set; } }"
        );
        solution.Library("Shop");
        solution.Test(
            "Tests",
            "Cart.Limit(1);",
            new Compile("Shop") { Facts = [$"RunWorkingDirectory={solution["Shop"]}"] }
        );
        solution.Write(
            "Tests/launchSettings.json",
            """{ "profiles": { "a": { "commandName": "Executable", "commandLineArgs": "--other" } } }"""
        );
        Beside("coverlet.MTP.dll");
        solution.Write(
            solution.Output("Tests", "testconfig.json"),
            """{ "platformOptions": { "Coverlet": { "exclude": ["[*]A"] } } }"""
        );

        (await solution.RunAsync("--", "--coverlet-skip-auto-props", "--coverlet-exclude-by-attribute=Obsolete")).Is(0);

        Assert.Equal(PrunedCart(), solution.Lines());
        Assert.Equal((solution["Shop"], 2), (Test.Folder, Test.Arguments.Count));
    }

    [Fact]
    public async Task A_target_with_signs_of_MSBuild_in_its_path_stays_a_path()
    {
        solution.Write("100%;$(a)/Odd.csproj", "<Project />");
        var describe = solution.Runner;
        var traversal = "";
        solution.Runner = (call, cancellation) =>
        {
            traversal += call.Arguments[0] == "build" ? File.ReadAllText(call.Arguments[1]) : "";
            return describe(call, cancellation);
        };

        (await solution.RunAsync("Tests", "100%;$(a)")).Is(0);

        Assert.Contains("100%25%3B%24(a)", traversal);
    }

    private void OnVsTest(params string[] facts)
    {
        solution.Library("Tests", new Compile("Shop") { Facts = ["IsTestProject=true", .. facts] });
        Beside("testhost.dll", "xunit.runner.visualstudio.testadapter.dll");
    }

    private void Beside(params string[] files) =>
        Array.ForEach(files, file => solution.Write(solution.Output("Tests", file), ""));
}

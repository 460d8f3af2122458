using System.CommandLine.Parsing;
using System.Runtime.InteropServices;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>
/// Microsoft.Testing.Platform, on which the test assembly is a program. Where global.json chooses the platform, it is
/// started as <c>dotnet test</c> then starts it: by the project's run command, with its launch settings.
/// </summary>
internal sealed class PlatformRunner : ITestRunner
{
    private const int NoTestRan = 8;

    private readonly TestCommand test;
    private readonly LaunchProfile profile;
    private readonly bool isXunit;
    private readonly string program;
    private readonly List<string> start;
    private readonly List<string> options;

    private PlatformRunner(TestCommand test)
    {
        var (project, given) = (test.Project, test.Arguments);
        (this.test, isXunit) = (test, test.Beside("xunit.v3.core*.dll"));
        profile =
            test.Session.PlatformIsSet && !given.NoLaunchProfile
                ? LaunchProfile.Of(project, test.Session.Log)
                : LaunchProfile.None;
        (program, var own) =
            test.Session.PlatformIsSet && project.Text("RunCommand") is { } command
                ? (command, Split(project.Text("RunArguments")))
            : Paths.HasExtension(project.Output, ".exe") ? (project.Output, [])
            : ("dotnet", ["exec", project.Output]);
        start = test.Coverlet.WithoutOptions(own);
        options = test.Coverlet.WithoutOptions([
            .. Split(project.Text("PlatformArguments")),
            // MSTest and NUnit read run settings on this platform too.
            .. Option("--settings", !isXunit && test.HasAdapter ? test.SettingsFile : null),
            .. Option("--filter", given.Filter),
            .. Option("--results-directory", given.ResultsFolder),
            .. given.Platform,
            .. given.Others,
            .. given.Trailing,
            .. Split(given.NoLaunchArguments ? null : profile.Arguments),
        ]);
        test.Coverlet.WithoutCollector(given.VsTest["VSTestCollect"]);
        if (test.Beside("coverlet.MTP.dll"))
            test.Coverlet.ReadFilesOf(project);
    }

    /// <summary>Null unless <c>dotnet test</c> would run it this way, or could not run it at all.</summary>
    public static ITestRunner? For(TestCommand test) =>
        test.Project.IsPlatformApplication
        && (
            test.Session.PlatformIsSet
            || test.Project.Is("TestingPlatformDotnetTestSupport")
            || !test.HasTestSdk
            || !test.HasAdapter
        )
            ? new PlatformRunner(test)
            : null;

    public ProcessCall Call(bool needsATest)
    {
        var (project, session) = (test.Project, test.Session);
        string[] arguments = [.. options, .. Option("--minimum-expected-tests", needsATest ? "1" : null)];
        var folder = session.PlatformIsSet
            ? project.Text("RunWorkingDirectory") ?? session.Options.Folder
            : project.OutputFolder;
        // Started directly, xunit.v3 has a command line of its own, which does not know the platform's options.
        var call =
            isXunit
            && (arguments.Length > 0 || session.PlatformIsSet)
            && !project.Is("UseMicrosoftTestingPlatformRunner")
                ? new ProcessCall(
                    "dotnet",
                    [
                        "test",
                        "--test-modules",
                        Path.GetFileName(project.Output),
                        "--root-directory",
                        project.OutputFolder,
                        .. start.SkipWhile(argument => !argument.StartsWith('-')),
                        .. arguments,
                    ],
                    test.WithThePlatformSet(folder)
                )
                : new ProcessCall(program, [.. start, .. arguments], folder);
        return call.With(session.PlatformIsSet ? [.. SdkVariables(), .. profile.Variables] : []);
    }

    /// <summary>A filter may well leave one project without tests.</summary>
    public TestVerdict Judge(ProcessResult result) =>
        result.ExitCode switch
        {
            0 => TestVerdict.Passed,
            NoTestRan => start.Concat(options).Any(IsFilter) ? TestVerdict.Passed : TestVerdict.Empty,
            _ => TestVerdict.Failed,
        };

    private static bool IsFilter(string argument) =>
        argument.StartsWith("--", StringComparison.Ordinal)
        && argument.Contains("filter", StringComparison.OrdinalIgnoreCase);

    private static string[] Split(string? arguments) => [.. CommandLineParser.SplitCommandLine(arguments ?? "")];

    private static string[] Option(string name, string? value) => value is null ? [] : [name, value];

    private IEnumerable<KeyValuePair<string, string>> SdkVariables()
    {
        yield return new("DOTNET_CLI_TEST_COMMAND_WORKING_DIRECTORY", test.Session.Options.Folder);
        // By which the project's own executable finds a .NET that is not installed in the usual place.
        var root = $"DOTNET_ROOT_{RuntimeInformation.ProcessArchitecture}".ToUpperInvariant();
        if ((Environment.GetEnvironmentVariable(root) ?? test.Project.Text("NetCoreRoot")) is { } folder)
            yield return new(root, folder);
    }
}

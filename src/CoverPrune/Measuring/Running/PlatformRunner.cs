using System.CommandLine.Parsing;
using System.Runtime.InteropServices;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>
/// Microsoft.Testing.Platform, on which the test assembly is a program. Where global.json chooses the platform, it is
/// started as <c>dotnet test</c> then starts it: by the project's run command, with its launch settings.
/// </summary>
internal sealed class PlatformRunner : TestRunner
{
    private const int NoTestRan = 8;

    private readonly LaunchProfile profile;
    private readonly bool isXunit;
    private readonly string program;
    private readonly List<string> start;

    private PlatformRunner(TestAssembly assembly)
        : base(assembly)
    {
        var session = assembly.Session;
        isXunit = assembly.Beside("xunit.v3.core*.dll");
        profile =
            session.PlatformIsSet && !session.Arguments.NoLaunchProfile
                ? LaunchProfile.Of(Project, session.Log)
                : LaunchProfile.None;
        (program, var own) =
            session.PlatformIsSet && Project.Text("RunCommand") is { } command
                ? (command, Split(Project.Text("RunArguments")))
            : Paths.HasExtension(Project.Output, ".exe") ? (Project.Output, [])
            : ("dotnet", ["exec", Project.Output]);
        (start, var atStart) = OwnCoverlet.TakeFromArguments(own);
        List<string> given =
        [
            .. atStart,
            .. OptionsFor(new TestSelection(Filter: null)).Coverlet,
            .. OwnCoverlet.TakeFromCollectors(session.Arguments.VsTest["VSTestCollect"]).Options,
        ];
        CoverletOptions =
        [
            .. given,
            .. assembly.Beside("coverlet.MTP.dll") ? OwnCoverlet.InFilesOf(Project, given) : [],
        ];
    }

    protected override IEnumerable<string> CoverletOptions { get; }

    /// <summary>Null unless <c>dotnet test</c> would run it this way, or could not run it at all.</summary>
    public static TestRunner? Take(TestAssembly assembly) =>
        assembly.Project.IsPlatformApplication
        && (
            assembly.Session.PlatformIsSet
            || assembly.Project.Is("TestingPlatformDotnetTestSupport")
            || !assembly.HasTestSdk
            || !assembly.HasAdapter
        )
            ? new PlatformRunner(assembly)
            : null;

    protected override ProcessCall CallFor(TestSelection tests)
    {
        var (project, session) = (Project, Assembly.Session);
        string[] arguments =
        [
            .. OptionsFor(tests).Runner,
            .. Option("--minimum-expected-tests", tests.NeedsATest ? "1" : null),
        ];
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
                    Assembly.WithThePlatformSet(folder)
                )
                : new ProcessCall(program, [.. start, .. arguments], folder);
        return call.With(session.PlatformIsSet ? [.. SdkVariables(), .. profile.Variables] : []);
    }

    /// <summary>A filter may well leave one project without tests.</summary>
    protected override TestVerdict VerdictOn(int exitCode, TestSelection tests) =>
        exitCode switch
        {
            0 => TestVerdict.Passed,
            NoTestRan => !tests.NeedsATest && start.Concat(OptionsFor(tests).Runner).Any(IsFilter)
                ? TestVerdict.Passed
                : TestVerdict.Empty,
            _ => TestVerdict.Failed,
        };

    private static bool IsFilter(string argument) =>
        argument.StartsWith("--", StringComparison.Ordinal)
        && argument.Contains("filter", StringComparison.OrdinalIgnoreCase);

    private static string[] Split(string? arguments) => [.. CommandLineParser.SplitCommandLine(arguments ?? "")];

    private static string[] Option(string name, string? value) => value is null ? [] : [name, value];

    private (List<string> Runner, List<string> Coverlet) OptionsFor(TestSelection tests)
    {
        var given = Assembly.Arguments;
        return OwnCoverlet.TakeFromArguments([
            .. Split(Project.Text("PlatformArguments")),
            // MSTest and NUnit read run settings on this platform too.
            .. Option("--settings", !isXunit && Assembly.HasAdapter ? Assembly.SettingsFile : null),
            .. Option("--filter", tests.Filter),
            .. Option("--results-directory", given.ResultsFolder),
            .. given.Platform,
            .. given.Others,
            .. given.Trailing,
            .. Split(given.NoLaunchArguments ? null : profile.Arguments),
        ]);
    }

    private IEnumerable<KeyValuePair<string, string>> SdkVariables()
    {
        yield return new("DOTNET_CLI_TEST_COMMAND_WORKING_DIRECTORY", Assembly.Session.Options.Folder);
        // By which the project's own executable finds a .NET that is not installed in the usual place.
        var root = $"DOTNET_ROOT_{RuntimeInformation.ProcessArchitecture}".ToUpperInvariant();
        if ((Environment.GetEnvironmentVariable(root) ?? Project.Text("NetCoreRoot")) is { } folder)
            yield return new(root, folder);
    }
}

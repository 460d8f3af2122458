using System.CommandLine.Parsing;
using System.Reflection;
using System.Runtime.InteropServices;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>
/// Microsoft.Testing.Platform, on which the test assembly is a program. Where <c>dotnet test</c> serves the platform, it is
/// started as that starts it: by the project's run command, with its launch settings.
/// </summary>
internal sealed class PlatformRunner : TestRunner
{
    private const string IgnoredCodes = "TESTINGPLATFORM_EXITCODE_IGNORE";

    private static readonly Version FirstThatReports = new(1, 4);

    private readonly LaunchProfile profile;
    private readonly bool isXunit;
    private readonly string program;
    private readonly List<string> start;
    private readonly string[] projectArguments;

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
        // The platform's own targets add these to the run command.
        projectArguments =
            Split(Project.Text("PlatformArguments")) is var listed && own.AsSpan().IndexOf(listed) < 0 ? listed : [];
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

    public override IEnumerable<string> UnappliedSettings =>
        base.UnappliedSettings.Concat(ValuesOf("--coverage-settings"));

    // TUnit's source generator lists the tests.
    public override bool FiltersByName => Assembly.Beside("TUnit.Engine.dll");

    protected override IEnumerable<string> CoverletOptions { get; }

    protected override bool Retries => ValuesOf("--retry-failed-tests").Any();

    protected override bool Reports =>
        Path.Combine(Project.OutputFolder, "Microsoft.Testing.Platform.dll") is var platform
        && File.Exists(platform)
        && AssemblyName.GetAssemblyName(platform).Version >= FirstThatReports;

    // 2 is the exit code for failed tests.
    protected override bool IgnoresFailures =>
        ValuesOf("--ignore-exit-code")
            .Append(
                Assembly.Arguments.Variables.GetValueOrDefault(IgnoredCodes)
                    ?? profile.Variables.GetValueOrDefault(IgnoredCodes)
                    ?? Environment.GetEnvironmentVariable(IgnoredCodes)
            )
            .Any(codes => $"{codes}".Split(';', StringSplitOptions.TrimEntries).Contains("2"));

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

    // It takes one filter only, and Windows a command line of 32,000 characters.
    public override bool CanRun(IReadOnlyList<string> names) =>
        !FiltersByName
        || (
            names.Count > 0
            && names.Sum(name => name.Length + 3) < 16_000
            && !ArgumentsFor(new TestSelection(Assembly.Arguments.Filter)).Any(IsFilter)
        );

    // With --server, xunit.v3 too takes the platform's options, and not those of its own command line.
    protected override ProcessCall CallFor(TestSelection tests, string pipe)
    {
        var session = Assembly.Session;
        var call = new ProcessCall(
            program,
            [
                .. ArgumentsFor(tests),
                .. Option(
                    "--treenode-filter",
                    FiltersByName && tests.Names is { } names
                        ? $"/*/*/*/{string.Join('|', names.Select(name => $"({name})"))}"
                        : null
                ),
                .. Reports ? ["--server", "dotnettestcli", "--dotnet-test-pipe", pipe] : Array.Empty<string>(),
            ],
            session.PlatformIsSet ? Project.Text("RunWorkingDirectory") ?? session.Options.Folder : Project.OutputFolder
        );
        return call.With(session.PlatformIsSet ? [.. SdkVariables(), .. profile.Variables] : []);
    }

    /// <summary>A filter may well leave one project without tests, and SDK 11 only asks that some project has one.</summary>
    protected override TestVerdict VerdictOn(int exitCode, TestSelection tests) =>
        exitCode != NoTestRan ? TestVerdict.Failed
        : tests.Names is not null
        || ArgumentsFor(tests).Any(IsFilter)
        || (Assembly.Session.PlatformIsSet && RunnerChoice.IsAtLeast11(Project.Text("SdkVersion")))
            ? TestVerdict.Passed
        : TestVerdict.Empty;

    private static bool IsFilter(string argument) =>
        argument.StartsWith("--", StringComparison.Ordinal)
        && argument.Contains("filter", StringComparison.OrdinalIgnoreCase);

    private static string[] Split(string? arguments) => [.. CommandLineParser.SplitCommandLine(arguments ?? "")];

    private static string[] Option(string name, string? value) => value is null ? [] : [name, value];

    private IEnumerable<string> ValuesOf(string option) =>
        ArgumentsFor(new TestSelection(Filter: null))
            .SelectMany(argument =>
                argument.StartsWith(option, StringComparison.Ordinal) ? argument.Split([':', '='], 2) : [argument]
            )
            .SkipWhile(argument => argument != option)
            .Skip(1)
            .Take(1);

    private IEnumerable<string> ArgumentsFor(TestSelection tests) => start.Concat(OptionsFor(tests).Runner);

    private (List<string> Runner, List<string> Coverlet) OptionsFor(TestSelection tests)
    {
        var given = Assembly.Arguments;
        return OwnCoverlet.TakeFromArguments([
            .. projectArguments,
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

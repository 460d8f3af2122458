using System.Runtime.InteropServices;
using CoverPrune.Measuring.Projects;
using CoverPrune.Measuring.Running.Hosting;
using CoverPrune.Measuring.Running.Results;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>
/// VSTest. Its console gets the arguments and the folder that the SDK's VSTest target gives it. Where the console has
/// nothing to do but start the <see cref="TestHost"/>, it is left out.
/// </summary>
internal sealed class VsTestRunner : TestRunner
{
    private readonly List<string> collectors;
    private readonly List<string> others;
    private readonly List<string> settings;

    private VsTestRunner(TestAssembly assembly)
        : base(assembly)
    {
        (collectors, var ofCollector) = OwnCoverlet.TakeFromCollectors(Values("VSTestCollect"));
        (others, var amongOthers) = OwnCoverlet.TakeFromArguments(assembly.Arguments.Others);
        (settings, var inSettings) = OwnCoverlet.TakeFromArguments(
            assembly.Arguments.Trailing is [_, ..] given ? given : Values("VSTestCLIRunSettings")
        );
        CoverletOptions = [.. ofCollector, .. amongOthers, .. inSettings];
    }

    public override string? MissingLine =>
        Project.IsPlatformApplication ? null
        : !Assembly.HasTestSdk ? """<PackageReference Include="Microsoft.NET.Test.Sdk" Version="18.0.1" />"""
        : Assembly.HasAdapter ? null
        : Assembly.Beside("nunit.framework.dll")
            ? """<PackageReference Include="NUnit3TestAdapter" Version="6.3.1" />"""
        : Assembly.Beside("xunit*.dll") ? """<PackageReference Include="xunit.runner.visualstudio" Version="3.1.5" />"""
        : Assembly.Beside("*TestFramework.dll")
            ? """<PackageReference Include="MSTest.TestAdapter" Version="4.5.3" />"""
        : null;

    protected override IEnumerable<string> CoverletOptions { get; }

    private static Architecture? Windows => OperatingSystem.IsWindows() ? RuntimeInformation.OSArchitecture : null;

    private string? ResultsFolder => Assembly.Arguments.ResultsFolder ?? Project.Text("VSTestResultsDirectory");

    private IEnumerable<KeyValuePair<string, string>> SdkVariables =>
        [
            new("DOTNET_HOST_PATH", Project.Text("Dotnet")!),
            new("VSTEST_DOTNET_ROOT_PATH", Path.GetDirectoryName(Project.Text("Dotnet"))!),
            new("VSTEST_DOTNET_ROOT_ARCHITECTURE", Project.Text("Architecture")!),
        ];

    // Coverlet's package adds its folder to the adapters' in every project that references it.
    private bool HasOptionsForTheConsole =>
        collectors.Concat(others).Concat(settings).Concat(Blame()).Any()
        || Values("VSTestLogger").Concat(Values("VSTestVerbosity")).Concat(Values("VSTestDiag")).Any()
        || Values("VSTestTestAdapterPath").Any(folder => !File.Exists(Path.Combine(folder, "coverlet.collector.dll")))
        || ResultsFolder is not null;

    /// <summary>It takes any assembly, and so comes last.</summary>
    public static TestRunner Take(TestAssembly assembly) => new VsTestRunner(assembly);

    protected override async Task<ProcessResult> RunAsync(
        TestSelection tests,
        ResultLedger ledger,
        RunProcess start,
        CancellationToken cancellation
    ) =>
        Project.Text("Dotnet") is { } dotnet
        && !HasOptionsForTheConsole
        && HostRequest.For(Assembly, FilterOf(tests)) is { } request
        && HostCommand.For(Project, dotnet, Environment.GetEnvironmentVariable, Windows) is { } host
        && await new TestHost(request, ledger).RunAsync(host.With(SdkVariables), start, cancellation) is { } result
            ? result
            : await base.RunAsync(tests, ledger, start, cancellation);

    protected override ProcessCall CallFor(TestSelection tests, string pipe)
    {
        var project = Project;
        var collects = collectors.Count > 0 || Assembly.SettingsFile is not null;
        string[] arguments =
        [
            project.Output,
            "--nologo",
            $"--settings:{Assembly.WriteSettings(pipe)}",
            .. Option("framework", Values("TargetFrameworkMoniker")),
            .. Option("platform", Values("PlatformTarget").Where(platform => platform != "AnyCPU")),
            .. Option("testCaseFilter", [FilterOf(tests)]),
            .. Option("resultsDirectory", [ResultsFolder]),
            .. Option(
                "testAdapterPath",
                Values("VSTestTestAdapterPath").Concat(collects ? Values("TraceDataCollectorDirectoryPath") : [])
            ),
            .. Option("diag", Values("VSTestDiag")),
            .. Option("collect", collectors),
            .. Option("logger", Loggers()),
            .. Blame(),
            .. others,
            .. settings.Count > 0 ? settings.Prepend("--") : [],
        ];
        return Start(project, arguments);
    }

    // "dotnet vstest" only starts the console, and takes a process of its own for that.
    private ProcessCall Start(Project project, string[] arguments)
    {
        if (project.Text("VSTestConsolePath") is not { } console)
            return new ProcessCall("dotnet", ["vstest", .. arguments], project.Folder);
        var dotnet = project.Text("Dotnet")!;
        string[] runtime = ConsoleRuntime.SettingsFor(console) is { } own
            ? ["--runtimeconfig", Assembly.Write(".runtimeconfig.json", own)]
            : [];
        return new ProcessCall(dotnet, ["exec", .. runtime, console, .. arguments], project.Folder).With(SdkVariables);
    }

    private string? FilterOf(TestSelection tests) => tests.Filter ?? Project.Text("Filter");

    private static IEnumerable<string> Option(string name, IEnumerable<string?> values) =>
        values.OfType<string>().Select(value => $"--{name}:{value}");

    private IEnumerable<string> Values(string property) =>
        Assembly.Arguments.VsTest.Contains(property) ? Assembly.Arguments.VsTest[property] : Project.Texts(property);

    private bool Is(string property) => Values(property).Contains("true", StringComparer.OrdinalIgnoreCase);

    // A crash is shown from this output, so it is never quiet.
    private IEnumerable<string> Loggers() =>
        Values("VSTestLogger").Any(logger => logger.StartsWith("console", StringComparison.OrdinalIgnoreCase))
            ? Values("VSTestLogger")
            : Values("VSTestLogger")
                .Append(
                    $"console;verbosity={(Values("VSTestVerbosity").FirstOrDefault() is ['n' or 'd' or 'N' or 'D', ..] ? "normal" : "minimal")}"
                );

    // An option of a kind of dump turns that kind on.
    private IEnumerable<string> Blame()
    {
        string[] parts =
        [
            .. Dump("VSTestBlameCrash", "CollectDump", ("CollectAlways", "CollectAlways"), ("DumpType", "DumpType")),
            .. Dump("VSTestBlameHang", "CollectHangDump", ("DumpType", "HangDumpType"), ("Timeout", "TestTimeout")),
        ];
        return parts.Length > 0 ? [$"--blame:{string.Join(';', parts)}"]
            : Is("VSTestBlame") ? ["--blame"]
            : [];
    }

    private IEnumerable<string> Dump(string property, string name, params (string Ending, string Name)[] options) =>
        Is(property) || options.Any(option => Assembly.Arguments.VsTest.Contains(property + option.Ending))
            ? options
                .SelectMany(option => Values(property + option.Ending), (option, value) => $"{option.Name}={value}")
                .Prepend(name)
            : [];
}

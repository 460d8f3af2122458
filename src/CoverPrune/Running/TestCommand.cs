using System.CommandLine.Parsing;
using System.Text.Json;
using CoverPrune.Instrumenting;
using CoverPrune.Platform;
using CoverPrune.Projects;

namespace CoverPrune.Running;

/// <summary>The process that runs one built test assembly, on the platform that <c>dotnet test</c> would choose for it.</summary>
internal sealed class TestCommand
{
    private const string Platform = "Microsoft.Testing.Platform";
    private const int NoTestRan = 8;

    private readonly string name = Path.GetRandomFileName();
    private readonly Project project;
    private readonly TestSession session;
    private readonly bool platformIsSet;
    private readonly string? settingsFile;
    private readonly RunSettings runSettings;

    public TestCommand(Project project, TestSession session)
    {
        (this.project, this.session) = (project, session);
        platformIsSet = ChoosesThePlatform(Paths.FindUpward(session.Options.Folder, "global.json"));
        settingsFile = session.Arguments.Settings
            ?? (project.Text("RunSettings") is { } path ? Path.GetFullPath(Paths.Slashed(path), project.Folder) : null);
        runSettings = new RunSettings(settingsFile);
        Filters = CoverletFilters.Parse([
            .. project.CoverletOptions,
            .. runSettings.CoverletOptions,
            .. session.Arguments.Coverlet,
        ]);
    }

    public Project Project => project;

    public CoverletFilters Filters { get; }

    /// <summary>The line that the project needs before anything can run its tests, if it lacks one.</summary>
    public string? MissingLine =>
        project.IsPlatformApplication ? null
        : !HasTestSdk ? """<PackageReference Include="Microsoft.NET.Test.Sdk" Version="18.0.1" />"""
        : HasAdapter ? null
        : Beside("nunit.framework.dll") ? """<PackageReference Include="NUnit3TestAdapter" Version="6.3.1" />"""
        : Beside("xunit*.dll") ? """<PackageReference Include="xunit.runner.visualstudio" Version="3.1.5" />"""
        : Beside("*TestFramework.dll") ? """<PackageReference Include="MSTest.TestAdapter" Version="4.5.3" />"""
        : null;

    private bool HasTestSdk =>
        Beside("testhost.dll")
        || project.Has("Microsoft.NET.Test.Sdk")
        || (HasAdapter && project.Framework.StartsWith("net4", StringComparison.Ordinal));

    private bool HasAdapter => Beside("*TestAdapter.dll");

    private bool UsesThePlatform =>
        project.IsPlatformApplication
        && (platformIsSet || project.Is("TestingPlatformDotnetTestSupport") || !HasTestSdk || !HasAdapter);

    public ProcessCall Call() => UsesThePlatform ? ForThePlatform([]) : ForVsTest([]);

    /// <summary>A call that fails if it runs no test. No runner tells that otherwise, but in the user's language.</summary>
    public ProcessCall CallThatNeedsATest() =>
        UsesThePlatform
            ? ForThePlatform(["--minimum-expected-tests", "1"])
            : ForVsTest(["RunConfiguration.TreatNoTestsAsError=true"]);

    /// <summary>A filter may well leave one project without tests.</summary>
    public bool Passed(ProcessResult result) =>
        result.ExitCode == 0 || (UsesThePlatform && result.ExitCode == NoTestRan);

    private ProcessCall ForVsTest(string[] settings)
    {
        var runner = session.Arguments.Runner;
        string[] trailing = [.. session.Arguments.Trailing, .. settings];
        var hasFilter = runner.Exists(argument => argument.StartsWith("--filter", StringComparison.Ordinal));
        string[] arguments =
        [
            "test",
            project.Output,
            "--nologo",
            "--settings",
            session.Scratch.Write($"{name}.runsettings", runSettings.ToString()),
            .. !hasFilter && project.Text("Filter") is { } filter ? ["--filter", filter] : Array.Empty<string>(),
            .. runner,
            .. trailing.Length > 0 ? trailing.Prepend("--") : [],
        ];
        return new ProcessCall("dotnet", arguments, FolderFor(platform: false));
    }

    private ProcessCall ForThePlatform(string[] options)
    {
        var isXunit = Beside("xunit.v3.core*.dll");
        string[] arguments =
        [
            .. CommandLineParser.SplitCommandLine(project.Text("PlatformArguments") ?? ""),
            // MSTest and NUnit read run settings on this platform too.
            .. settingsFile is not null && !isXunit && HasAdapter
                ? ["--settings", settingsFile]
                : Array.Empty<string>(),
            .. session.Arguments.Runner,
            .. session.Arguments.Trailing,
            .. options,
        ];
        // Started directly, xunit.v3 has a command line of its own, which does not know the platform's options.
        if (isXunit && arguments.Length > 0 && !project.Is("UseMicrosoftTestingPlatformRunner"))
            return new ProcessCall(
                "dotnet",
                [
                    "test",
                    "--test-modules",
                    Path.GetFileName(project.Output),
                    "--root-directory",
                    project.OutputFolder,
                    .. arguments,
                ],
                FolderFor(platform: true)
            );
        return Paths.HasExtension(project.Output, ".exe")
            ? new ProcessCall(project.Output, arguments, project.OutputFolder)
            : new ProcessCall("dotnet", ["exec", project.Output, .. arguments], project.OutputFolder);
    }

    // dotnet test serves one platform only: that of the global.json above the folder it starts in.
    private string FolderFor(bool platform) =>
        platform == platformIsSet
            ? session.Options.Folder
            : Path.GetDirectoryName(
                session.Scratch.Write(
                    $"{name}/global.json",
                    $$"""{ "test": { "runner": "{{(platform ? Platform : "VSTest")}}" } }"""
                )
            )!;

    private bool Beside(string pattern) =>
        Directory
            .EnumerateFiles(
                project.OutputFolder,
                pattern,
                new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }
            )
            .Any();

    // The SDK has just read this file, so it is valid.
    private static bool ChoosesThePlatform(string? globalJson)
    {
        if (globalJson is null)
            return false;
        using var json = JsonDocument.Parse(
            TextEncoding.Decode(File.ReadAllBytes(globalJson)),
            new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true }
        );
        return json.RootElement.TryGetProperty("test", out var test)
            && test.TryGetProperty("runner", out var runner)
            && Platform.Equals(runner.ToString(), StringComparison.OrdinalIgnoreCase);
    }
}

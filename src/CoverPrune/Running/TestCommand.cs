using System.Text.Json;
using CoverPrune.Instrumenting;
using CoverPrune.Platform;
using CoverPrune.Projects;

namespace CoverPrune.Running;

/// <summary>One built test assembly, with all that a runner needs to know of it.</summary>
internal sealed class TestCommand
{
    private const string Platform = "Microsoft.Testing.Platform";

    /// <summary>The first that suits a test assembly runs it.</summary>
    private static readonly ITestRunner[] Runners = [new PlatformRunner(), new VsTestRunner()];

    private readonly string name = Path.GetRandomFileName();
    private readonly Project project;
    private readonly TestSession session;
    private readonly RunSettings runSettings;

    public TestCommand(Project project, TestSession session)
    {
        (this.project, this.session) = (project, session);
        PlatformIsSet = ChoosesThePlatform(Paths.FindUpward(session.Options.Folder, "global.json"));
        SettingsFile = session.Arguments.Settings
            ?? (project.Text("RunSettings") is { } path ? Path.GetFullPath(Paths.Slashed(path), project.Folder) : null);
        runSettings = new RunSettings(SettingsFile);
        Filters = CoverletFilters.Parse([
            .. project.CoverletOptions,
            .. runSettings.CoverletOptions,
            .. session.Arguments.Coverlet,
        ]);
    }

    public Project Project => project;

    public TestArguments Arguments => session.Arguments;

    /// <summary>Whether global.json chooses the testing platform.</summary>
    public bool PlatformIsSet { get; }

    public string? SettingsFile { get; }

    public CoverletFilters Filters { get; }

    /// <summary>The line that the project needs before anything can run its tests, if it lacks one.</summary>
    public string? MissingLine =>
        project.IsPlatformApplication || Runner is not VsTestRunner ? null
        : !HasTestSdk ? """<PackageReference Include="Microsoft.NET.Test.Sdk" Version="18.0.1" />"""
        : HasAdapter ? null
        : Beside("nunit.framework.dll") ? """<PackageReference Include="NUnit3TestAdapter" Version="6.3.1" />"""
        : Beside("xunit*.dll") ? """<PackageReference Include="xunit.runner.visualstudio" Version="3.1.5" />"""
        : Beside("*TestFramework.dll") ? """<PackageReference Include="MSTest.TestAdapter" Version="4.5.3" />"""
        : null;

    public bool HasTestSdk =>
        Beside("testhost.dll")
        || project.Has("Microsoft.NET.Test.Sdk")
        || (HasAdapter && project.Framework.StartsWith("net4", StringComparison.Ordinal));

    public bool HasAdapter => Beside("*TestAdapter.dll");

    private ITestRunner Runner => field ??= Runners.First(runner => runner.Suits(this));

    public ProcessCall Call() => Runner.Call(this, needsATest: false);

    public ProcessCall CallThatNeedsATest() => Runner.Call(this, needsATest: true);

    public bool Passed(ProcessResult result) => Runner.Passed(result);

    /// <summary>Writes the user's run settings without their coverlet, and gives the path.</summary>
    public string WriteSettings() => session.Scratch.Write($"{name}.runsettings", runSettings.ToString());

    // dotnet test serves one platform only: that of the global.json above the folder it starts in.
    public string FolderFor(bool platform) =>
        platform == PlatformIsSet
            ? session.Options.Folder
            : Path.GetDirectoryName(
                session.Scratch.Write(
                    $"{name}/global.json",
                    $$"""{ "test": { "runner": "{{(platform ? Platform : "VSTest")}}" } }"""
                )
            )!;

    public bool Beside(string pattern) =>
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

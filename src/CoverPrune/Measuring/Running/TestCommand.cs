using CoverPrune.Measuring.Instrumenting;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>One built test assembly, with all that a runner needs to know of it.</summary>
internal sealed class TestCommand
{
    /// <summary>The first that takes a test assembly runs it.</summary>
    private static readonly Func<TestCommand, ITestRunner?>[] Runners =
    [
        PlatformRunner.For,
        test => new VsTestRunner(test),
    ];

    private readonly string name = Path.GetRandomFileName();
    private readonly Project project;
    private readonly RunSettings runSettings;
    private readonly ITestRunner runner;

    public TestCommand(Project project, TestSession session)
    {
        (this.project, Session) = (project, session);
        SettingsFile = session.Arguments.Settings
            ?? (project.Text("RunSettings") is { } path ? Path.GetFullPath(Paths.Slashed(path), project.Folder) : null);
        runSettings = new RunSettings(SettingsFile);
        runner = Runners.Select(choose => choose(this)).OfType<ITestRunner>().First();
        Filters = CoverletFilters.Parse([
            .. project.CoverletOptions,
            .. runSettings.CoverletOptions,
            .. Coverlet.Options,
        ]);
    }

    public Project Project => project;
    public TestSession Session { get; }
    public TestArguments Arguments => Session.Arguments;
    public OwnCoverlet Coverlet { get; } = new();
    public string? SettingsFile { get; }
    public CoverletFilters Filters { get; }

    /// <summary>The line that the project needs before anything can run its tests, if it lacks one.</summary>
    public string? MissingLine =>
        project.IsPlatformApplication || runner is not VsTestRunner ? null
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

    public ProcessCall Call(bool needsATest = false) =>
        runner.Call(needsATest).With([.. BuildHook.Environment("KeepInstrumented.targets"), .. Arguments.Variables]);

    public TestVerdict Judge(ProcessResult result) => runner.Judge(result);

    /// <summary>Writes the user's run settings without their coverlet, and gives the path.</summary>
    public string WriteSettings() => Session.Scratch.Write($"{name}.runsettings", runSettings.ToString());

    /// <summary>This folder if <c>dotnet test</c> serves the testing platform there, else a new one in which it does.</summary>
    public string WithThePlatformSet(string folder) =>
        GlobalJson.ChoosesThePlatform(folder)
            ? folder
            : Path.GetDirectoryName(Session.Scratch.Write($"{name}/global.json", GlobalJson.ForThePlatform))!;

    public bool Beside(string pattern) =>
        Directory
            .EnumerateFiles(
                project.OutputFolder,
                pattern,
                new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }
            )
            .Any();
}

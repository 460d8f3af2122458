using System.CommandLine.Parsing;
using CoverPrune.Platform;

namespace CoverPrune.Running;

/// <summary>Microsoft.Testing.Platform, on which the test assembly is a program.</summary>
internal sealed class PlatformRunner : ITestRunner
{
    private const int NoTestRan = 8;

    public bool Suits(TestCommand test) =>
        test.Project.IsPlatformApplication
        && (
            test.PlatformIsSet
            || test.Project.Is("TestingPlatformDotnetTestSupport")
            || !test.HasTestSdk
            || !test.HasAdapter
        );

    public ProcessCall Call(TestCommand test, bool needsATest)
    {
        var project = test.Project;
        var isXunit = test.Beside("xunit.v3.core*.dll");
        string[] arguments =
        [
            .. CommandLineParser.SplitCommandLine(project.Text("PlatformArguments") ?? ""),
            // MSTest and NUnit read run settings on this platform too.
            .. test.SettingsFile is { } settings && !isXunit && test.HasAdapter
                ? ["--settings", settings]
                : Array.Empty<string>(),
            .. test.Arguments.Runner,
            .. test.Arguments.Trailing,
            .. needsATest ? ["--minimum-expected-tests", "1"] : Array.Empty<string>(),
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
                test.FolderFor(platform: true)
            );
        return Paths.HasExtension(project.Output, ".exe")
            ? new ProcessCall(project.Output, arguments, project.OutputFolder)
            : new ProcessCall("dotnet", ["exec", project.Output, .. arguments], project.OutputFolder);
    }

    /// <summary>A filter may well leave one project without tests.</summary>
    public bool Passed(ProcessResult result) => result.ExitCode is 0 or NoTestRan;
}

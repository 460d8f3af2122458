using CoverPrune.Platform;

namespace CoverPrune.Running;

/// <summary>VSTest, which takes whatever no other runner does.</summary>
internal sealed class VsTestRunner : ITestRunner
{
    public bool Suits(TestCommand test) => true;

    public ProcessCall Call(TestCommand test, bool needsATest)
    {
        var (runner, project) = (test.Arguments.Runner, test.Project);
        string[] trailing =
        [
            .. test.Arguments.Trailing,
            .. needsATest ? ["RunConfiguration.TreatNoTestsAsError=true"] : Array.Empty<string>(),
        ];
        var hasFilter = runner.Exists(argument => argument.StartsWith("--filter", StringComparison.Ordinal));
        string[] arguments =
        [
            "test",
            project.Output,
            "--nologo",
            "--settings",
            test.WriteSettings(),
            .. !hasFilter && project.Text("Filter") is { } filter ? ["--filter", filter] : Array.Empty<string>(),
            .. runner,
            .. trailing.Length > 0 ? trailing.Prepend("--") : [],
        ];
        return new ProcessCall("dotnet", arguments, test.FolderFor(platform: false));
    }

    public bool Passed(ProcessResult result) => result.ExitCode == 0;
}

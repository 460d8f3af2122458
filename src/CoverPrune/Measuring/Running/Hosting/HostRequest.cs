namespace CoverPrune.Measuring.Running.Hosting;

/// <summary>What a test host is asked to run.</summary>
/// <param name="Assembly">The path of the tests.</param>
/// <param name="Adapters">The paths of the assemblies that find and run them.</param>
/// <param name="Settings">Run settings, as XML.</param>
/// <param name="Filter">Null for all tests.</param>
internal sealed record HostRequest(string Assembly, IReadOnlyList<string> Adapters, string Settings, string? Filter)
{
    // Of VSTest's variables, dotnet test sets these itself. They are inherited when a test runs this tool.
    private static readonly string[] UsualVariables =
    [
        "VSTEST_DOTNET_ROOT_PATH",
        "VSTEST_DOTNET_ROOT_ARCHITECTURE",
        "VSTEST_MSBUILD_NOLOGO",
    ];

    /// <summary>What VSTest's console would ask. Null if run settings or variables may tell the console to do more, or if no adapter is at hand.</summary>
    public static HostRequest? For(TestAssembly tests, string? filter) =>
        tests.Settings.ConcernTheConsole || HasVariablesForVsTest(tests) || !tests.HasAdapter
            ? null
            : new HostRequest(
                tests.Project.Output,
                [.. tests.Adapters],
                tests.Settings.Configured([
                    ("ResultsDirectory", Path.Combine(tests.Project.Folder, "TestResults")),
                    ("TargetFrameworkVersion", tests.Project.Text("TargetFrameworkMoniker")),
                    ("DesignMode", "False"),
                    ("CollectSourceInformation", "False"),
                ]),
                filter
            );

    private static bool HasVariablesForVsTest(TestAssembly tests) =>
        Environment
            .GetEnvironmentVariables()
            .Keys.Cast<string>()
            .Concat(tests.Arguments.Variables.Keys)
            .Except(UsualVariables)
            .Any(name => name.StartsWith("VSTEST_", StringComparison.OrdinalIgnoreCase));
}

using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>One built test assembly, with all that a runner needs to know of it.</summary>
internal sealed class TestAssembly
{
    private readonly string name = Path.GetRandomFileName();

    public TestAssembly(Project project, TestSession session)
    {
        (Project, Session) = (project, session);
        SettingsFile = session.Arguments.Settings
            ?? (project.Text("RunSettings") is { } path ? Path.GetFullPath(Paths.Slashed(path), project.Folder) : null);
        Settings = new RunSettings(SettingsFile);
    }

    public Project Project { get; }
    public TestSession Session { get; }
    public TestArguments Arguments => Session.Arguments;
    public string? SettingsFile { get; }
    public RunSettings Settings { get; }

    public bool HasTestSdk =>
        Beside("testhost.dll")
        || Project.Has("Microsoft.NET.Test.Sdk")
        || (HasAdapter && Project.Framework.StartsWith("net4", StringComparison.Ordinal));

    public IEnumerable<string> Adapters => FilesBeside("*TestAdapter.dll");

    public bool HasAdapter => Adapters.Any();

    /// <summary>Writes the user's run settings without their coverlet and with our logger, and gives the path.</summary>
    public string WriteSettings(string pipe) => Write(".runsettings", Settings.ReportingOn(pipe));

    /// <summary>Writes a file for the tests of this assembly alone, and gives its path.</summary>
    public string Write(string extension, string text) => Session.Scratch.Write(name + extension, text);

    public bool Beside(string pattern) => FilesBeside(pattern).Any();

    private IEnumerable<string> FilesBeside(string pattern) =>
        Directory.EnumerateFiles(
            Project.OutputFolder,
            pattern,
            new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }
        );
}

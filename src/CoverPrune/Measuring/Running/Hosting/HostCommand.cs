using System.Diagnostics;
using System.Runtime.InteropServices;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running.Hosting;

/// <summary>The command with which VSTest's console would start the test host of an assembly.</summary>
internal static class HostCommand
{
    // For older frameworks, the console may choose another architecture or a newer runtime.
    private const int OldestFramework = 6;

    // The testhost.exe of older versions looks for .NET only under DOTNET_ROOT.
    private static readonly Version ReadsRootOfArchitecture = new(17, 14);

    /// <summary>Null wherever the console would have to search for the host, or for a .NET to run it on.</summary>
    /// <param name="project">That of the tests.</param>
    /// <param name="dotnet">The path of the SDK's own dotnet.</param>
    /// <param name="variable">Gives the environment that the tests would have.</param>
    /// <param name="windows">The architecture of Windows, where the host is a program of its own. Null on other systems.</param>
    public static ProcessCall? For(
        Project project,
        string dotnet,
        Func<string, string?> variable,
        Architecture? windows
    )
    {
        var (architecture, onWindows) = (project.Text("Architecture")!, windows is not null);
        var (runtime, dependencies) = (Own(".runtimeconfig.json"), Own(".deps.json"));
        var (library, program) = (Beside("testhost.dll"), Beside("testhost.exe"));
        if (
            !IsRecent(project.Text("TargetFrameworkMoniker"))
            || !(project.Text("PlatformTarget") is null or "AnyCPU" || project.Is("PlatformTarget", architecture))
            || !Array.TrueForAll([runtime, dependencies, library], File.Exists)
            || File.Exists(Own(".runtimeconfig.dev.json"))
            || (
                onWindows
                && !((windows, architecture) is (Architecture.X64, nameof(Architecture.X64)) && File.Exists(program))
            )
        )
            return null;

        string[] files = ["--runtimeconfig", runtime, "--depsfile", dependencies];
        string[] roots =
        [
            $"DOTNET_ROOT_{architecture.ToUpperInvariant()}",
            .. onWindows && VersionOf(FileVersionInfo.GetVersionInfo(library)) < ReadsRootOfArchitecture
                ? ["DOTNET_ROOT"]
                : Array.Empty<string>(),
        ];
        return new ProcessCall(
            onWindows ? program : dotnet,
            onWindows ? files : ["exec", .. files, library],
            project.OutputFolder
        ).With(
            roots
                .Where(name => string.IsNullOrWhiteSpace(variable(name)))
                .Select(name => KeyValuePair.Create(name, Path.GetDirectoryName(dotnet)!))
        );

        string Own(string ending) => Beside(project.Assembly + ending);

        string Beside(string name) => Path.Combine(project.OutputFolder, name);
    }

    private static bool IsRecent(string? moniker) =>
        moniker?.Split(",Version=v") is [".NETCoreApp", var number]
        && Version.TryParse(number, out var version)
        && version.Major >= OldestFramework;

    private static Version VersionOf(FileVersionInfo file) => new(file.ProductMajorPart, file.ProductMinorPart);
}

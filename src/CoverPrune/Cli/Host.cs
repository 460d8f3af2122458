using CoverPrune.Platform;

namespace CoverPrune.Cli;

/// <summary>The process around a run: its folder, its streams, its environment and its way to start others.</summary>
internal sealed record Host(
    string Folder,
    TextWriter Output,
    TextWriter Error,
    Func<string, string?> Variable,
    RunProcess Run
)
{
    public bool OutputIsTerminal { get; init; }

    public bool ErrorIsTerminal { get; init; }

    /// <summary>Whether the process is there for this command alone, so that the runtime may be tuned to it.</summary>
    public bool OwnsTheProcess { get; init; }

    /// <summary>Differs between any two builds of the tool, also of one version number.</summary>
    public Guid Tool { get; init; } = typeof(Host).Module.ModuleVersionId;

    /// <summary>In the user's folder for caches, as each system has it.</summary>
    public string CacheFolder => CacheFolderOn(OperatingSystem.IsWindows(), OperatingSystem.IsMacOS());

    public string CacheFolderOn(bool windows, bool macOS) =>
        Path.Combine(
            Variable("XDG_CACHE_HOME") is { } named && Path.IsPathRooted(named) ? named
                : windows ? Special(Environment.SpecialFolder.LocalApplicationData)
                : Path.Combine(Special(Environment.SpecialFolder.UserProfile), macOS ? "Library/Caches" : ".cache"),
            "coverprune"
        );

    public bool AllowsColour =>
        Variable("NO_COLOR") is null or ""
        && Variable("CI") is null or "" or "false"
        && Variable("TF_BUILD") is null
        && Variable("TERM") != "dumb";

    private static string Special(Environment.SpecialFolder folder) =>
        Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);
}

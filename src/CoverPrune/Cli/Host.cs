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

    public bool AllowsColour =>
        Variable("NO_COLOR") is null or ""
        && Variable("CI") is null or "" or "false"
        && Variable("TF_BUILD") is null
        && Variable("TERM") != "dumb";
}

using System.ComponentModel;
using System.Text;
using System.Text.RegularExpressions;
using CliWrap;
using CliWrap.Buffered;

namespace CoverPrune.Platform;

/// <summary>A child process to start. A null value in the environment removes that variable.</summary>
internal sealed record ProcessCall(string Program, IReadOnlyList<string> Arguments, string Folder)
{
    public IReadOnlyDictionary<string, string?> Environment { get; init; } = new Dictionary<string, string?>();

    public override string ToString() => string.Join(' ', [Program, .. Arguments]);
}

internal sealed partial record ProcessResult(int ExitCode, string Output, string Error = "")
{
    /// <summary>Without the colours that some test runners write even to a pipe.</summary>
    public string AllText => Colour().Replace(Output + Error, "").TrimEnd();

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex Colour();
}

internal delegate Task<ProcessResult> RunProcess(ProcessCall call, CancellationToken cancellation);

internal static class Processes
{
    /// <summary>Cancelling ends the process and all its descendants.</summary>
    public static async Task<ProcessResult> RunAsync(ProcessCall call, CancellationToken cancellation)
    {
        try
        {
            var result = await CliWrap
                .Cli.Wrap(call.Program)
                .WithArguments(call.Arguments)
                .WithWorkingDirectory(call.Folder)
                .WithEnvironmentVariables(call.Environment)
                .WithValidation(CommandResultValidation.None)
                .ExecuteBufferedAsync(Encoding.UTF8, cancellation);
            // Ctrl-C reaches the child too, which may end before we get to end it.
            cancellation.ThrowIfCancellationRequested();
            return new ProcessResult(result.ExitCode, result.StandardOutput, result.StandardError);
        }
        catch (Win32Exception error)
        {
            throw new InputException($"Cannot start '{call.Program}'. Is it installed and on the PATH?", error);
        }
    }
}

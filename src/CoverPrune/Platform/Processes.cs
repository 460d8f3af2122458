using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;

namespace CoverPrune.Platform;

/// <summary>A child process to start. A null value in the environment removes that variable.</summary>
internal sealed record ProcessCall(string Program, IReadOnlyList<string> Arguments, string Folder)
{
    public IReadOnlyDictionary<string, string?> Environment { get; init; } = new Dictionary<string, string?>();

    /// <summary>How many characters to keep from the start of its output, and how many from the end.</summary>
    public int OutputLimit { get; init; } = int.MaxValue;

    /// <summary>How long to wait for output that a process which it left behind holds open. dotnet test waits five seconds.</summary>
    public TimeSpan OutputGrace { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>Ends the process, but not its children. Unlike cancelling, it still gives a result.</summary>
    public CancellationToken Dismissal { get; init; }

    /// <summary>
    /// Its option for the id of a process that it is not to outlive. It gets the guard's, since if it ended together with
    /// this process, the guard could no longer find its children.
    /// </summary>
    public string? ParentOption { get; init; }

    /// <summary>With more variables, of which the later ones win.</summary>
    public ProcessCall With(IEnumerable<KeyValuePair<string, string>> variables)
    {
        var all = new Dictionary<string, string?>(Environment);
        foreach (var (name, value) in variables)
            all[name] = value;
        return this with { Environment = all };
    }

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
    public static Task<ProcessResult> RunAsync(ProcessCall call, CancellationToken cancellation) =>
        RunAsync(call, guard: null, cancellation);

    /// <summary>Cancelling ends the process and all its descendants. The guard does that if this process is killed.</summary>
    public static async Task<ProcessResult> RunAsync(
        ProcessCall call,
        OrphanGuard? guard,
        CancellationToken cancellation
    )
    {
        cancellation.ThrowIfCancellationRequested();
        using var process = Start(
            call.ParentOption is { } option
                ? call with
                {
                    Arguments = [.. call.Arguments, option, $"{guard?.Id ?? Environment.ProcessId}"],
                }
                : call
        );
        guard?.Note(process.Id, isRunning: true);
        process.StandardInput.Close();
        var (output, error) = (new KeptText(call.OutputLimit), new KeptText(call.OutputLimit));
        var reading = Task.WhenAll(ReadAsync(process.StandardOutput, output), ReadAsync(process.StandardError, error));
        await using (call.Dismissal.Register(() => Attempt(process.Kill)))
        await using (cancellation.Register(() => process.Kill(entireProcessTree: true)))
            await process.WaitForExitAsync(CancellationToken.None);
        guard?.Note(process.Id, isRunning: false);
        // Ctrl-C reaches the child too, which may end before we get to end it.
        cancellation.ThrowIfCancellationRequested();
        await Task.WhenAny(reading, Task.Delay(call.OutputGrace, cancellation));
        cancellation.ThrowIfCancellationRequested();
        return new ProcessResult(process.ExitCode, output.ToString(), error.ToString());
    }

    /// <summary>Does something to a process that may be gone, or be ending at that moment.</summary>
    public static void Attempt(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (error is IOException or Win32Exception or ArgumentException)
        {
            // Such a process needs no ending, and no notice.
        }
    }

    private static Process Start(ProcessCall call)
    {
        var start = new ProcessStartInfo(call.Program, call.Arguments)
        {
            WorkingDirectory = call.Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
            CreateNoWindow = true,
        };
        foreach (var (name, value) in call.Environment)
            start.Environment[name] = value;
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new InputException(
                Directory.Exists(call.Folder)
                    ? $"Cannot start '{call.Program}'. Is it installed and on the PATH?"
                    : $"Cannot start '{call.Program}' in {call.Folder}: there is no such folder.",
                error
            );
        }
    }

    // On a thread of its own, so that a busy pool cannot hold it up past the grace.
    private static Task ReadAsync(StreamReader reader, KeptText text) =>
        Task.Factory.StartNew(
            () =>
            {
                using (reader)
                {
                    var buffer = new char[1 << 14];
                    while (reader.Read(buffer) is > 0 and var count)
                        text.Append(buffer.AsSpan(0, count));
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
}

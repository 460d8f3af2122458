using System.Diagnostics;
using System.Globalization;

namespace CoverPrune.Platform;

/// <summary>
/// Ends the children of a run that was killed, and so could not end them itself. The guard is a second process of the
/// tool. It reads which children start and end, and acts when its input closes, as that does however the run ends. A run
/// is complete without a guard.
/// </summary>
internal sealed class OrphanGuard : IDisposable
{
    /// <summary>Starts the tool as a guard.</summary>
    public const string Argument = "--internal-guard";

    private readonly Lazy<Process> guard = new(Start);
    private readonly Lock turn = new();

    /// <summary>That of its process. Null unless it has been started.</summary>
    public int? Id => guard.IsValueCreated ? guard.Value.Id : null;

    /// <summary>The guard's own work. Each line is the id of a child that has started, or the negative of one that has ended.</summary>
    public static void Serve(TextReader notices)
    {
        var running = new HashSet<int>();
        while (int.TryParse(notices.ReadLine(), CultureInfo.InvariantCulture, out var id))
            _ = id > 0 ? running.Add(id) : running.Remove(-id);
        foreach (var id in running)
            Processes.Attempt(() =>
            {
                using var orphan = Process.GetProcessById(id);
                orphan.Kill(entireProcessTree: true);
            });
    }

    public void Note(int id, bool isRunning) =>
        Processes.Attempt(() =>
        {
            lock (turn)
                guard.Value.StandardInput.WriteLine((isRunning ? id : -id).ToString(CultureInfo.InvariantCulture));
        });

    public void Dispose()
    {
        if (guard.IsValueCreated)
            Processes.Attempt(guard.Value.StandardInput.Close);
    }

    private static Process Start()
    {
        var program = Environment.ProcessPath!;
        string[] arguments = Path.GetFileNameWithoutExtension(program)
            .Equals("dotnet", StringComparison.OrdinalIgnoreCase)
            ? [typeof(OrphanGuard).Assembly.Location, Argument]
            : [Argument];
        return Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                CreateNoWindow = true,
                WorkingDirectory = AppContext.BaseDirectory,
                Environment = { ["DOTNET_gcServer"] = "0" },
            }
        )!;
    }
}

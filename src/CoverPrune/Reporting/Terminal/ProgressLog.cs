using System.Diagnostics;
using CoverPrune.Platform;
using Spectre.Console;

namespace CoverPrune.Reporting.Terminal;

/// <summary>Shows progress as a live line on a terminal, and as one line a step elsewhere.</summary>
internal sealed class ProgressLog(Screen screen, bool verbose) : ILog
{
    private readonly List<string> underWay = [];
    private readonly Lock failures = new();
    private StatusContext? status;

    /// <summary>Keeps the live line up while the work runs.</summary>
    public Task<T> WhileAsync<T>(Func<Task<T>> work) =>
        screen.Terminal is not { } terminal
            ? work()
            : terminal
                .Status()
                .StartAsync("Starting", async context =>
                {
                    status = context;
                    try
                    {
                        return await work();
                    }
                    finally
                    {
                        status = null;
                    }
                });

    public void Warn(string message) => screen.Line($"warning: {message}", Tone.Warning);

    public void Failure(string title, string details)
    {
        // Of tests that fail at the same time, each keeps its lines together.
        lock (failures)
        {
            screen.Line(title, Tone.Bad);
            screen.Line($"  {details.ReplaceLineEndings("\n  ")}\n");
        }
    }

    public void Note(string message) => screen.Line(message, Tone.Faint);

    public void Detail(string message)
    {
        if (verbose)
            Note(message);
    }

    public IDisposable Step(string title, bool quiet = false)
    {
        if (!quiet && status is null)
            Note(title);
        // A quiet step is a part of another, or short, and so is shown only if nothing else is.
        Change(() =>
        {
            if (!quiet || underWay.Count == 0)
                underWay.Add(title);
        });
        return new RunningStep(this, title, quiet);
    }

    private void Change(Action change)
    {
        lock (underWay)
        {
            change();
            if (underWay.Count > 0)
                status?.Status(
                    Markup.Escape(
                        Screen.Harmless(
                            underWay.Count == 1 ? underWay[0] : $"{underWay[0]}, and {underWay.Count - 1} more"
                        )
                    )
                );
        }
    }

    private void Finish(string title, bool quiet, TimeSpan time)
    {
        Change(() => underWay.Remove(title));
        if (verbose || (!quiet && status is not null))
            Note($"{title}: {time.TotalSeconds:0.00} s");
    }

    private sealed class RunningStep(ProgressLog log, string title, bool quiet) : IDisposable
    {
        private readonly long start = Stopwatch.GetTimestamp();

        public void Dispose() => log.Finish(title, quiet, Stopwatch.GetElapsedTime(start));
    }
}

using System.Diagnostics;
using System.Text;

namespace CoverPrune.Benchmarks.Replays;

/// <summary>The tool under <c>--watch</c> in a clone, after its first run.</summary>
internal sealed class Watcher : IDisposable
{
    /// <summary>Until it is idle. A save in the very moment in which a run ends would end that run.</summary>
    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(400);

    private readonly Process process;

    public Watcher(Clone clone, params string[] arguments)
    {
        process = Bench.Start(clone.Folder, clone.Command(["--watch", .. arguments]), clone.Cache);
        process.BeginOutputReadLine();
        Next();
        Thread.Sleep(Rest);
    }

    public double MiB
    {
        get
        {
            process.Refresh();
            return process.WorkingSet64 / 1048576.0;
        }
    }

    /// <summary>The time from a save to its verdict, and what the tool said meanwhile.</summary>
    public (double Seconds, string Text) After(Action save)
    {
        save();
        var watch = Stopwatch.StartNew();
        var text = Next();
        var seconds = watch.Elapsed.TotalSeconds;
        Thread.Sleep(Rest);
        return (seconds, text);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }

    private string Next()
    {
        var text = new StringBuilder();
        while (process.StandardError.ReadLine() is { } line)
        {
            if (line.StartsWith("Waiting for a save", StringComparison.Ordinal))
                return text.ToString();
            text.AppendLine(line);
        }
        throw new WorkFailedException($"--watch has ended:\n{text}");
    }
}

using System.Threading.Channels;
using CoverPrune.Code.Git;
using CoverPrune.Code.Sources;
using CoverPrune.Platform;
using CoverPrune.Reporting;

namespace CoverPrune.Cli;

/// <summary>
/// <c>--watch</c>: one run after each save. An event of the file system only wakes it, and the files' content tells
/// whether anything was saved. So builds, ignored files and its own reports start no run.
/// </summary>
/// <param name="root">The source root.</param>
/// <param name="isIgnored">Whether a change to the file at this full path needs no run.</param>
/// <param name="start">Starts git.</param>
/// <param name="screen">Told when it waits.</param>
internal sealed class Watch(string root, Func<string, bool> isIgnored, RunProcess start, Screen screen)
{
    /// <summary>Saves that follow each other more closely than this are one.</summary>
    private static readonly TimeSpan Burst = TimeSpan.FromMilliseconds(75);

    private readonly Channel<bool> events = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );
    private Dictionary<string, FileHash> known = [];

    /// <summary>Ends only when it is cancelled.</summary>
    /// <param name="run">One whole run, which reports its own errors.</param>
    /// <param name="cancellation">Ends the run under way too.</param>
    public async Task RunAsync(Func<CancellationToken, Task> run, CancellationToken cancellation)
    {
        using var watcher = Listen();
        known = await SnapshotAsync(cancellation);
        for (var isEcho = false; ; )
        {
            var wasAbandoned = await RunUntilOutdatedAsync(run, cancellation);
            if (!wasAbandoned)
                screen.Line("Waiting for a save. Press Ctrl-C to stop.", Tone.Faint);
            var changed = await ChangesAsync(cancellation);
            // The tests themselves may have written another file than a source, and so that starts just one more run.
            var isSaved = wasAbandoned || changed.Exists(IsSource);
            isEcho = !isSaved && !isEcho && changed.Count > 0;
            if (!isSaved && !isEcho)
                await WaitForASaveAsync(cancellation);
        }
    }

    private static bool IsSource(string file) =>
        Paths.HasExtension(file, ".cs", ".vb", ".fs", ".razor", ".cshtml", "proj", ".props", ".targets");

    private FileSystemWatcher Listen()
    {
        var watcher = new FileSystemWatcher(root) { IncludeSubdirectories = true };
        watcher.Changed += Wake;
        watcher.Created += Wake;
        watcher.Deleted += Wake;
        watcher.Renamed += Wake;
        // After too many events at once, it is not known which files they were about.
        watcher.Error += (_, _) => events.Writer.TryWrite(true); // nocover: a test cannot make the system lose events.
        watcher.EnableRaisingEvents = true;
        return watcher;

        void Wake(object sender, FileSystemEventArgs change)
        {
            if (!Paths.Relative(root, change.FullPath).Split('/').Any(part => part is ".git" or "obj" or ".vs"))
                events.Writer.TryWrite(true);
        }
    }

    /// <summary>True if a newer save has ended it.</summary>
    private async Task<bool> RunUntilOutdatedAsync(Func<CancellationToken, Task> run, CancellationToken cancellation)
    {
        using var outdated = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var watching = AbandonAtASaveAsync(outdated, ended.Token);
        await Task.Run(() => run(outdated.Token), CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ended.CancelAsync();
        await watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
        return outdated.IsCancellationRequested;
    }

    private async Task AbandonAtASaveAsync(CancellationTokenSource run, CancellationToken cancellation)
    {
        do
        {
            await events.Reader.WaitToReadAsync(cancellation);
            await SettleAsync(cancellation);
        } while (!FileHashes.Changed(known, await SnapshotAsync(cancellation)).Any(IsSource));
        screen.Line("A newer save ends this run.", Tone.Faint);
        await run.CancelAsync();
    }

    private async Task WaitForASaveAsync(CancellationToken cancellation)
    {
        // An idle process never collects, and would hold on to all that the run has used.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        do
        {
            await events.Reader.WaitToReadAsync(cancellation);
            await SettleAsync(cancellation);
        } while ((await ChangesAsync(cancellation)).Count == 0);
    }

    // Not for ever, since some program may keep writing to a log.
    private async Task SettleAsync(CancellationToken cancellation)
    {
        for (var pauses = 0; pauses < 20 && events.Reader.TryRead(out _); pauses++)
            await Task.Delay(Burst, cancellation);
    }

    /// <summary>Since this was last asked.</summary>
    private async Task<List<string>> ChangesAsync(CancellationToken cancellation)
    {
        var before = known;
        return [.. FileHashes.Changed(before, known = await SnapshotAsync(cancellation))];
    }

    private async Task<Dictionary<string, FileHash>> SnapshotAsync(CancellationToken cancellation) =>
        FileHashes.Of(
            (await RepositoryFiles.ListAsync(new SourceTree(root), start, cancellation)).Where(file =>
                IsSource(file) || !isIgnored(file)
            ),
            known
        );
}

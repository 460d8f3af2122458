using CoverPrune.Platform;
using CoverPrune.Reporting;
using CoverPrune.Reporting.Terminal;

namespace CoverPrune.Tests.Platform;

public sealed class FileLockTests
{
    [Fact]
    public async Task A_run_says_once_that_it_waits_however_often_it_tries()
    {
        using var sandbox = new Sandbox();
        using var said = new StringWriter();
        var log = new ProgressLog(new Screen(said, false), false);
        using var held = await FileLock.AcquireAsync(sandbox["lock"], sandbox.Folder, log, CancellationToken.None);
        // Each failed try makes a file, to see whether the folder can be written to at all.
        var tries = System.Threading.Channels.Channel.CreateUnbounded<string>();
        using var watcher = new FileSystemWatcher(sandbox.Folder);
        watcher.Created += (_, file) => tries.Writer.TryWrite(file.FullPath);
        watcher.EnableRaisingEvents = true;

        var waiting = FileLock.AcquireAsync(sandbox["lock"], sandbox.Folder, log, CancellationToken.None);
        await tries.Reader.ReadAsync();
        await tries.Reader.ReadAsync();
        held.Dispose();
        (await waiting).Dispose();

        Assert.Equal($"Waiting for another run in {sandbox.Folder}", said.ToString().Trim());
    }
}

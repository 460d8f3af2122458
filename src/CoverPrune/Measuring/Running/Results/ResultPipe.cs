using System.IO.Pipes;
using System.Text;

namespace CoverPrune.Measuring.Running.Results;

/// <summary>
/// The pipe on which the processes of one test assembly report. A process waits for the answer to each frame, so all that
/// it has said is in the ledger by the time it ends.
/// </summary>
internal sealed class ResultPipe : IAsyncDisposable
{
    // On macOS, which allows the least.
    private const int LongestSocketPath = 103;

    private readonly CancellationTokenSource closing = new();
    private readonly List<NamedPipeServerStream> instances = [];
    private readonly Task accepting;

    /// <param name="folder">Where its socket lies, on systems that need one.</param>
    /// <param name="ledger">Takes what the processes tell.</param>
    public ResultPipe(string folder, ResultLedger ledger)
    {
        var name = $"coverprune-{Path.GetRandomFileName()}";
        Name = OperatingSystem.IsWindows()
            ? name
            : Path.Combine(
                Encoding.UTF8.GetByteCount(Path.Combine(folder, name)) <= LongestSocketPath ? folder : "/tmp",
                name
            );
        accepting = AcceptAsync(Listen(), ledger);
    }

    public string Name { get; }

    public async ValueTask DisposeAsync()
    {
        await closing.CancelAsync();
        await accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        instances.ForEach(instance => instance.Dispose());
        closing.Dispose();
    }

    private NamedPipeServerStream Listen()
    {
        instances.Add(
            new NamedPipeServerStream(
                Name,
                PipeDirection.InOut,
                NamedPipeServerStream.MaxAllowedServerInstances,
                PipeTransmissionMode.Byte,
                PipeOptions.Asynchronous | PipeOptions.CurrentUserOnly
            )
        );
        return instances[^1];
    }

    // Each on a thread of its own, since a test waits for the answer, and the pool may be busy.
    private async Task AcceptAsync(NamedPipeServerStream waiting, ResultLedger ledger)
    {
        while (true)
        {
            await waiting.WaitForConnectionAsync(closing.Token).ConfigureAwait(false);
            var conversation = new Conversation(waiting, ledger);
            waiting = Listen();
            new Thread(conversation.Follow) { IsBackground = true }.Start();
        }
    }
}

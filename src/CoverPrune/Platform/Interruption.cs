using System.Runtime.InteropServices;

namespace CoverPrune.Platform;

/// <summary>Turns the signals that would end this process into a cancellation, so that it can put the user's files back first.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly TaskCompletionSource finished = new();
    private readonly List<PosixSignalRegistration> registrations;

    public Interruption() =>
        registrations = [
            .. new[] { PosixSignal.SIGINT, PosixSignal.SIGQUIT, PosixSignal.SIGTERM, PosixSignal.SIGHUP }.Select(
                signal => PosixSignalRegistration.Create(signal, Handle)
            ),
        ];

    public CancellationToken Token => source.Token;

    /// <summary>
    /// Windows ends the process as soon as this returns from a closed console or a shutdown, which .NET calls SIGHUP and
    /// SIGTERM. So it returns from those only when the work has finished.
    /// </summary>
    public void Handle(PosixSignalContext context)
    {
        context.Cancel = true;
        source.Cancel();
        if (context.Signal is PosixSignal.SIGHUP or PosixSignal.SIGTERM)
            finished.Task.Wait();
    }

    public void Dispose()
    {
        finished.TrySetResult();
        registrations.ForEach(registration => registration.Dispose());
    }
}

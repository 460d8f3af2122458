using System.Runtime.InteropServices;
using CoverPrune.Cli;
using CoverPrune.Platform;

// The signals only cancel, so that child processes are ended and instrumented assemblies are put back.
using var interruption = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Interrupt);

var host = new Host(
    Environment.CurrentDirectory,
    Console.Out,
    Console.Error,
    Environment.GetEnvironmentVariable,
    Processes.RunAsync
)
{
    OutputIsTerminal = !Console.IsOutputRedirected,
    ErrorIsTerminal = !Console.IsErrorRedirected,
};
return App.RunAsync(args, host, interruption.Token).GetAwaiter().GetResult();

void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = true;
    interruption.Cancel();
}

using CoverPrune.Cli;
using CoverPrune.Platform;

if (args is [OrphanGuard.Argument])
{
    OrphanGuard.Serve(new StreamReader(Console.OpenStandardInput()));
    return ExitCode.Done;
}

using var interruption = new Interruption();
using var guard = new OrphanGuard();
var (output, error) = StandardStreams.Open();
var host = new Host(
    Paths.InListedCase(Environment.CurrentDirectory),
    output.Writer,
    error.Writer,
    Environment.GetEnvironmentVariable,
    (call, cancellation) => Processes.RunAsync(call, guard, cancellation)
)
{
    OwnsTheProcess = true,
    OutputIsTerminal = output.IsTerminal,
    ErrorIsTerminal = error.IsTerminal,
};
return App.RunAsync(args, host, interruption.Token).GetAwaiter().GetResult();

using CoverPrune.Cli.Parsing;
using CoverPrune.Measuring;
using CoverPrune.Platform;
using CoverPrune.Reporting;

namespace CoverPrune.Cli;

/// <summary>The command: the one place where errors become messages and exit codes.</summary>
internal sealed class App(IReadOnlyList<string> arguments, Host host)
{
    private readonly Screen output = new(host.Output, host.OutputIsTerminal && host.AllowsColour);
    private readonly Screen errors = new(host.Error, host.ErrorIsTerminal && host.AllowsColour);

    public static Task<int> RunAsync(IReadOnlyList<string> arguments, Host host, CancellationToken interruption) =>
        new App(arguments, host).RunAsync(interruption);

    private async Task<int> RunAsync(CancellationToken interruption)
    {
        try
        {
            return await ReportingErrorsAsync(() => DispatchAsync(interruption));
        }
        catch (OperationCanceledException)
        {
            errors.Line("Interrupted.", Tone.Bad);
            return ExitCode.Interrupted;
        }
    }

    private async Task<int> DispatchAsync(CancellationToken interruption)
    {
        var commandLine = new CommandLine(arguments);
        if (commandLine.WantsHelp)
            HelpText.Write(host.Output);
        else if (commandLine.WantsVersion)
            host.Output.WriteLine(typeof(App).Assembly.GetName().Version!.ToString(3));
        else if (commandLine.ToOptions(host.Folder) is var options && options.Watch)
            await WatchAsync(commandLine, options, interruption);
        else if (options.Init)
            return await new Init(options, host, output, errors).ExecuteAsync(interruption);
        else
            return await new Run(options, host, output, errors).ExecuteAsync(interruption);
        return ExitCode.Done;
    }

    // Each run reads the configuration anew, since that may be what was saved.
    private Task WatchAsync(CommandLine commandLine, Options first, CancellationToken interruption)
    {
        var workspace = Workspace.Of(first);
        var needsNoRun = workspace.NeedsNoRun;
        return new Watch(workspace.Sources.Root, file => needsNoRun(file), host.Run, errors).RunAsync(
            cancellation =>
                ReportingErrorsAsync(() =>
                {
                    var options = commandLine.ToOptions(host.Folder);
                    needsNoRun = Workspace.Of(options).NeedsNoRun;
                    return new Run(options, host, output, errors).ExecuteAsync(cancellation);
                }),
            interruption
        );
    }

    private async Task<int> ReportingErrorsAsync(Func<Task<int>> work)
    {
        try
        {
            return await work();
        }
        catch (TestFailureException error)
        {
            if (error.Failure.Output.Length > 0)
                output.Line(error.Failure.Output);
            errors.Line($"error: {error.Message}", Tone.Bad);
            return ExitCode.TestsFailed;
        }
        catch (Exception error) when (error is InputException || InputException.IsFileError(error))
        {
            errors.Line($"error: {error.Message}", Tone.Bad);
            return ExitCode.Unusable;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            var verbose = arguments.Contains("-v") || arguments.Contains("--verbose");
            errors.Line(
                $"error: CoverPrune failed, which is worth reporting with the output of -v: {(verbose ? error : error.Message)}",
                Tone.Bad
            );
            return ExitCode.Unusable;
        }
    }
}

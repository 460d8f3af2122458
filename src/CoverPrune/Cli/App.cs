using CoverPrune.Cli.Parsing;
using CoverPrune.Measuring;
using CoverPrune.Platform;
using CoverPrune.Reporting;

namespace CoverPrune.Cli;

/// <summary>The command: the one place where errors become messages and exit codes.</summary>
internal static class App
{
    public static async Task<int> RunAsync(IReadOnlyList<string> arguments, Host host, CancellationToken interruption)
    {
        var output = new Screen(host.Output, host.OutputIsTerminal && host.AllowsColour);
        var errors = new Screen(host.Error, host.ErrorIsTerminal && host.AllowsColour);
        try
        {
            var commandLine = new CommandLine(arguments);
            if (commandLine.WantsHelp)
                HelpText.Write(host.Output);
            else if (commandLine.WantsVersion)
                host.Output.WriteLine(typeof(App).Assembly.GetName().Version!.ToString(3));
            else
                return await new Run(commandLine.ToOptions(host.Folder), host, output, errors).ExecuteAsync(
                    interruption
                );
            return ExitCode.Done;
        }
        catch (OperationCanceledException)
        {
            errors.Line("Interrupted.", Tone.Bad);
            return ExitCode.Interrupted;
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
        catch (Exception error)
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

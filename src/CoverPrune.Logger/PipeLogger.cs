using Microsoft.VisualStudio.TestPlatform.ObjectModel;
using Microsoft.VisualStudio.TestPlatform.ObjectModel.Client;

namespace CoverPrune.Logger;

/// <summary>Tells the tool each result that VSTest gets. The run settings name this class, and its pipe.</summary>
[ExtensionUri("logger://CoverPrune/Results")]
internal sealed class PipeLogger : ITestLoggerWithParameters
{
    // VSTest calls this one only on a logger that takes no parameters.
    public void Initialize(TestLoggerEvents events, string testRunDirectory) => throw new NotSupportedException();

    public void Initialize(TestLoggerEvents events, Dictionary<string, string?> parameters)
    {
        var writer = new ResultWriter(parameters["Pipe"]!);
        writer.Session(Protocol.Start);
        events.TestResult += (_, test) => Write(writer, test.Result);
        events.TestRunComplete += (_, run) =>
        {
            if (!run.IsAborted && !run.IsCanceled)
                writer.Session(Protocol.End);
            writer.Dispose();
        };
    }

    private static void Write(ResultWriter writer, TestResult result)
    {
        var (id, name) = (result.TestCase.Id.ToString(), result.DisplayName ?? result.TestCase.DisplayName);
        if (result.Outcome == TestOutcome.Failed)
            writer.Result(
                id,
                name,
                Protocol.Failed,
                string.Join(
                    "\n",
                    new[] { result.ErrorMessage, result.ErrorStackTrace }
                        .Concat(result.Messages.Select(message => message.Text))
                        .Where(text => !string.IsNullOrWhiteSpace(text))
                )
            );
        else
            writer.Result(id, name, result.Outcome == TestOutcome.Passed ? Protocol.Passed : Protocol.Skipped);
    }
}

using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running.Results;

/// <summary>Counts the results of one test assembly as they come, and shows each failure at once. Safe to use from any thread.</summary>
internal sealed class ResultLedger(string title, ILog log)
{
    private const int MessageLimit = 64 << 10;

    private readonly Lock turn = new();
    private readonly Dictionary<(string Id, string Name), int> failed = [];
    private readonly KeptText messages = new(MessageLimit);
    private int passed;
    private int skipped;
    private int retried;
    private int started;
    private int ended;

    /// <summary>Is called when a failure has been shown.</summary>
    public Action? AtAFailure { get; init; }

    /// <summary>Each session that began has also ended, and there was one. A process that a test ends does not get that far.</summary>
    public bool IsComplete => started > 0 && started == ended;

    /// <summary>The runner's warnings and errors that belong to no test.</summary>
    public string Messages => messages.ToString();

    /// <param name="hasPassed">Whether the runner says so. Only then was a failure that a pass followed a first attempt, and not another row of the same name.</param>
    public TestCounts Counts(bool hasPassed)
    {
        lock (turn)
            return new TestCounts(passed, failed.Values.Sum() + (hasPassed ? 0 : retried), skipped);
    }

    public void NoteSession(bool hasEnded) => Interlocked.Increment(ref hasEnded ? ref ended : ref started);

    public void NoteMessage(string text) => messages.Append(text + '\n');

    public void NoteSuccess(string id, string name, bool isSkipped)
    {
        lock (turn)
        {
            if (isSkipped)
            {
                skipped++;
                return;
            }
            passed++;
            if (failed.Remove((id, name), out var attempts))
                log.Note($"Passed after it had failed: {name} in {title}");
            retried += attempts;
        }
    }

    public void NoteFailure(string id, string name, IEnumerable<string> details)
    {
        lock (turn)
            failed[(id, name)] = failed.GetValueOrDefault((id, name)) + 1;
        // Runners repeat an exception's message as the reason.
        log.Failure(
            $"Failed: {name} in {title}",
            string.Join('\n', details.Select(text => text.TrimEnd()).Where(text => text.Length > 0).Distinct())
        );
        AtAFailure?.Invoke();
    }
}

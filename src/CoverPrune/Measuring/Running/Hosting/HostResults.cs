using System.Text.Json;
using CoverPrune.Measuring.Running.Results;

namespace CoverPrune.Measuring.Running.Hosting;

/// <summary>Enters what a test host tells into the ledger, and judges the run as VSTest's console does.</summary>
internal sealed class HostResults(ResultLedger ledger)
{
    // The outcomes of a test. Any other counts as skipped.
    private const int Passed = 1;
    private const int Failed = 2;

    // The levels of a message.
    private const int Warning = 1;
    private const int Error = 2;

    private bool hasError;

    /// <summary>Null until the host has reported the end of its run.</summary>
    public bool? HasPassed { get; private set; }

    /// <returns>Whether more is to come.</returns>
    public bool Note(string? type, JsonElement payload)
    {
        if (type == "TestSession.Message")
            NoteMessage(payload);
        else if (type == "TestExecution.StatsChange")
            NoteTests(payload);
        else if (type == "TestExecution.Completed")
            NoteEnd(payload);
        return HasPassed is null;
    }

    private static JsonElement? Part(JsonElement? parent, string name) =>
        parent?.TryGetProperty(name, out var part) == true && part.ValueKind != JsonValueKind.Null ? part : null;

    private static IEnumerable<JsonElement> Items(JsonElement? parent, string name) =>
        Part(parent, name)?.EnumerateArray() ?? Enumerable.Empty<JsonElement>();

    private static string? Text(JsonElement? parent, string name)
    {
        try
        {
            return Part(parent, name)?.GetString();
        }
        catch (InvalidOperationException)
        {
            // The name of a test may hold half of a surrogate pair.
            return Part(parent, name)!.Value.GetRawText();
        }
    }

    private void NoteMessage(JsonElement message)
    {
        var level = message.GetProperty("MessageLevel").GetInt32();
        hasError |= level == Error;
        if (level is Warning or Error)
            ledger.NoteMessage($"{Text(message, "Message")}");
    }

    private void NoteTests(JsonElement? batch)
    {
        foreach (var result in Items(batch, "NewTestResults"))
        {
            var (test, outcome) = (result.GetProperty("TestCase"), result.GetProperty("Outcome").GetInt32());
            var (id, name) = ($"{Text(test, "Id")}", $"{Text(result, "DisplayName") ?? Text(test, "DisplayName")}");
            if (outcome == Failed)
                ledger.NoteFailure(
                    id,
                    name,
                    Items(result, "Messages")
                        .Select(message => Text(message, "Text"))
                        .Prepend(Text(result, "ErrorStackTrace"))
                        .Prepend(Text(result, "ErrorMessage"))
                        .OfType<string>()
                );
            else
                ledger.NoteSuccess(id, name, isSkipped: outcome != Passed);
        }
    }

    private void NoteEnd(JsonElement end)
    {
        NoteTests(Part(end, "LastRunTests"));
        var run = end.GetProperty("TestRunCompleteArgs");
        var isWhole = !run.GetProperty("IsAborted").GetBoolean() && !run.GetProperty("IsCanceled").GetBoolean();
        if (Text(Part(run, "Error"), "Message") is { } error)
            ledger.NoteMessage(error);
        HasPassed =
            isWhole
            && !hasError
            && Part(run, "TestRunStatistics") is { } totals
            && Part(Part(totals, "Stats"), "Failed")?.GetInt64() is null or 0;
        // Last, so that a message which cannot be read leaves the run unfinished.
        if (isWhole)
            ledger.NoteSession(hasEnded: true);
    }
}

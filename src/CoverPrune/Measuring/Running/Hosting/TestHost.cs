using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Nodes;
using CoverPrune.Measuring.Running.Results;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running.Hosting;

/// <summary>
/// One run of VSTest's test host, the process that holds the tests, with this tool in the place of VSTest's console. The
/// console would only pass on requests and results, and takes half a second of processor time to start.
/// </summary>
internal sealed class TestHost(HostRequest request, ResultLedger ledger)
{
    // The console waits as long.
    private static readonly TimeSpan TimeToConnect = TimeSpan.FromSeconds(90);

    // A thread that a test has left running keeps the host alive, and a process that it has left keeps the output open.
    private static readonly TimeSpan TimeToEnd = TimeSpan.FromSeconds(0.5);

    private readonly HostResults results = new(ledger);
    private bool hasBegun;

    /// <summary>
    /// Gives the host's output, with the exit code that the console would have. Null if the host did not get as far as
    /// loading the tests, so that the console can try, and explain what is wrong.
    /// </summary>
    public async Task<ProcessResult?> RunAsync(ProcessCall command, RunProcess run, CancellationToken cancellation)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        using var dismissal = new CancellationTokenSource(TimeToConnect);
        using var exited = new CancellationTokenSource();
        try
        {
            listener.Start();
        }
        catch (SocketException)
        {
            // nocover: a test cannot take the machine's loopback address away
            return null;
        }
        var talking = Task.Factory.StartNew(
            () => Talk(listener, dismissal, exited.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        ProcessResult process;
        try
        {
            process = await run(
                command with
                {
                    Arguments = [.. command.Arguments, .. Connection((IPEndPoint)listener.LocalEndpoint)],
                    ParentOption = "--parentprocessid",
                    Dismissal = dismissal.Token,
                    OutputGrace = TimeToEnd,
                },
                cancellation
            );
        }
        finally
        {
            exited.CancelAfter(TimeToEnd);
            await talking;
        }
        if (results.HasPassed is null && hasBegun)
            ledger.NoteMessage($"The test host ended with exit code {process.ExitCode} while tests were running.");
        return !hasBegun ? null
            : results.HasPassed is { } hasPassed ? process with { ExitCode = hasPassed ? 0 : 1 }
            : process;
    }

    private static string[] Connection(IPEndPoint address) =>
        [
            "--port",
            address.Port.ToString(CultureInfo.InvariantCulture),
            "--endpoint",
            address.ToString(),
            "--role",
            "client",
            "--telemetryoptedin",
            "false",
        ];

    // On a thread of its own, since the host waits for us, and the pool may be busy.
    private void Talk(TcpListener listener, CancellationTokenSource dismissal, CancellationToken exited)
    {
        try
        {
            using var socket = listener.AcceptSocketAsync(exited).AsTask().GetAwaiter().GetResult();
            listener.Stop();
            socket.NoDelay = true;
            using var end = exited.Register(socket.Dispose);
            using var channel = new HostChannel(new NetworkStream(socket));
            if (!channel.Greet())
                return;
            dismissal.CancelAfter(Timeout.InfiniteTimeSpan);
            Begin(channel);
            while (channel.Receive(results.Note)) { }
            channel.Send("TestSession.Terminate", null);
        }
        catch (Exception error)
            when (error is IOException or SocketException or ObjectDisposedException or OperationCanceledException)
        {
            // The host is gone, and the results tell whether its tests had finished by then.
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            ledger.NoteMessage(
                $"The test host sent something unexpected ({error.Message}). Pass -- --logger console to leave it to VSTest's console."
            );
        }
        finally
        {
            dismissal.CancelAfter(TimeToEnd);
        }
    }

    private void Begin(HostChannel channel)
    {
        channel.Send("TestExecution.Initialize", new JsonArray([.. request.Adapters.Select(path => (JsonNode)path)]));
        hasBegun = true;
        ledger.NoteSession(hasEnded: false);
        channel.Send(
            "TestExecution.StartWithSources",
            new JsonObject
            {
                ["AdapterSourceMap"] = new JsonObject { ["_none_"] = new JsonArray((JsonNode)request.Assembly) },
                ["RunSettings"] = request.Settings,
                ["TestExecutionContext"] = new JsonObject
                {
                    ["FrequencyOfRunStatsChangeEvent"] = 10,
                    ["RunStatsChangeEventTimeout"] = "00:00:01.5000000",
                    ["InIsolation"] = false,
                    ["KeepAlive"] = false,
                    ["AreTestCaseLevelEventsRequired"] = false,
                    ["IsDebug"] = false,
                    ["TestCaseFilter"] = request.Filter,
                    ["FilterOptions"] = null,
                },
                ["Package"] = null,
            }
        );
    }
}

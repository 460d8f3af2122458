using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using CoverPrune.Platform;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Running;

/// <summary>Running VSTest's test host without its console. A function plays the host, and the parity tests use the real one.</summary>
public sealed class TestHostTests : IDisposable
{
    private const string ConsoleOutput = "This is the console.";
    private const string Totals = """ "TestRunStatistics":{"Stats":{"Passed":1}} """;
    private const string Whole = """ "IsAborted":false,"IsCanceled":false """;

    private readonly QuickSolution solution = CartSolution();
    private readonly List<JsonNode> received = [];

    public TestHostTests()
    {
        Describe();
        string[] files = ["testhost.dll", "testhost.exe", "Tests.deps.json", "Some.TestAdapter.dll"];
        Array.ForEach(files, file => solution.Write(solution.Output("Tests", file), ""));
        PlayTheHost(0, Batch(Test("Limits", 1)), End($"{Whole},{Totals}"));
    }

    public void Dispose() => solution.Dispose();

    [Fact]
    public async Task The_host_is_told_what_the_console_would_tell_it_and_its_results_count()
    {
        solution.Write(
            "my.runsettings",
            """
            <RunSettings>
              <NUnit><Seed>1</Seed></NUnit>
              <DataCollectionRunSettings><DataCollectors><DataCollector friendlyName="XPlat code coverage" /></DataCollectors></DataCollectionRunSettings>
            </RunSettings>
            """
        );
        solution.Write("package/coverlet.collector.dll", "");
        Describe($"VSTestTestAdapterPath={solution["package"]}");
        PlayTheHost(
            143,
            Message(0, "Discovering"),
            Message(1, "A warning"),
            Batch(Test("Limits", 1), Test("Later", 3)),
            ("TestExecution.Other", "null"),
            End($"{Whole},{Totals}", last: Batch(Test("Last \\ud800", 1), Test("Not found", 4)).Payload)
        );

        (await solution.RunAsync("-v", "--", "-s", "my.runsettings", "--filter", "Name=a \"b\"", "-e", "MODE=1")).Is(
            0,
            "A warning",
            "Tests: 2 passed, 2 skipped."
        );

        var (call, run) = (solution.Calls.Last(), received[2]["Payload"]!);
        Assert.Equal((solution["Tests/bin/net10.0"], "1"), (call.Folder, call.Environment["MODE"]));
        Assert.Equal(
            ["ProtocolVersion", "TestExecution.Initialize", "TestExecution.StartWithSources", "TestSession.Terminate"],
            received.Select(message => (string)message["MessageType"]!)
        );
        Assert.Equal(solution.Output("Tests", "Some.TestAdapter.dll"), (string)received[1]["Payload"]![0]!);
        Assert.Equal(solution.Output("Tests"), (string)run["AdapterSourceMap"]!["_none_"]![0]!);
        Assert.Equal("Name=a \"b\"", (string)run["TestExecutionContext"]!["TestCaseFilter"]!);
        var settings = XElement.Parse((string)run["RunSettings"]!);
        Assert.Equal("1", settings.Element("NUnit")!.Value);
        Assert.Equal(
            [solution["Tests/TestResults"], ".NETCoreApp,Version=v10.0", "False", "False"],
            settings.Element("RunConfiguration")!.Elements().Select(element => element.Value)
        );
    }

    [Fact]
    public async Task A_failed_test_is_shown_with_its_message_its_trace_and_its_output()
    {
        PlayTheHost(
            0,
            Batch(
                """{"TestCase":{"Id":"1","DisplayName":"Limits"},"DisplayName":"Limits(2)","Outcome":2,"ErrorMessage":"Expected 2","ErrorStackTrace":"at Limits","Messages":[{"Text":"Printed"},{"Text":null}]}"""
            ),
            End($"{Whole},{Totals}")
        );

        (await solution.RunAsync()).Is(1, "Failed: Limits(2) in Tests", "Expected 2", "at Limits", "Printed");
    }

    [Theory]
    [InlineData($""" "IsAborted":true,"IsCanceled":false,{Totals} """, "Tests failed")]
    [InlineData($""" "IsAborted":false,"IsCanceled":true,{Totals} """, "Tests failed")]
    [InlineData($$""" "IsAborted":true,"Error":{"Message":"No memory"},{{Totals}} """, "No memory")]
    [InlineData($$$""" {{{Whole}}},"TestRunStatistics":{"Stats":{"Failed":1}} """, "Tests failed")]
    [InlineData($""" {Whole},"TestRunStatistics":null """, "Tests failed")]
    [InlineData($$$""" {{{Whole}}},"TestRunStatistics":{"Stats":{"Failed":"one"}} """, "sent something unexpected")]
    [InlineData(Totals, "sent something unexpected")]
    [InlineData("no JSON", "--logger console")]
    public async Task A_run_that_is_not_plainly_whole_and_passed_fails(string end, string message)
    {
        PlayTheHost(0, Batch(Test("Limits", 1)), End(end));

        (await solution.RunAsync()).Is(1, message).Without(ConsoleOutput);
    }

    [Fact]
    public async Task An_adapters_error_fails_the_run_although_all_tests_passed()
    {
        PlayTheHost(0, Batch(Test("Limits", 1)), Message(2, "Cleanup failed"), End($"{Whole},{Totals}"));

        (await solution.RunAsync()).Is(1, "Cleanup failed");
    }

    [Theory]
    [InlineData(0, "ended before its tests had finished")]
    [InlineData(134, "ended with exit code 134")]
    public async Task A_host_that_ends_among_its_tests_fails_and_they_are_not_run_again(int exitCode, string message)
    {
        PlayTheHost(exitCode, Batch(Test("Limits", 1)));

        (await solution.RunAsync()).Is(1, message, "What the host printed").Without(ConsoleOutput);
    }

    [Theory]
    [InlineData("ProtocolVersion", "3")]
    [InlineData("ProtocolVersion", "8")]
    [InlineData("ProtocolError", "\"Too old\"")]
    public async Task A_host_that_speaks_another_version_is_dismissed_and_left_to_the_console(
        string type,
        string answer
    )
    {
        OnTheHost(
            async (call, reader, writer) =>
            {
                reader.ReadString();
                Send(writer, (type, answer));
                await Task.Delay(Timeout.Infinite, call.Dismissal)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                return 137;
            }
        );

        (await solution.RunAsync()).Is(1, ConsoleOutput);
    }

    [Fact]
    public async Task A_host_that_does_not_start_is_left_to_the_console()
    {
        solution.Tests = (call, _) => Task.FromResult(new ProcessResult(1, IsTheHost(call) ? "" : ConsoleOutput));

        (await solution.RunAsync()).Is(1, ConsoleOutput);
    }

    [Theory]
    [InlineData("--logger", "trx")]
    [InlineData("--collect", "Other")]
    [InlineData("--verbosity", "normal")]
    [InlineData("--blame")]
    [InlineData("--diag", "log.txt")]
    [InlineData("--results-directory", "out")]
    [InlineData("--test-adapter-path", "adapters")]
    [InlineData("--InIsolation")]
    [InlineData("--", "RunConfiguration.MaxCpuCount=1")]
    [InlineData("-e", "VSTEST_HOST_DEBUG=1")]
    [InlineData("-s", "value.runsettings")]
    [InlineData("-s", "empty.runsettings")]
    public async Task Whatever_is_meant_for_the_console_goes_to_the_console(params string[] arguments)
    {
        solution.Write(
            "value.runsettings",
            "<RunSettings><RunConfiguration><TestSessionTimeout>1</TestSessionTimeout></RunConfiguration></RunSettings>"
        );
        solution.Write(
            "empty.runsettings",
            "<RunSettings><RunConfiguration><EnvironmentVariables><MODE /></EnvironmentVariables></RunConfiguration></RunSettings>"
        );

        (await solution.RunAsync(["--", .. arguments])).Is(1, ConsoleOutput);

        Assert.DoesNotContain(solution.Calls, IsTheHost);
    }

    [Theory]
    [InlineData("Some.TestAdapter.dll")]
    [InlineData("Tests.deps.json")]
    public async Task Tests_that_lack_an_adapter_or_a_list_of_their_dependencies_go_to_the_console(string file)
    {
        File.Delete(solution.Output("Tests", file));

        (await solution.RunAsync()).Is(1, ConsoleOutput);

        Assert.DoesNotContain(solution.Calls, IsTheHost);
    }

    private static bool IsTheHost(ProcessCall call) => call.Arguments.Contains("--endpoint");

    private static string Test(string name, int outcome) =>
        $$"""{"TestCase":{"Id":"{{name}}","DisplayName":"{{name}}"},"DisplayName":null,"Outcome":{{outcome}}}""";

    private static (string Type, string Payload) Batch(params string[] tests) =>
        ("TestExecution.StatsChange", $$"""{"NewTestResults":[{{string.Join(',', tests)}}]}""");

    private static (string, string) Message(int level, string text) =>
        ("TestSession.Message", $$"""{"MessageLevel":{{level}},"Message":"{{text}}"}""");

    private static (string, string) End(string run, string last = "null") =>
        ("TestExecution.Completed", $$"""{"TestRunCompleteArgs":{{{run}}},"LastRunTests":{{last}}}""");

    private static void Send(BinaryWriter writer, (string Type, string Payload) message) =>
        writer.Write($$"""{"MessageType":"{{message.Type}}","Payload":{{message.Payload}}}""");

    private void Describe(params string[] facts) =>
        solution.Library(
            "Tests",
            new Compile("Shop")
            {
                Facts =
                [
                    "IsTestProject=true",
                    $"Dotnet={solution["sdk/dotnet"]}",
                    "Architecture=X64",
                    "TargetFrameworkMoniker=.NETCoreApp,Version=v10.0",
                    .. facts,
                ],
            }
        );

    private void PlayTheHost(int exitCode, params (string Type, string Payload)[] messages) =>
        OnTheHost(
            (_, reader, writer) =>
            {
                Receive(reader);
                Send(writer, ("ProtocolVersion", "7"));
                Receive(reader);
                Receive(reader);
                Array.ForEach(messages, message => Send(writer, message));
                if (messages[^1].Type == "TestExecution.Completed")
                    Receive(reader);
                return Task.FromResult(exitCode);
            }
        );

    private void Receive(BinaryReader reader)
    {
        try
        {
            received.Add(JsonNode.Parse(reader.ReadString())!);
        }
        catch (IOException)
        {
            // The tool has hung up.
        }
    }

    private void OnTheHost(Func<ProcessCall, BinaryReader, BinaryWriter, Task<int>> play) =>
        solution.Tests = async (call, cancellation) =>
        {
            if (!IsTheHost(call))
                return new ProcessResult(1, ConsoleOutput);
            using var client = new TcpClient();
            var address = call.Arguments.SkipWhile(argument => argument != "--endpoint").ElementAt(1);
            await client.ConnectAsync(IPEndPoint.Parse(address), cancellation);
            using var reader = new BinaryReader(client.GetStream());
            using var writer = new BinaryWriter(client.GetStream());
            return new ProcessResult(await play(call, reader, writer), "What the host printed");
        };
}

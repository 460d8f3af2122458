using System.Text;
using CoverPrune.Logger;
using CoverPrune.Platform;
using static CoverPrune.Logger.Protocol;
using static CoverPrune.Logger.ResultWriter;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Running.Results;

/// <summary>What a runner reports decides, and not its exit code alone. A function speaks for the testing platform.</summary>
public sealed class ResultTests : IDisposable
{
    private readonly QuickSolution solution = CartSolution();

    public ResultTests() => solution.AddThePlatform("Tests");

    public void Dispose() => solution.Dispose();

    [Fact]
    public async Task The_counts_are_shown_stored_and_added_up()
    {
        Session(0, runner =>
        {
            runner.Result("1", "Rows", Passed);
            runner.Result("1", "Rows", Passed);
            runner.Result("2", "Later", Skipped);
            runner.Result("3", "Running", InProgress);
        });

        (await solution.RunAsync("--json", "1.json")).Is(0, "Tests: 2 passed, 1 skipped.");
        (await solution.RunAsync("--json", "2.json", "--count-hits")).Is(0);

        Assert.Equal(
            """{"passed":2,"failed":0,"skipped":1,"reused":0}""",
            solution.Json("1.json")["tests"]!.ToJsonString()
        );
        (await solution.RunAsync("-l", "1.json", "-l", "2.json")).Is(0, "Tests: 4 passed, 2 skipped.");
    }

    [Fact]
    public async Task A_process_that_ends_with_0_before_its_tests_has_not_passed()
    {
        Platform(0, _ => { });
        (await solution.RunAsync()).Is(1, "Tests (net10.0) ended before its tests had finished");

        Platform(0, runner =>
        {
            runner.Session(Start);
            runner.Result("1", "First", Passed);
        });
        (await solution.RunAsync()).Is(1, "ended before its tests had finished", "Printed by the process");

        Platform(8, runner => runner.Session(Start));
        (await solution.RunAsync("--", "--filter", "A")).Is(1, "ended before its tests had finished");
    }

    [Fact]
    public async Task A_failed_test_fails_the_run_whatever_the_exit_code_unless_the_user_says_otherwise()
    {
        Session(0, runner => runner.Result("1", "Adds", Failed, "Expected 2\n::error::text"));

        (await solution.RunAsync())
            .Is(1, "Failed: Adds in Tests (net10.0)\n  Expected 2\n  : :error::text", "In all, 0 passed, 1 failed.")
            .Without("Printed by");
        (await solution.RunAsync("--", "--ignore-exit-code", "8")).Is(1);
        (await solution.RunAsync("--", "--ignore-exit-code=8;2")).Is(0, "Tests: 0 passed, 1 failed.");
        (await solution.RunAsync("--", "-e", "TESTINGPLATFORM_EXITCODE_IGNORE=2")).Is(0);
    }

    [Theory]
    [InlineData(0, 0, "Tests: 1 passed.")]
    [InlineData(2, 1, "In all, 1 passed, 1 failed.")]
    public async Task A_pass_after_a_failure_is_a_retry_only_if_the_runner_agrees(int exitCode, int ours, string counts)
    {
        Session(exitCode, runner =>
        {
            runner.Result("1", "Flaky", Failed);
            runner.Result("1", "Flaky", Passed);
        });

        (await solution.RunAsync("-v")).Is(ours, counts, "Printed by the process");
    }

    [Fact]
    public async Task A_failure_is_shown_while_the_tests_still_run_and_what_it_printed_is_cut_short()
    {
        using var interruption = new CancellationTokenSource();
        solution.Interruption = interruption.Token;
        Session(2, runner =>
        {
            runner.Result("1", "Loud", Failed, new string('x', 100_000));
            interruption.Cancel();
        });

        var run = (await solution.RunAsync()).Is(130, "Failed: Loud", "[67,232 bytes are left out]");

        Assert.InRange(run.All.Length, 32_768, 34_000);
    }

    [Fact]
    public async Task Tests_that_are_not_there_measure_nothing_although_code_ran()
    {
        Session(0, _ => { });

        (await solution.RunAsync()).Is(3, "no test ran");
    }

    [Theory]
    [InlineData("1.4")]
    [InlineData("1.5")]
    [InlineData("2.0")]
    public async Task Each_version_of_the_platform_is_understood(string version)
    {
        var (isOld, shift) = (version == "1.4", version == "2.0" ? 0 : 1);
        (int, byte[])[] test = [(Id, Text("1")), (Name, Text("Adds"))];
        var passed = Body([.. test, (Name, Text("Sums")), (State, [Passed]), (Exceptions, Text("Its output"))]);
        Platform(2, runner =>
        {
            byte[] versions = [4, .. BitConverter.GetBytes(17), .. Text("1.0.0;1.3.0;9.0.0")];
            var answer = runner.Send(
                isOld ? 10 : Handshake,
                shift == 0 ? [2, 0, .. versions, 8, 0, 0, 0, 0] : [1, 0, .. versions]
            );
            Assert.EndsWith("\u0004\u0005\0\0\01.3.0", Encoding.UTF8.GetString(answer));
            runner.Send(isOld ? 9 : Protocol.Session, Body((Event, [Start])));
            runner.Send(Protocol.Results, isOld ? passed : Body((1, Text("run")), (Successes - shift, ListOf(passed))));
            if (isOld)
                runner.Send(
                    7,
                    Body([
                        .. test,
                        (State, [Failed]),
                        (5, Text("Expected 2")),
                        (6, Text("at Adds()")),
                        (7, Text("session")),
                    ])
                );
            else
                runner.Send(
                    Protocol.Results,
                    Body(
                        (
                            Failures - shift,
                            ListOf(
                                Body([
                                    .. test,
                                    (State, [5]),
                                    (Reason, Text("Expected 2")),
                                    (
                                        Exceptions,
                                        ListOf(
                                            Body((1, Text("Expected 2")), (2, Text("Wrapper")), (3, Text("at Adds()")))
                                        )
                                    ),
                                    (9, Text("session")),
                                ])
                            )
                        )
                    )
                );
            runner.Send(Message, Body((3, [2]), (Protocol.MessageText, Text("A dump was taken."))));
            runner.Send(99, [1, 2, 3]);
            Assert.ThrowsAny<IOException>(() => runner.Send(-1, []));
        });

        (await solution.RunAsync()).Is(
            1,
            "Failed: Adds in Tests (net10.0)\n  Expected 2\n  at Adds()\n\n",
            "A dump was taken.",
            "1 passed, 1 failed"
        );
    }

    private void Session(int exitCode, Action<ResultWriter> report) => Platform(exitCode, runner =>
        {
            runner.Session(Start);
            report(runner);
            runner.Session(End);
        });

    private void Platform(int exitCode, Action<ResultWriter> report) =>
        solution.Tests = async (call, cancellation) =>
        {
            Assert.Equal(["--server", "dotnettestcli", "--dotnet-test-pipe"], call.Arguments.SkipLast(1).TakeLast(3));
            using (var runner = new ResultWriter(call.Arguments[^1]))
                report(runner);
            await Processes.RunAsync(call, cancellation);
            return new ProcessResult(exitCode, "Printed by the process");
        };
}

using System.Threading.Channels;
using CoverPrune.Cli;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;
using CoverPrune.Reporting;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Cli;

public sealed class WatchTests
{
    [Fact]
    public async Task A_save_starts_a_run_and_ends_an_older_one_and_what_tests_write_starts_only_one_more()
    {
        using var folder = new Sandbox();
        using var stop = new CancellationTokenSource();
        var (said, runs) = (new Lines(), 0);
        folder.Write("Shop/Cart.cs", "1");
        var watching = new Watch(
            folder.Folder,
            file => file == folder["report.xml"],
            Processes.RunAsync,
            new Screen(said, false)
        ).RunAsync(
            async cancellation =>
            {
                var source = folder.Read("Shop/Cart.cs");
                folder.Write("report.xml", $"{++runs}");
                said.WriteLine($"Run on {source}");
                if (source == "loud")
                    folder.Write("written.txt", $"{runs}");
                await Task.Delay(source == "slow" ? Timeout.Infinite : 0, cancellation);
            },
            stop.Token
        );
        await said.ExpectAsync("Run on 1", "Waiting");

        folder.Write("report.xml", "Ignored.");
        Save("slow");
        await said.ExpectAsync("Run on slow");
        Save("loud");
        await said.ExpectAsync("A newer save", "Run on loud", "Waiting", "Run on loud", "Waiting");

        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => watching);
        Assert.Equal(4, runs);

        // As editors do it, so that no run sees half a file.
        void Save(string text) => File.Move(folder.Write("../saved", text), folder["Shop/Cart.cs"], overwrite: true);
    }

    [Fact]
    public async Task It_outlives_a_broken_build_and_holds_nothing_while_it_waits()
    {
        using var solution = CartSolution();
        using var stop = new CancellationTokenSource();
        var (said, original, others) = (new Lines(), File.ReadAllBytes(solution.Output("Shop")), solution.Runner);
        RunProcess run = (call, cancellation) =>
            File.Exists(solution["Fixed.props"])
                ? others(call, cancellation)
                : Task.FromResult(new ProcessResult(1, ""));
        var watching = App.RunAsync(
            ["--watch"],
            new Host(solution.Folder, TextWriter.Null, said, solution.Variables.GetValueOrDefault, run),
            stop.Token
        );
        await said.ExpectAsync("Building", "error: The build failed.", "Waiting");

        solution.Write("Fixed.props", "");
        await said.ExpectAsync("Building", "All tests", "Testing", "Waiting");

        Assert.Equal(PrunedCart(), solution.Lines());
        Assert.Equal("1", solution.Calls.First().Environment[MsBuild.ServerVariable]);
        Assert.Equal(original, File.ReadAllBytes(solution.Output("Shop")));
        Assert.Empty(Directory.GetFiles(solution.Folder, "*coverprune*", SearchOption.AllDirectories));
        await stop.CancelAsync();
        Assert.Equal(130, await watching);
        (await solution.RunAsync("--watch", "--accept-gaps", "--baseline", "gaps.json")).Is(
            3,
            "--watch does not go with"
        );
    }

    [Fact]
    public async Task It_follows_the_configuration_as_that_is_saved_and_the_users_word_on_the_build_server()
    {
        using var solution = CartSolution();
        using var stop = new CancellationTokenSource();
        var said = new Lines();
        solution.Variables[MsBuild.ServerVariable] = "0";
        solution.Write("coverprune.json", """{ "notTestInputs": ["*.json", "*.txt"] }""");
        var watching = App.RunAsync(
            ["--watch"],
            new Host(solution.Folder, TextWriter.Null, said, solution.Variables.GetValueOrDefault, solution.Runner),
            stop.Token
        );
        await said.ExpectAsync("Building", "All tests", "Testing", "Waiting");

        File.Move(
            solution.Write("../saved", """{ "notTestInputs": ["*.json"] }"""),
            solution["coverprune.json"],
            overwrite: true
        );
        await said.ExpectAsync("Building", "Waiting");
        File.Move(solution.Write("../saved", "1"), solution["prices.txt"]);
        await said.ExpectAsync("Building", "All tests of Tests (net10.0) run, since prices.txt changed");

        await stop.CancelAsync();
        Assert.Equal(130, await watching);
        Assert.DoesNotContain(MsBuild.ServerVariable, solution.Calls.First().Environment.Keys);
    }

    private sealed class Lines : StringWriter
    {
        private readonly Channel<string> lines = Channel.CreateUnbounded<string>();

        public override void WriteLine(string? value) => lines.Writer.TryWrite(value!);

        public async Task ExpectAsync(params string[] starts)
        {
            foreach (var start in starts)
                Assert.StartsWith(start, await lines.Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(2)));
        }
    }
}

using System.Runtime.InteropServices;
using CoverPrune.Platform;

namespace CoverPrune.Tests.Platform;

public sealed class ConsoleTests
{
    [Theory]
    [InlineData(7u, false, true, null)]
    [InlineData(3u, true, true, 7u)]
    [InlineData(3u, false, false, 7u)]
    [InlineData(null, true, false, null)]
    public void Colours_go_only_to_a_console_that_has_turned_them_on(
        uint? mode,
        bool agrees,
        bool coloured,
        uint? asked
    )
    {
        uint? set = null;

        Assert.Equal(coloured, StandardStreams.TurnOnColours(mode, wanted => (set = wanted) > 0 && agrees));
        Assert.Equal(asked, set);
    }

    [Fact]
    public void Redirected_output_is_UTF8_without_a_mark()
    {
        using var pipe = new MemoryStream();

        StandardStreams.Redirected(pipe).Writer.Write("Größe日本.cs");

        Assert.Equal("Größe日本.cs"u8.ToArray(), pipe.ToArray());
    }

    [Fact]
    public async Task A_closed_console_cancels_the_run_and_holds_the_process_until_that_has_finished()
    {
        var closed = new PosixSignalContext(PosixSignal.SIGHUP);
        Thread handler;
        using (var interruption = new Interruption())
        {
            (handler = new Thread(() => interruption.Handle(closed))).Start();
            while (
                handler.IsAlive
                && !(interruption.Token.IsCancellationRequested && handler.ThreadState == ThreadState.WaitSleepJoin)
            )
                await Task.Delay(1);
            Assert.True(handler.IsAlive);
            interruption.Handle(new PosixSignalContext(PosixSignal.SIGINT));
        }

        handler.Join();
        Assert.True(closed.Cancel);
    }

    [Theory]
    [InlineData("abc", "abc")]
    [InlineData("ab cdefgh", "abcdefgh")]
    [InlineData("abc defghi jklmnopqr", "abcd\n[10 characters are left out]\nopqr")]
    public void Of_long_output_the_start_and_the_end_are_kept(string parts, string kept)
    {
        var text = new KeptText(4);

        foreach (var part in parts.Split(' '))
            text.Append(part);

        Assert.Equal(kept, text.ToString());
    }

    [Fact]
    public async Task The_guard_ends_only_the_children_that_still_run()
    {
        using var solution = new QuickSolution();
        solution.Test("Waits", "Console.In.ReadToEnd(); return 7;", new Compile());
        var start = new System.Diagnostics.ProcessStartInfo("dotnet", [solution.Output("Waits")])
        {
            RedirectStandardInput = true,
        };
        using var orphan = System.Diagnostics.Process.Start(start)!;
        using var other = System.Diagnostics.Process.Start(start)!;

        OrphanGuard.Serve(new StringReader($"{other.Id}\n{int.MaxValue - 3}\n{orphan.Id}\n-{other.Id}\n"));

        await orphan.WaitForExitAsync();
        other.StandardInput.Close();
        await other.WaitForExitAsync();
        Assert.Equal(7, other.ExitCode);
    }
}

using System.Diagnostics;
using System.Globalization;
using System.Runtime.Versioning;
using CoverPrune.Platform;

namespace CoverPrune.EndToEnd;

/// <summary>The tool as a process of its own.</summary>
[SupportedOSPlatform("linux")]
public class ProcessTests
{
    [LinuxFact]
    public async Task A_run_that_is_cut_short_leaves_no_process_and_no_wrong_number_behind()
    {
        using var solution = new RealSolution();
        var (hang, started) = (solution["hang"], solution["started"]);
        solution.CartWithTest(
            $$"""
            Cart.Limit(1);
            if (!File.Exists("{{hang}}")) return;
            var child = System.Diagnostics.Process.Start("sleep", "300");
            File.WriteAllText("{{started}}.tmp", $"{Environment.ProcessId} {child.Id}");
            File.Move("{{started}}.tmp", "{{started}}");
            child.WaitForExit();
            """
        );
        await solution.ExecuteAsync("dotnet", "build", "Tests");
        var assembly = solution["Tests/bin/Debug/net10.0/Shop.dll"];
        var original = File.ReadAllBytes(assembly);
        solution.Write("hang", "");

        // A shell starts its background jobs with SIGINT ignored, which they pass on, so CI may not deliver that one.
        foreach (var (signal, exitCode) in new[] { ("TERM", 130), ("timeout", 1), ("KILL", 137) })
        {
            File.Delete(started);
            using var tool = StartUntilItsTestHangs(solution, seconds: signal == "timeout" ? 4 : 300);
            var children = solution.Read("started").Split(' ');
            if (signal != "timeout")
                await solution.ExecuteAsync("sh", "-c", $"kill -{signal} {tool.Id}");
            await tool.WaitForExitAsync();
            Assert.Equal(exitCode, tool.ExitCode);

            foreach (var child in children)
                await EndsAsync(child);
            Assert.Equal(signal != "KILL", File.ReadAllBytes(assembly).SequenceEqual(original));
            // What kills a run may be its profile, so the next one must find none. With one core, none is recorded.
            Assert.Equal(
                signal != "KILL" && Environment.ProcessorCount > 1,
                Paths.FilesBelow(solution["../cache"]).Any(file => file.Contains("/startup/", StringComparison.Ordinal))
            );
        }

        File.Delete(hang);
        (await solution.RunAsync("Tests", "--no-build")).Is(0).Without("warning");
        Assert.Equal(Samples.PrunedCart(), solution.Lines());
        Assert.Equal(original, File.ReadAllBytes(assembly));
    }

    [LinuxFact]
    [Trait("Gate", "Skip")]
    public async Task The_documented_hook_refuses_a_commit_with_an_untested_line()
    {
        using var solution = new RealSolution();
        solution.CartWithTest("Cart.Limit(1);");
        solution.Solution("Shop.csproj", "Tests.csproj");
        await solution.PublishAsync();
        var recipe = File.ReadAllText(Path.Combine(Sandbox.Repository, "docs", "ci.md"))
            .Split("```sh\n")
            .Single(block => block.StartsWith("#!", StringComparison.Ordinal))
            .Split("```")[0];
        foreach (
            var script in new[]
            {
                solution.Write(".git/hooks/pre-commit", recipe),
                solution.Write("../bin/coverprune", $"#!/bin/sh\nexec dotnet '{RealSolution.Tool}' \"$@\""),
            }
        )
            File.SetUnixFileMode(script, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        string[] commit =
        [
            $"PATH={solution["../bin"]}:{Environment.GetEnvironmentVariable("PATH")}",
            "git",
            "-c",
            "user.name=Test",
            "-c",
            "user.email=test@example.com",
            "commit",
            "--all",
            "--message",
            "Lower the limit",
        ];

        solution.Edit("Shop/Cart.cs", "return 9;", "return 8;");
        var refused = await solution.StartAsync("env", commit);
        Assert.Equal(1, refused.ExitCode);
        Assert.Contains("Shop/Cart.cs:8  Cart.Limit  (logic)", refused.AllText);

        solution.Edit("Tests/Tests.cs", "Cart.Limit(1);", "Cart.Limit(10);");
        await solution.ExecuteAsync("env", commit);
        Assert.Equal("", await solution.GitAsync("status", "--porcelain"));
    }

    // How long a test takes to start depends on the machine, so a timeout that comes too early is doubled.
    private static Process StartUntilItsTestHangs(RealSolution solution, int seconds)
    {
        var tool = solution.StartTool("Tests", "--no-build", "--timeout", $"{seconds}s");
        while (!File.Exists(solution["started"]) && !tool.WaitForExit(50)) { }
        if (File.Exists(solution["started"]))
            return tool;
        using (tool)
            Assert.Contains("timed out", tool.StandardError.ReadToEnd());
        Assert.True(seconds < 300, "The test never started.");
        return StartUntilItsTestHangs(solution, seconds * 2);
    }

    // A zombie that nobody has reaped has ended too.
    private static async Task EndsAsync(string id)
    {
        for (
            var waited = Stopwatch.StartNew();
            State(int.Parse(id, CultureInfo.InvariantCulture)) is not (null or "Z");
            await Task.Delay(50)
        )
            Assert.True(waited.Elapsed < TimeSpan.FromSeconds(60), $"Process {id} is still running.");
    }

    private static string? State(int id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/stat").Split(") ")[^1][..1];
        }
        catch (IOException)
        {
            return null;
        }
    }
}

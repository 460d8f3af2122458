using CoverPrune.Measuring.Projects;
using CoverPrune.Measuring.Running;
using CoverPrune.Platform;
using CoverPrune.Reporting;
using CoverPrune.Reporting.Terminal;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Running;

public sealed class OrderTests : IDisposable
{
    private readonly QuickSolution solution = CartSolution();

    public void Dispose() => solution.Dispose();

    [Fact]
    public async Task Tests_that_never_ran_start_first_and_of_those_the_largest()
    {
        solution.Test("Wide", $"Console.Write(\"{new string('x', 9000)}\");", new Compile("Shop"));
        Assert.Equal(["Wide", "Tests"], await StartedAsync());

        solution.Test("Young", "Cart.Limit(1);", new Compile("Shop"));
        Assert.Equal("Young", (await StartedAsync())[0]);
    }

    [Fact]
    public void The_frameworks_of_a_project_that_take_turns_count_together()
    {
        using var cache = new Cache(
            solution["../cache"],
            solution.ToolBuild,
            new ProgressLog(new Screen(TextWriter.Null, false), false)
        );
        var durations = new Durations(cache, []);
        Project[][] queues =
        [
            [Took("a", 1)],
            [Took("b", 3)],
            [Took("c", 2), Took("d", 2)],
        ];

        Assert.Equal([queues[2], queues[1], queues[0]], durations.LongestFirst(queues, queue => queue));
        Assert.Equal(
            queues,
            new Durations(cache, ["--filter", "Other"]).LongestFirst(queues.Take(2), queue => queue).Append(queues[2])
        );

        Project Took(string name, int seconds)
        {
            var project = new Project(
                [$"TargetPath={solution.Write(name, "")}"],
                new HashSet<string>(),
                new(solution.Folder)
            );
            durations.Note(project, TimeSpan.FromSeconds(seconds));
            return project;
        }
    }

    private async Task<List<string>> StartedAsync()
    {
        solution.Calls.Clear();
        (await solution.RunAsync("--", "-m:1")).Is(0);
        return [.. solution.Calls.Skip(1).Select(call => Path.GetFileNameWithoutExtension(call.Arguments[1]))];
    }
}

using CoverPrune.Code.Git;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>The tests to run. It <c>IsPartial</c> if some were left out as unaffected by a change.</summary>
internal sealed record TestPlan(ProjectGraph Graph, IReadOnlyList<TestCommand> Tests, bool IsPartial)
{
    /// <param name="graph">The projects.</param>
    /// <param name="session">The options of this run.</param>
    /// <param name="scope">Which projects count.</param>
    /// <param name="affectedBy">If set, only the tests that can reach one of these changes run.</param>
    public static TestPlan Of(ProjectGraph graph, TestSession session, Scope scope, Changes? affectedBy)
    {
        var commands = Runnable(graph, session, scope);
        var dealt = session.Options.Shard is { } shard ? graph.InShard(commands.Keys, shard) : [.. commands.Keys];
        var tests = affectedBy is null ? dealt : graph.AffectedBy(dealt, affectedBy);
        return new TestPlan(graph, [.. tests.Select(test => commands[test])], IsPartial: tests.Count < dealt.Count);
    }

    private static IEnumerable<Project> OfTheFramework(ProjectGraph graph, TestSession session)
    {
        if (session.Arguments.Framework is not { } framework)
            return graph.Tests;
        var chosen = graph.Tests.Where(test => test.Is("TargetFramework", framework)).ToList();
        var others = graph
            .Tests.ExceptBy(chosen.Select(test => test.File), test => test.File)
            .Where(test => !graph.IsReferenced(test))
            .Select(test => test.Title)
            .ToList();
        if (others.Count > 0 && chosen.Count == 0)
            throw new InputException($"No test project targets {framework}. There are {string.Join(", ", others)}.");
        if (others.Count > 0)
            session.Log.Warn(
                $"These tests do not run, since they do not target {framework}: {string.Join(", ", others)}."
            );
        return chosen;
    }

    private static Dictionary<Project, TestCommand> Runnable(ProjectGraph graph, TestSession session, Scope scope)
    {
        var commands = new Dictionary<Project, TestCommand>();
        foreach (var test in OfTheFramework(graph, session))
        {
            if (!File.Exists(test.Output))
                throw new InputException(
                    $"{test.Title} is not built: {test.Output} is missing. Leave out --no-build, or pass the configuration that was built with -c."
                );
            var command = new TestCommand(test, session);
            // A library of test support references a test framework too, and has nothing to run.
            if (command.MissingLine is not { } line)
                commands[test] = command;
            else if (!graph.IsReferenced(test) && !scope.Excludes(test.Assembly, test.File))
                throw new InputException(
                    $"{test.Title} looks like a test project, but nothing can run its tests. Add this line to {graph.Sources.Relative(test.File)}, or leave it out with --exclude {test.Assembly}:\n  {line}"
                );
        }
        return commands.Count > 0
            ? commands
            : throw new InputException(
                "No test project was found. One references Microsoft.NET.Test.Sdk or is a Microsoft.Testing.Platform application, and must be among the targets."
            );
    }
}

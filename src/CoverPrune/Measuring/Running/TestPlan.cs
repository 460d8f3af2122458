using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Instrumenting;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>The tests to run. It <c>IsPartial</c> if some were left out as unaffected by a change.</summary>
internal sealed record TestPlan(
    ProjectGraph Graph,
    IReadOnlyList<TestRunner> Runners,
    TestSelection Tests,
    bool IsPartial
)
{
    /// <summary>The filters for coverlet of all test projects, also of those that do not run now.</summary>
    public required IReadOnlyList<CoverletFilters> Filters { get; init; }

    /// <param name="graph">The projects.</param>
    /// <param name="session">The options of this run.</param>
    /// <param name="scope">Which projects count.</param>
    /// <param name="affectedBy">If set, only the tests that it reaches run.</param>
    public static TestPlan Of(ProjectGraph graph, TestSession session, Scope scope, ChangeReach? affectedBy)
    {
        var runners = Runnable(graph, session, scope);
        foreach (var settings in runners.Values.SelectMany(runner => runner.UnappliedSettings).Distinct())
            session.Log.Warn(
                $"{settings} has filters for Microsoft's Code Coverage collector, which CoverPrune does not apply. Leave that code out with --exclude, or with filters for coverlet."
            );
        var dealt = session.Options.Shard is { } shard ? graph.InShard(runners.Keys, shard) : [.. runners.Keys];
        var tests = affectedBy is null ? dealt : affectedBy.Among(dealt, graph, session.Log);
        return new TestPlan(
            graph,
            [.. tests.Select(test => runners[test])],
            new TestSelection(session.Arguments.Filter),
            IsPartial: tests.Count < dealt.Count
        )
        {
            Filters = [.. runners.Values.Select(runner => runner.Filters).Distinct()],
        };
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

    private static Dictionary<Project, TestRunner> Runnable(ProjectGraph graph, TestSession session, Scope scope)
    {
        var runners = new Dictionary<Project, TestRunner>();
        foreach (var test in OfTheFramework(graph, session))
        {
            if (!File.Exists(test.Output))
                throw new InputException(
                    $"{test.Title} is not built: {test.Output} is missing. Leave out --no-build, or pass the configuration that was built with -c."
                );
            var runner = TestRunner.For(new TestAssembly(test, session));
            // A library of test support references a test framework too, and has nothing to run.
            if (runner.MissingLine is not { } line)
                runners[test] = runner;
            else if (!graph.IsReferenced(test) && !scope.Excludes(test.Assembly, test.File))
                throw new InputException(
                    $"{test.Title} looks like a test project, but nothing can run its tests. Add this line to {graph.Sources.Relative(test.File)}, or leave it out with --exclude {test.Assembly}:\n  {line}"
                );
        }
        return runners.Count > 0
            ? runners
            : throw new InputException(
                "No test project was found. One references Microsoft.NET.Test.Sdk or is a Microsoft.Testing.Platform application, and must be among the targets."
            );
    }
}

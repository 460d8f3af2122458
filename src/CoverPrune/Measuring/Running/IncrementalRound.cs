using CoverPrune.Measuring.Borrowing;
using CoverPrune.Measuring.Instrumenting;
using CoverPrune.Measuring.Projects;
using CoverPrune.Measuring.Reusing;
using CoverPrune.Platform;
using CoverPrune.Recorder;

namespace CoverPrune.Measuring.Running;

/// <summary>What the test projects of an incremental run share: the assemblies that record for them, and the folder of their logs.</summary>
internal sealed class IncrementalRound
{
    private readonly Lock turn = new();
    private readonly List<TestRunner> runners;
    private readonly ProjectGraph graph;
    private readonly UserBinaries binaries;
    private readonly InstrumentedBuilds builds;
    private readonly string logs;
    private readonly Dictionary<TestRunner, IncrementalProject> projects;
    private List<NotInstrumented>? unplaced;
    private bool isComplete = true;

    /// <param name="runners">The test projects.</param>
    /// <param name="graph">All projects.</param>
    /// <param name="builds">Their assemblies. They are put in place only if a test has to run.</param>
    /// <param name="inputs">The files that tests may read.</param>
    /// <param name="binaries">The user's.</param>
    /// <param name="session">The options of this run, and its means.</param>
    /// <param name="cancellation">Ends the choosing.</param>
    public IncrementalRound(
        List<TestRunner> runners,
        ProjectGraph graph,
        InstrumentedBuilds builds,
        TestInputs inputs,
        UserBinaries binaries,
        TestSession session,
        CancellationToken cancellation
    )
    {
        using var step = session.Log.Step("Choosing tests", quiet: true);
        (this.runners, this.graph, this.builds, this.binaries, Session) = (runners, graph, builds, binaries, session);
        logs = session.Scratch.Folder($"logs-{Path.GetRandomFileName()}");
        Code = new TrackedCode(builds.Made);
        Surroundings = new Surroundings(graph, Code, inputs, session.Cache);
        projects = runners
            .Zip(Workers.Map(runners, runner => new IncrementalProject(runner, this), cancellation))
            .ToDictionary();
    }

    public TestSession Session { get; }

    public TrackedCode Code { get; }

    public Surroundings Surroundings { get; }

    public bool StopsAtAFailure => !Session.Options.ReportOnFailure;

    public Coverage Coverage => new(Code, [.. projects.Values.Select(project => project.Covered)]);

    public IncrementalProject this[TestRunner runner] => projects[runner];

    public AssemblyResults Read() =>
        new([.. Coverage.Hits()], [.. builds.Failures, .. unplaced ?? []], builds.Filtered);

    /// <summary>Another test project may inherit its tests from the very same file.</summary>
    public bool MayHideTestsOf(Project project) =>
        !graph.IsReferenced(project)
        || runners.Count(runner => runner.Project.OutputFolder == project.OutputFolder) == 1;

    /// <summary>Puts all assemblies in place if they are not yet, and that of these tests without the hidden ones.</summary>
    public void Place(Project project, TrackedAssembly? tests, List<int> hidden)
    {
        lock (turn)
        {
            unplaced ??= [.. Code.Assemblies.Select(Place).OfType<NotInstrumented>()];
            // If it could not be replaced, all its tests run.
            if (tests is not null && binaries.IsReplaced(project.Output))
                binaries.Replace(project.Output, HiddenTests.In(Code.ImageOf(tests, logs), hidden));
        }
    }

    /// <summary>A process that was started without our variable may work for any test project.</summary>
    public IEnumerable<ProcessLog> LogsOf(string run)
    {
        var unknown = ProcessLog.In(logs, LogFormat.Unknown, Code).ToList();
        if (unknown.Count > 0 && runners.Count > 1)
            Distrust(
                "a test has started a program without its environment, so it is not known for which project that ran"
            );
        return ProcessLog.In(logs, run, Code).Concat(unknown);
    }

    /// <param name="wasUndisturbed">Whether our assemblies were still in place when the tests had run.</param>
    public void Save(bool wasUndisturbed)
    {
        if (Path.Combine(logs, LogFormat.Complaint) is var complaint && File.Exists(complaint))
        {
            Session.Log.Warn($"A process could not record what it ran: {File.ReadAllText(complaint)}");
            isComplete = false;
        }
        foreach (var project in isComplete && wasUndisturbed ? projects.Values : Enumerable.Empty<IncrementalProject>())
            project.Save();
    }

    private NotInstrumented? Place(TrackedAssembly assembly)
    {
        var failure = builds.Place(assembly.Build, Code.ImageOf(assembly, logs), binaries);
        if (!assembly.Build.Copies.All(copy => binaries.IsReplaced(copy.Path)))
            Distrust($"a copy of {assembly.Build.Binary.Name} could not be instrumented");
        return failure;
    }

    private void Distrust(string reason)
    {
        if (isComplete)
            Session.Log.Warn($"This run is not kept for the next, since {reason}.");
        isComplete = false;
    }
}

using CoverPrune.Code.Binaries;
using CoverPrune.Code.Git;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Accounting;
using CoverPrune.Measuring.Borrowing;
using CoverPrune.Measuring.Projects;
using CoverPrune.Measuring.Reusing;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>Builds the targets, and runs their tests on instrumented assemblies.</summary>
/// <param name="open">Gives the options of this run, and its means.</param>
/// <param name="targets">The solutions and projects.</param>
/// <param name="locator">Finds their sources.</param>
/// <param name="scope">Which files count.</param>
/// <param name="readMarkers">Tells which code needs no test.</param>
internal sealed class TestMeasurer(
    Func<CancellationToken, Task<TestSession>> open,
    IReadOnlyList<string> targets,
    SourceLocator locator,
    Scope scope,
    ReadMarkers readMarkers
) : IMeasurer
{
    /// <summary>If set, only the tests that it reaches run.</summary>
    public ChangeReach? AffectedBy { get; init; }

    /// <summary>Whether no test reads the file at this full path.</summary>
    public required Func<string, bool> IsNoInput { get; init; }

    /// <summary>Work that needs no build, and so can be done while MSBuild runs.</summary>
    public required Action WarmUp { get; init; }

    /// <summary>Work on a build that needs no coverage, and so can be done while the tests run.</summary>
    public required Action<Build> Prepare { get; init; }

    public async Task<Measurement> MeasureAsync(CancellationToken cancellation)
    {
        using var session = await open(cancellation);
        using var turn = await Turn.TakeAsync(locator.Sources.Root, session.Cache, session.Log, cancellation);
        using var binaries = new UserBinaries(locator.Sources.Root, turn.Journal, new Disk(), session.Log)
        {
            IncludesTests = session.Options.IsIncremental,
        };
        var graph = await BackgroundWork.BesideAsync(
            () => BuildAsync(session, turn, cancellation),
            [WarmUp],
            work => work(),
            cancellation
        );
        var inputs = session.Options.IsIncremental
            ? new TestInputs(
                (await RepositoryFiles.ListAsync(locator.Sources, session.Run, cancellation)).FindAll(file =>
                    !IsNoInput(file)
                ),
                IsNoInput
            )
            : null;
        binaries.Find(graph);
        var plan = TestPlan.Of(graph, session, scope, AffectedBy);
        var run = await new TestRun(plan, session, locator.Knowing(MappedSources.Of(graph.Projects)), Prepare)
        {
            Inputs = inputs,
        }.RunAsync(binaries, cancellation);
        if (run.Failure is not null && !session.Options.ReportOnFailure)
            throw new TestFailureException(run.Failure);
        return TestFailureException.After(run.Failure, session.Log, () =>
            new RunMeasurement(run, plan, session, scope, readMarkers).Make(cancellation)
        );
    }

    private async Task<ProjectGraph> BuildAsync(TestSession session, Turn turn, CancellationToken cancellation)
    {
        var msBuild = new MsBuild(
            targets,
            await Traversals.PartsOfAsync(targets, session, cancellation),
            session,
            locator.Sources,
            scope
        );
        if (!turn.IsAlone && msBuild.Builds)
            await turn.LockAsync(await msBuild.ForeseeAsync(cancellation), cancellation);
        var restore =
            session.Options.IsIncremental && msBuild.Builds
                ? new LastRestore(
                    targets,
                    await RepositoryFiles.ListAsync(locator.Sources, session.Run, cancellation),
                    session
                )
                : null;
        var graph = await msBuild.RunAsync(restore, cancellation);
        await turn.LockAsync(graph.Built, cancellation);
        return graph;
    }
}

using CoverPrune.Binaries;
using CoverPrune.Coverage;
using CoverPrune.Measuring;
using CoverPrune.Platform;
using CoverPrune.Projects;
using CoverPrune.Sources;

namespace CoverPrune.Running;

/// <summary>Turns what a test run recorded into a measurement, and makes sure that it is one.</summary>
internal sealed class TestMeasurement(TestPlan plan, TestSession session, SourceLocator locator, Scope scope)
{
    public async Task<Measurement> OfAsync(TestRunResult run, CancellationToken cancellation)
    {
        var reported = run.Assemblies.Where(item => item.Ran || item.Build.IsBesideTests).ToList();
        var copies = reported
            .SelectMany(item => item.Build.Copies, (item, copy) => (copy.Path, item.Build.Binary))
            .ToList();
        var builds = new BuildIndex(locator, copies);
        var merger = new ReportMerger(locator);
        foreach (var (measured, report, _) in reported)
            merger.Add(report, (file, location, lines) =>
                (new Origin(file.Assembly, location.Path, builds.Of(measured.Binary)), lines)
            );
        var located = merger.Finish(_ => builds);
        var (unmeasured, absent) = new MissingAssemblies(plan.Suite, run, located, scope, session.Log).Find();
        var measurement = located with
        {
            Builds = new BuildIndex(locator, [.. copies, .. absent.Select(binary => (binary.Location, binary))]),
            Compiled = plan
                .Suite.Code.SelectMany(project => project.Sources)
                .Select(locator.Sources.Relative)
                .ToHashSet(),
            Facts = new RunFacts
            {
                CountsHits = session.Options.CountHits,
                IsPartial = plan.IsPartial,
                Shard = session.Options.Shard is { } part ? part with { Suite = plan.Suite.Fingerprint() } : null,
                Unmeasured = unmeasured,
            },
        };
        if (measurement.Facts is { Shard: null, IsPartial: false } && !run.Assemblies.Any(assembly => assembly.Ran))
            await ExplainSilenceAsync(measurement, cancellation);
        return measurement;
    }

    // Tests that run none of the code have measured 0%. Only if there is no code or no test has nothing been measured.
    private async Task ExplainSilenceAsync(Measurement measurement, CancellationToken cancellation)
    {
        if (measurement.Files.Count == 0)
            throw new InputException(
                measurement.Facts.Unmeasured is [var first, ..]
                    ? $"Nothing was measured. {first.Project} is not in the reports: {first.Cause}."
                    : "Nothing was measured: the test projects reference no project with code, or filters leave out all of it."
            );
        foreach (var command in plan.Tests)
        {
            if (await session.DotnetAsync(command.CallThatNeedsATest(), cancellation) is { ExitCode: 0 })
                return;
        }
        throw new InputException("Nothing was measured: no test ran. Are there any, and does the filter match one?");
    }
}

using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Instrumenting;
using CoverPrune.Measuring.Running;
using CoverPrune.Platform;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Running;

public sealed class PreparingTests
{
    [Fact]
    public async Task A_build_is_prepared_while_its_tests_run_and_a_failure_in_that_is_left_for_later()
    {
        using var solution = CartSolution();
        var path = solution.Output("Tests", "Shop.dll");
        var measured = new MeasuredBuild(
            Binary.Read(path)!,
            CoverletFilters.Parse([]),
            [new AssemblyCopy(path, BesideTests: true)]
        );
        var locator = new SourceLocator(new SourceTree(solution.Folder), [], builtHere: true);
        var prepared = new TaskCompletionSource<Build>(TaskCreationOptions.RunContinuationsAsynchronously);
        var before = ReportedBuilds.Of(With(hits: 0), locator);

        var build = await BackgroundWork.BesideAsync<Build, Build>(
            () => prepared.Task,
            [.. before.Index.All],
            Fail,
            CancellationToken.None
        );

        Assert.Same(build, Assert.Single(ReportedBuilds.Of(With(hits: 1), locator, before).Index.All));

        AssemblyResults With(byte hits) => new([new(measured, new ProbeMap(1, 1, []), [hits])], [], []);

        void Fail(Build build)
        {
            prepared.SetResult(build);
            throw new InvalidOperationException("The compiler tripped.");
        }
    }
}

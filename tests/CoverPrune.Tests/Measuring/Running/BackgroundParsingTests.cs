using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Instrumenting;
using CoverPrune.Measuring.Running;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Measuring.Running;

public sealed class BackgroundParsingTests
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
        var prepared = new TaskCompletionSource<Build>(TaskCreationOptions.RunContinuationsAsynchronously);
        var background = new BackgroundParsing(
            new SourceLocator(new SourceTree(solution.Folder), [], builtHere: true),
            Fail
        );

        await background.BesideAsync(() => prepared.Task, [With(hits: 0)]);

        Assert.Same(await prepared.Task, Assert.Single(background.BuildsOf([With(hits: 1)]).All));

        AssemblyHits With(byte hits) => new(measured, new ProbeMap(1, 1, []), [hits]);

        void Fail(Build build)
        {
            prepared.SetResult(build);
            throw new InvalidOperationException("The compiler tripped.");
        }
    }
}

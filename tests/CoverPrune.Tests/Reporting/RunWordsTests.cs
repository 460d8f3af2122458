using CoverPrune.Platform;
using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Reporting;

/// <summary>What a run says besides its figures.</summary>
public sealed class RunWordsTests : IDisposable
{
    private readonly QuickSolution solution = CartSolution();

    public void Dispose() => solution.Dispose();

    [Fact]
    public async Task A_build_that_fails_gets_no_advice_about_failed_tests()
    {
        (await solution.RunAsync()).Is(0);
        BuildSays(1, "Cart.cs(1,1): error CS1002: ; expected");

        (await solution.RunAsync()).Is(1, "CS1002", "is from an earlier run.").Without("--report-on-failure");
    }

    private void BuildSays(int exitCode, string output)
    {
        var others = solution.Runner;
        solution.Runner = async (call, cancellation) =>
            await others(call, cancellation) is var result && call.Arguments[0] == "build"
                ? new ProcessResult(exitCode, output)
                : result;
    }
}

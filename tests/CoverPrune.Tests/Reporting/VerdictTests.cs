using static CoverPrune.Tests.Support.Samples;

namespace CoverPrune.Tests.Reporting;

/// <summary>How the gate's verdict and its gaps are told.</summary>
public sealed class VerdictTests : IDisposable
{
    private readonly Sandbox sandbox = WithCart();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("", 0, null, "")]
    [InlineData("--threshold 50", 0, "passed", "")]
    [InlineData("--strict-markers", 0, "passed", "")]
    [InlineData("-e", 2, "failed", "8")]
    [InlineData("--branch-threshold 100", 2, "failed", "7")]
    [InlineData("-e --branch-threshold 100", 2, "failed", "7 8")]
    public async Task The_result_has_the_verdict_and_the_gaps_behind_it(
        string gate,
        int exitCode,
        string? verdict,
        string lines
    )
    {
        (await RunAsync(["--json", "result.json", .. gate.Split(' ', StringSplitOptions.RemoveEmptyEntries)])).Is(
            exitCode
        );

        var result = sandbox.Json("result.json");
        Assert.Equal(verdict, (string?)result["gate"]);
        Assert.Equal(
            lines,
            string.Join(
                ' ',
                result["gaps"]!.AsArray().Where(gap => (bool?)gap!["failsGate"] == true).Select(gap => gap!["line"])
            )
        );
    }

    private Task<CommandResult> RunAsync(params string[] arguments) => sandbox.RunAsync(["-l", "in.xml", .. arguments]);
}

namespace CoverPrune.Model;

/// <summary>How the tests of a run ended. Each row of data is a test. A <c>Reused</c> one passed earlier, and did not run.</summary>
internal sealed record TestCounts(int Passed = 0, int Failed = 0, int Skipped = 0, int Reused = 0)
{
    public int Total => Passed + Failed + Skipped + Reused;

    /// <summary>Null if one of the parts is not known.</summary>
    public static TestCounts? Sum(IEnumerable<TestCounts?> parts) =>
        parts.Aggregate<TestCounts?, TestCounts?>(new(), (sum, part) =>
            sum is null || part is null
                ? null
                : new(
                    sum.Passed + part.Passed,
                    sum.Failed + part.Failed,
                    sum.Skipped + part.Skipped,
                    sum.Reused + part.Reused
                )
        );

    public override string ToString() =>
        $"{Passed} passed{(Failed > 0 ? $", {Failed} failed" : "")}{(Skipped > 0 ? $", {Skipped} skipped" : "")}{(Reused > 0 ? $", {Reused} reused" : "")}";
}

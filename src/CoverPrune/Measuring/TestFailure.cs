using CoverPrune.Platform;

namespace CoverPrune.Measuring;

/// <summary>The build or a test failed, or timed out. <c>Output</c> is what it printed.</summary>
internal sealed record TestFailure(string Message, string Output = "")
{
    /// <summary>The tests got to run, and so there could have been reports.</summary>
    public bool IsOfTests { get; init; }
}

/// <summary>Ends a run that has nothing to report but its failure.</summary>
internal sealed class TestFailureException(TestFailure failure) : Exception(failure.Message)
{
    public TestFailure Failure => failure;

    /// <summary>Does work that follows tests. If those failed, an error in the work is only a consequence, and a warning.</summary>
    public static T After<T>(TestFailure? failure, ILog log, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error) when (failure is not null)
        {
            log.Warn(error.Message);
            throw new TestFailureException(failure);
        }
    }
}

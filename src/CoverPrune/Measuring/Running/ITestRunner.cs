using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

internal enum TestVerdict
{
    Passed,
    Failed,

    /// <summary>It holds no test, although nothing filters them, and its runner takes that for a failure.</summary>
    Empty,
}

/// <summary>Runs one built test assembly in one way.</summary>
internal interface ITestRunner
{
    /// <param name="needsATest">Whether to fail if no test runs. No runner tells that otherwise, but in the user's language.</param>
    ProcessCall Call(bool needsATest);

    TestVerdict Judge(ProcessResult result);
}

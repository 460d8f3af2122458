using CoverPrune.Platform;

namespace CoverPrune.Running;

/// <summary>One way to run a built test assembly.</summary>
internal interface ITestRunner
{
    /// <summary>Whether <c>dotnet test</c> would run it this way.</summary>
    bool Suits(TestCommand test);

    /// <param name="test">The assembly, and the user's arguments for it.</param>
    /// <param name="needsATest">Whether to fail if no test runs. No runner tells that otherwise, but in the user's language.</param>
    ProcessCall Call(TestCommand test, bool needsATest);

    bool Passed(ProcessResult result);
}

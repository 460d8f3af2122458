using CoverPrune.Coverage;
using CoverPrune.Platform;

namespace CoverPrune.Projects;

/// <summary><c>Folder</c> is the current folder. <c>Targets</c> are solution and project files.</summary>
internal sealed record TestOptions(string Folder, IReadOnlyList<string> Targets, string CacheFolder)
{
    public string? Configuration { get; init; }

    public bool NoBuild { get; init; }

    public TimeSpan? Timeout { get; init; }

    public IReadOnlyList<string> Arguments { get; init; } = [];

    public Shard? Shard { get; init; }

    public bool CountHits { get; init; }
}

/// <summary>The build or a test failed, or timed out. <c>Output</c> is what it printed.</summary>
internal sealed class TestFailureException(string message, string output = "") : Exception(message)
{
    public string Output => output;
}

/// <summary>What the steps of one build and test run share.</summary>
internal sealed class TestSession(TestOptions options, RunProcess run, ILog log) : IDisposable
{
    public TestOptions Options => options;

    public ILog Log => log;

    public TestArguments Arguments { get; } = new(options.Arguments, options.Folder);

    public ScratchFolder Scratch { get; } = new();

    public async Task<ProcessResult> DotnetAsync(ProcessCall call, CancellationToken cancellation)
    {
        log.Detail($"> {call}");
        var result = await run(call, cancellation);
        if (result is { ExitCode: 0, AllText: [_, ..] output })
            log.Detail(output);
        return result;
    }

    public void Dispose() => Scratch.Dispose();
}

using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Projects;

/// <summary><c>Folder</c> is the current folder.</summary>
internal sealed record TestOptions(string Folder)
{
    public string? Configuration { get; init; }

    public bool NoBuild { get; init; }

    public IReadOnlyList<string> Arguments { get; init; } = [];

    public Shard? Shard { get; init; }

    /// <summary>Whether to run only the tests that a change can reach.</summary>
    public bool IsIncremental { get; init; }

    /// <summary>Whether to build in MSBuild's server, which stays warm for the next build.</summary>
    public bool UsesBuildServer { get; init; }

    public bool CountHits { get; init; }

    /// <summary>Whether to go on with what was recorded although tests failed.</summary>
    public bool ReportOnFailure { get; init; }
}

/// <summary>The options of one build and test run, and its means: a scratch folder, and the way to start dotnet.</summary>
internal sealed class TestSession(TestOptions options, bool platformIsSet, RunProcess run, Cache cache, ILog log)
    : IDisposable
{
    public TestOptions Options => options;

    public Cache Cache => cache;

    public RunProcess Run => run;

    public ILog Log => log;

    /// <summary>Whether <c>dotnet test</c> would serve the testing platform.</summary>
    public bool PlatformIsSet => platformIsSet;

    public TestArguments Arguments => field ??= new(options.Arguments, options.Folder, PlatformIsSet);

    /// <summary>Those for every call of MSBuild.</summary>
    public IEnumerable<string> BuildArguments =>
        [
            .. options.Configuration is { } configuration ? ["--configuration", configuration] : Array.Empty<string>(),
            .. Arguments.Build,
        ];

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

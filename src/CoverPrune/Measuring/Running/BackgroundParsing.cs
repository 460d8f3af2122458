using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Instrumenting;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Running;

/// <summary>Has the builds prepared for judging while their tests run.</summary>
/// <param name="locator">Finds their sources.</param>
/// <param name="prepare">What it works out stays with the build, so it only changes when the work is done.</param>
internal sealed class BackgroundParsing(SourceLocator locator, Action<Build> prepare)
{
    private List<(string Path, Binary Binary)> copies = [];
    private BuildIndex builds = new(locator, []);

    /// <summary>Those that are reported. They are the prepared ones, unless the tests have loaded others.</summary>
    public BuildIndex BuildsOf(IEnumerable<AssemblyHits> assemblies)
    {
        var reported = assemblies
            .Where(item => item.IsReported)
            .SelectMany(item => item.Build.Copies, (item, copy) => (copy.Path, item.Build.Binary))
            .ToList();
        if (!reported.SequenceEqual(copies))
            (copies, builds) = (reported, new BuildIndex(locator, reported));
        return builds;
    }

    /// <summary>Ends only when no file is being read any more, so that the assemblies can be put back.</summary>
    public async Task BesideAsync(Func<Task> tests, IEnumerable<AssemblyHits> assemblies)
    {
        using var ended = new CancellationTokenSource();
        var waiting = BuildsOf(assemblies).All.ToList();
        var preparing = Task.Factory.StartNew(
            () => Workers.ForEach(waiting, prepare, ended.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            await tests();
        }
        finally
        {
            await ended.CancelAsync();
            // What failed here fails again where it is needed, and is reported there.
            await preparing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}

using System.Collections.Concurrent;

namespace CoverPrune.Tests.Pruning.Rules;

/// <summary>One build of a snippet, measured in each way. It is made once, for all the tests that ask for it.</summary>
internal sealed record SnippetRuns(SnippetResult Probed, SnippetResult UnderCoverlet, SnippetResult WithoutBinaries)
{
    private static readonly ConcurrentDictionary<(string, bool), Lazy<Task<SnippetRuns>>> Made = new();

    public static Task<SnippetRuns> Of(string name, bool release) =>
        Made.GetOrAdd((name, release), _ => new(() => MakeAsync(name, release))).Value;

    private static async Task<SnippetRuns> MakeAsync(string name, bool release)
    {
        using var snippet = new Snippet(name, release);
        return new SnippetRuns(
            await snippet.MeasureAsync(),
            await snippet.UnderCoverletAsync(),
            await snippet.WithoutBinariesAsync()
        );
    }
}

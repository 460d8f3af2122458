namespace CoverPrune.Platform;

internal static class BackgroundWork
{
    /// <summary>
    /// Gets through as many of the items as it can while the main work runs, and ends only when none is being worked on any
    /// more. It must be work that is done anyway where it is needed, since a failure in it is dropped here.
    /// </summary>
    public static async Task<TResult> BesideAsync<T, TResult>(
        Func<Task<TResult>> main,
        IReadOnlyList<T> items,
        Action<T> work
    )
    {
        using var ended = new CancellationTokenSource();
        var working = Task.Factory.StartNew(
            () => Workers.ForEach(items, work, ended.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            return await main();
        }
        finally
        {
            await ended.CancelAsync();
            await working.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}

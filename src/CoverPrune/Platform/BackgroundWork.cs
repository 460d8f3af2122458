namespace CoverPrune.Platform;

internal static class BackgroundWork
{
    /// <summary>
    /// Gets through as many of the items as it can while the main work runs, and unless cancelled ends only when none is being worked on any
    /// more. It must be work that is done anyway where it is needed, since a failure in it is dropped here.
    /// </summary>
    public static async Task<TResult> BesideAsync<T, TResult>(
        Func<Task<TResult>> main,
        IReadOnlyList<T> items,
        Action<T> work,
        CancellationToken cancellation
    )
    {
        using var ended = new CancellationTokenSource();
        var token = ended.Token;
        var working = Task.Factory.StartNew(
            () => Workers.ForEach(items, WorkUnlessEnded, cancellation),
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

        void WorkUnlessEnded(T item)
        {
            token.ThrowIfCancellationRequested();
            work(item);
        }
    }
}

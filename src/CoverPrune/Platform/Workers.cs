using System.Runtime.ExceptionServices;

namespace CoverPrune.Platform;

/// <summary>Works through a list on every core, with stacks deep enough for deeply nested sources.</summary>
internal static class Workers
{
    private const int StackSize = 256 << 20;

    public static TResult[] Map<T, TResult>(
        IReadOnlyList<T> items,
        Func<T, TResult> work,
        CancellationToken cancellation
    )
    {
        var results = new TResult[items.Count];
        ForEach([.. items.Index()], item => results[item.Index] = work(item.Item), cancellation);
        return results;
    }

    /// <summary>
    /// Stops at the first failure, and throws that of the earliest item as it is. When cancelled it returns at once, and
    /// leaves the items under way to their threads, since coverlet and the compiler cannot be stopped. So no work on an
    /// item may write to a file of the user's.
    /// </summary>
    public static void ForEach<T>(IReadOnlyList<T> items, Action<T> work, CancellationToken cancellation)
    {
        var next = -1;
        var failures = new System.Collections.Concurrent.ConcurrentDictionary<int, Exception>();
        var threads = Enumerable.Range(0, Math.Min(items.Count, Environment.ProcessorCount)).Select(_ => Start(Drain));
        Task.WaitAll([.. threads], cancellation);
        cancellation.ThrowIfCancellationRequested();
        if (!failures.IsEmpty)
            ExceptionDispatchInfo.Throw(failures[failures.Keys.Min()]);

        void Drain()
        {
            int index;
            while (
                failures.IsEmpty
                && !cancellation.IsCancellationRequested
                && (index = Interlocked.Increment(ref next)) < items.Count
            )
            {
                try
                {
                    work(items[index]);
                }
                catch (Exception error)
                {
                    failures[index] = error;
                }
            }
        }
    }

    private static Task Start(Action work)
    {
        var ended = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        new Thread(
            () =>
            {
                work();
                ended.SetResult();
            },
            StackSize
        )
        {
            IsBackground = true,
        }.Start();
        return ended.Task;
    }
}

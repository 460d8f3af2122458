using CoverPrune.Platform;

namespace CoverPrune.Tests.Platform;

public sealed class WorkersTests
{
    [Fact]
    public void Cancelling_does_not_wait_for_work_that_cannot_be_stopped()
    {
        using var cancellation = new CancellationTokenSource();
        var released = new TaskCompletionSource();

        Assert.Throws<OperationCanceledException>(() => Workers.ForEach([1, 2, 3], Hang, cancellation.Token));

        released.SetResult();

        void Hang(int item)
        {
            if (item == 1)
                cancellation.Cancel();
            released.Task.Wait(CancellationToken.None);
        }
    }
}

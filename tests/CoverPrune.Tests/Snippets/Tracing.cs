// Compiled with the random programs. Each value that one of them tests comes from here, and is logged under its id.
public static class Tracing
{
    public static readonly List<string> Log = [];

    private static uint state = 1;
    private static int fuel;

    public static void Start(int program) => (state, fuel) = ((uint)program * 7919 + 1, 12);

    // Some ids always have one value, so that many decisions go one way only.
    public static int V(int id)
    {
        state = state * 1664525 + 1013904223;
        return Note(id, id % 3 == 0 ? id / 3 % 12 : (int)(state >> 16) % 12);
    }

    public static int Note(int id, int value) { Log.Add($"{id} {value}"); return value; }
    public static bool Is(int id, bool value) => Note(id, value ? 1 : 0) == 1;
    public static bool T(int id) => V(id) % 2 == 1;
    public static bool Fuel(int id) => Is(id, fuel-- > 0);
    public static string S(int id) => V(id) is var value && value < 3 ? null : new string('a', value % 3) + value;
    public static int? N(int id) => V(id) is var value && value < 3 ? null : value;
    public static decimal? M(int id) => N(id);
    public static object O(int id) => V(id) is var value && value < 3 ? null : value < 6 ? value : value < 9 ? "" + value : new Pair(value, value % 2);
    public static Pair P(int id) => V(id) is var value && value < 3 ? null : new Pair(value, value % 2);
    public static (int, int) Two(int id) => V(id) is var value ? (value / 4, value % 2) : default;
    public static int[] A(int id) => new int[V(id) % 3];
    public static IEnumerable<int> Sequence(int id) => A(id);
    public static async IAsyncEnumerable<int> Stream(int id) { foreach (var item in A(id)) yield return await Soon(id, item); }
    public static async Task<TValue> Soon<TValue>(int id, TValue value) { if (id % 2 == 0) await new Later(); return value; }
    public static void Maybe(int id) { if (V(id) < 4) throw new IOException(); }
    public static int Call(int id, Func<int> function) => T(id) ? function() : 0;
    public static Task CallAsync(int id, Func<Task> function) => T(id) ? function() : Task.CompletedTask;
    public static int Zero() => 0;
    public static void Use(object value) => Log.Add($"0 {value?.ToString().Length ?? 0}");
    public static readonly object Gate = new();
}

// Really suspends, and is taken up again on the same thread.
public sealed class Later : System.Runtime.CompilerServices.INotifyCompletion
{
    private static readonly Queue<Action> Waiting = new();

    public bool IsCompleted => false;
    public Later GetAwaiter() => this;
    public void GetResult() { }
    public void OnCompleted(Action next) => Waiting.Enqueue(next);

    public static void Finish(Task task)
    {
        while (Waiting.TryDequeue(out var next)) next();
        if (!task.IsCompleted) throw new Exception("It hangs.");
        task.GetAwaiter().GetResult();
    }
}

public sealed record Pair(int Left, int Right)
{
    public bool IsOdd => Right == 1;
}

public sealed class Resource : IDisposable, IAsyncDisposable
{
    public void Dispose() { }
    public async ValueTask DisposeAsync() => await new Later();
}

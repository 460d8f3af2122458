// Compiled with the random programs and with their twins. Only the twins call the methods that write to Ways.
public static class Tracing
{
    public const bool On = true, Off = false;
    public const int Five = 5;

    public static readonly List<string> Log = [];
    public static readonly HashSet<string> Ways = [];
    public static readonly object Gate = new();
    public static int Level;

    private static uint state = 1;
    private static int fuel;

    public static bool Flag => T(1);

    // Runs a program on values of each type, with a struct or a class for its type parameter.
    public static object Start(Type program, int turn)
    {
        (state, fuel) = ((uint)(int.Parse(program.Name[7..]) * 3 + turn) * 7919 + 1, 12);
        Level = V(1);
        return program.GetMethod("Run").MakeGenericMethod(turn == 1 ? typeof(int) : typeof(string)).Invoke(null, System.Reflection.BindingFlags.DoNotWrapExceptions, null,
            [V(1), V(1), N(1), S(1), O(1), P(1), T(1), F(1), D(1), M(1), Two(1), A(1), V(1), turn == 1 ? V(1) : S(1)], null);
    }

    public static bool Went(int id, bool value) { Arm(id, value ? 0 : 1); return value; }
    public static TValue Seen<TValue>(this TValue value, int id) { Went(id, value is null); return value; }
    public static int Arm(int id, int way) { Ways.Add($"{id} {way}"); return 0; }
    public static int NoMatch(int id, int way) { Arm(id, way); throw new System.Runtime.CompilerServices.SwitchExpressionException(); }
    public static IEnumerable<int> Looped(this IEnumerable<int> items, int id) { foreach (var item in items) yield return item + Arm(id, 0); Arm(id, 1); }
    public static async IAsyncEnumerable<int> Looped(this IAsyncEnumerable<int> items, int id) { await foreach (var item in items) yield return item + Arm(id, 0); Arm(id, 1); }

    // Some ids always have one value, so that many decisions go one way only.
    public static int V(int id)
    {
        state = state * 1664525 + 1013904223;
        var value = id % 3 == 0 ? id / 3 % 12 : (int)(state >> 16) % 12;
        Log.Add($"{id} {value}");
        return value;
    }

    public static bool Is(bool value) => value;
    public static bool T(int id) => V(id) % 2 == 1;
    public static bool? F(int id) => N(id) is { } value ? value % 2 == 1 : null;
    public static bool Fuel() => fuel-- > 0;
    public static string S(int id) => V(id) is var value && value < 3 ? null : new string('a', value % 3) + value;
    public static int? N(int id) => V(id) is var value && value < 3 ? null : value;
    public static decimal? M(int id) => N(id);
    public static TimeSpan? D(int id) => N(id) is { } value ? new TimeSpan(value / 3) : null;
    public static object O(int id) => V(id) switch { < 2 => null, < 4 and var value => value == 2, < 6 and var value => value, < 9 and var value => "" + value, var value => new Pair(value, value % 2) };
    public static Pair P(int id) => V(id) is var value && value < 3 ? null : new Pair(value, value % 2);
    public static Truth U(int id) => new(T(id));
    public static (int, int) Two(int id) => V(id) is var value ? (value / 4, value % 2) : default;
    public static int[] A(int id) => new int[V(id) % 3];
    public static IEnumerable<int> Sequence(int id) => A(id);
    public static async IAsyncEnumerable<int> Stream(int id) { foreach (var item in A(id)) yield return await Soon(id, item); }
    public static async Task<TValue> Soon<TValue>(int id, TValue value) { if (id % 2 == 0) await new Later(); return value; }
    public static void Maybe(int id) { if (V(id) < 4) throw new IOException(); }
    public static int Call(int id, Func<int> function) => T(id) ? function() : 0;
    public static Task CallAsync(int id, Func<Task> function) => T(id) ? function() : Task.CompletedTask;
    public static int Zero() => 0;
    public static int Both(object first, object second) => $"{first}{second}".Length;
    public static int Wide(long? value) => (int)value.GetValueOrDefault();
    public static void Use(object value) => Log.Add($"0 {value?.ToString().Length ?? 0}");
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
    public string Name => Left > 6 ? "big" : null;
    public int? Size => Left > 4 ? Left : null;
}

public readonly record struct Truth(bool Value)
{
    public static bool operator true(Truth truth) => truth.Value;
    public static bool operator false(Truth truth) => !truth.Value;
    public static Truth operator &(Truth first, Truth second) => new(first.Value & second.Value);
    public static Truth operator |(Truth first, Truth second) => new(first.Value | second.Value);
}

public sealed class Resource : IDisposable, IAsyncDisposable
{
    public void Dispose() { }
    public async ValueTask DisposeAsync() => await new Later();
}

using System.Reflection;
using System.Runtime.CompilerServices;

namespace CoverPrune.Recorder;

/// <summary>
/// Knows whose work each thread is doing, and gives each method its own probes in each scope. A scope travels with the
/// execution context, so it follows a test through <c>await</c> and into the tasks that it starts. Instrumented
/// assemblies call this by address, and so need no reference to it.
/// </summary>
internal static class Scopes
{
    private const int PageBits = 7;
    private const int PageSize = 1 << PageBits;

    private static readonly object Turn = new();
    private static readonly AsyncLocal<Scope?> Ambient = new(change => current = change.CurrentValue);
    private static readonly ConditionalWeakTable<object, object> Instances = new();

    [ThreadStatic]
    private static Scope? current;

    private static Scope? stray;
    private static Log? log;
    private static int methods;
    private static int scopes;
    private static int moment;

    /// <param name="folder">Where the log goes.</param>
    /// <param name="methodCount">How many methods all instrumented assemblies have.</param>
    public static void Start(string folder, int methodCount)
    {
        lock (Turn)
        {
            log ??= new Log(folder, Environment.GetEnvironmentVariable(LogFormat.Variable) ?? LogFormat.Unknown);
            methods = Math.Max(methods, methodCount);
        }
    }

    /// <summary>Notes that a method runs, and gives the address of its probes.</summary>
    public static IntPtr Enter(int method, int size)
    {
        var scope = current is { HasEnded: false } own ? own : stray;
        return
            scope?.Pages[method >> PageBits] is { } page
            && page[method & (PageSize - 1)] is var probes
            && probes != IntPtr.Zero
            ? probes
            : Add(method, size);
    }

    /// <summary>Begins a scope for a method of a test assembly, unless that works for one which is open. Gives what closes it.</summary>
    public static object? Open(int method, int kind, object? instance)
    {
        // What a test has left behind is no fixture, and a test that another calls is no test.
        var outer = current;
        if (
            (ScopeKind)kind == ScopeKind.Support
                ? outer is not null
                : outer is { HasEnded: false, Kind: not ScopeKind.Support }
        )
            return null;
        Scope scope;
        lock (Turn)
        {
            scope = new Scope((ScopeKind)kind, outer);
            stray = null;
            log!.Add(
                0,
                scope.Number,
                LogFormat.Opened,
                ++moment,
                kind,
                method,
                instance is null ? 0 : (int)Instances.GetValue(instance, _ => scope.Number)
            );
        }
        return Ambient.Value = scope;
    }

    /// <param name="opened">What <see cref="Open"/> gave.</param>
    /// <param name="result">The task that the method returned, or else any text. Null if it threw.</param>
    public static void Close(object? opened, object? result)
    {
        if (opened is not Scope scope)
            return;
        Ambient.Value = scope.Outer;
        // A ValueTask may be awaited only once, so only the task within it is watched, if that is what it holds.
        var work =
            result is ValueType
                ? result.GetType().GetField("_obj", BindingFlags.Instance | BindingFlags.NonPublic)?.GetValue(result)
                    ?? ""
                : result;
        if (work is Task task)
            task.ContinueWith(
                done => End(scope, done.Status != TaskStatus.RanToCompletion),
                CancellationToken.None,
                TaskContinuationOptions.ExecuteSynchronously,
                TaskScheduler.Default
            );
        else if (work is null or (string and not LogFormat.Endless))
            End(scope, hasFailed: work is null);
    }

    private static void End(Scope scope, bool hasFailed)
    {
        lock (Turn)
        {
            (scope.HasEnded, stray) = (true, null);
            log!.Add(0, scope.Number, LogFormat.Closed, ++moment, hasFailed ? 1 : 0);
        }
    }

    private static IntPtr Add(int method, int size)
    {
        lock (Turn)
        {
            var scope = current is { HasEnded: false } own ? own : stray;
            if (scope is null)
            {
                scope = new Scope(ScopeKind.Stray, outer: null);
                log!.Add(0, scope.Number, LogFormat.Opened, moment, (int)ScopeKind.Stray, method, 0);
                stray = scope;
            }
            var page = scope.Pages[method >> PageBits] ??= new IntPtr[PageSize];
            return page[method & (PageSize - 1)] = log!.Add(size, scope.Number, method);
        }
    }

    private sealed class Scope(ScopeKind kind, Scope? outer)
    {
        public int Number { get; } = ++scopes;

        public ScopeKind Kind => kind;

        public Scope? Outer => outer;

        /// <summary>The address of each method's probes.</summary>
        public IntPtr[]?[] Pages { get; } = new IntPtr[(methods >> PageBits) + 1][];

        public bool HasEnded { get; set; }
    }
}

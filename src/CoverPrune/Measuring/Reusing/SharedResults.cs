using CoverPrune.Measuring.Instrumenting.Tracking;

namespace CoverPrune.Measuring.Reusing;

/// <summary>
/// Chooses the tests that may use the result of a method without running it, because another test ran it first. From the
/// method it climbs to its callers in the same trace, and on the way looks for each place that keeps a result: a static
/// field, an object that tests share, or a library.
/// </summary>
/// <example>
/// <code>
/// static int First => (table ??= Make.Table())[0];
/// </code>
/// Only the first test runs <c>Make.Table</c>. Its caller fills a static field, so all tests that use that type depend on it.
/// </example>
internal sealed class SharedResults(TraceIndex index, TestChoice choice)
{
    private readonly HashSet<(int Trace, int Method, bool IsKept)> seen = [];
    private readonly HashSet<int> spread = [];
    private readonly HashSet<int> filled = [];
    private readonly HashSet<string> remembering = [];
    private readonly Dictionary<int, bool> once = [];
    private readonly Queue<(int Trace, int Method, bool IsKept)> pending = [];
    private string cause = "";
    private string reason = "";

    /// <param name="trace">Its own tests are not chosen here.</param>
    /// <param name="method">One that ran in it.</param>
    /// <param name="cause">What has happened to that method, as a clause.</param>
    public void Follow(int trace, int method, string cause)
    {
        this.cause = cause;
        Use(trace, method);
        Drain();
    }

    /// <summary>For code that now writes what other tests may read.</summary>
    public void FollowWrites(int method, string cause)
    {
        this.cause = reason = cause;
        Fill(index[method].Fills);
        Drain();
    }

    private void Drain()
    {
        while (!choice.IsAll && pending.TryDequeue(out var next))
        {
            var method = index[next.Method];
            reason = $"{cause}, and {TrackedAssembly.Shown($"{method.Type}::{method.Name}")} may keep what came of it";
            Fill(method.Fills.Concat(method.Calls.SelectMany(call => index.FedTypes[call])));
            if (next.IsKept && remembering.Add(method.Type))
                ShareObjects(method.Type);
            Climb(next.Trace, next.Method, method);
        }
    }

    private void Fill(IEnumerable<int> types)
    {
        foreach (var user in types.Where(filled.Add).SelectMany(type => index.Users[type]))
            Spread(user);
    }

    private void ShareObjects(string type)
    {
        foreach (var user in index.OfType[type])
        {
            foreach (var trace in index.TracesWith(user).Where(trace => !index.Constructs(trace, type)))
                Choose(trace, user);
        }
    }

    private void Climb(int trace, int place, MethodOutline method)
    {
        var isCalled = false;
        foreach (var key in method.Keys)
        {
            foreach (var caller in index.Callers[key].Where(caller => caller != place))
            {
                if (index.Around(trace, caller) is not { } home)
                    continue;
                // Whoever calls a delegate may have called a lambda, but only its maker shows that it was made here.
                isCalled |= key != CallKeys.DelegateCall;
                Reach(home, caller, isKept: index[caller].KeptCalls.Contains(key));
            }
        }
        if (!isCalled)
            ClimbFromOutside(trace, place, method, isEntry: index.Traces[trace].Entries.Contains(place));
    }

    // No code of the user's has called it, so a runner, the runtime or a library has.
    private void ClimbFromOutside(int trace, int place, MethodOutline method, bool isEntry)
    {
        var kin = index.OfType[method.Type];
        if (method.Has(Traits.Part) || method.Keys.Contains(CallKeys.DelegateCall))
        {
            // It was handed on, by code that ran for another test or in a fixture.
            var makers = method.Has(Traits.Part)
                ? kin.Where(other => index[other].Name == method.Member)
                : index.Callers[method.Keys[0]];
            foreach (var maker in isEntry || MayRunOnce(place) ? makers : [])
                Spread(maker);
        }
        else if (isEntry || method.ShortName == ".cctor")
        {
            // The tests of a trace are known, and those of a type's initializer use that type.
        }
        else if (method.Has(Traits.Static | Traits.Constructor))
        {
            choice.AddAll($"{reason}: a library calls it, as it does a program's start or a service's constructor");
        }
        else if (!method.Has(Traits.Everyday) && MayRunOnce(place))
        {
            foreach (var other in kin)
                Spread(other);
        }
        else
        {
            // Whoever made the object has handed it to the library.
            foreach (
                var maker in kin.Where(other => index[other].Has(Traits.Constructor))
                    .SelectMany(constructor => index.Callers[index[constructor].Keys[0]])
            )
            {
                if (index.Around(trace, maker) is { } home)
                    Use(home, maker);
            }
        }
    }

    private bool MayRunOnce(int method) =>
        once.TryGetValue(method, out var known) ? known : once[method] = index.MayRunOnce(method);

    private void Spread(int method)
    {
        foreach (var trace in spread.Add(method) ? index.TracesWith(method) : [])
            Choose(trace, method);
    }

    // What it has made of the result may be kept in turn.
    private void Choose(int trace, int method)
    {
        choice.Add(index.Traces[trace], reason);
        Use(trace, method);
    }

    // Anywhere in the method, and so perhaps in the part that runs once.
    private void Use(int trace, int method) => Reach(trace, method, isKept: index[method].Has(Traits.Remembers));

    private void Reach(int trace, int method, bool isKept)
    {
        if (seen.Add((trace, method, isKept)))
            pending.Enqueue((trace, method, isKept));
    }
}

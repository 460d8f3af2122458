using CoverPrune.Measuring.Instrumenting.Tracking;

namespace CoverPrune.Measuring.Reusing;

/// <summary>Looks up methods and traces by each other. Both are known by their places, and each table is made when first needed.</summary>
internal sealed class TraceIndex(IReadOnlyList<KnownMethod> methods, IReadOnlyList<Trace> traces)
{
    private readonly int[]?[] members = new int[traces.Count][];

    public IReadOnlyList<Trace> Traces => traces;

    /// <summary>By the key of a call.</summary>
    public ILookup<int, int> Callers => field ??= By(method => method.Calls);

    /// <summary>By a type whose static state they may read.</summary>
    public ILookup<int, int> Users => field ??= By(method => method.Uses);

    public ILookup<string, int> OfType => field ??= By<string>(method => [method.Type]);

    /// <summary>The types that a call with this key fills from its arguments.</summary>
    public ILookup<int, int> FedTypes =>
        field ??= methods
            .Select(method => method.Outline)
            .Where(method => method.Has(Traits.IsFed))
            .SelectMany(method => method.Fills, (method, type) => (Key: method.Keys[0], Type: type))
            .ToLookup(item => item.Key, item => item.Type);

    private List<int>[] Containing => field ??= Invert();

    private ILookup<string, int> Owned =>
        field ??= traces
            .Index()
            .Where(item => item.Item.Origin == Origin.Test)
            .SelectMany(item => item.Item.Owners, (item, owner) => (owner, item.Index))
            .ToLookup(item => item.owner, item => item.Index);

    public MethodOutline this[int method] => methods[method].Outline;

    public int[] MethodsOf(int trace) =>
        members[trace] ??= [.. Footprint.Read(traces[trace].Code).Select(item => item.Method)];

    public IReadOnlyList<int> TracesWith(int method) => Containing[method];

    /// <summary>
    /// The trace in which a method ran that may have led to code in this one. Stray code is cut into traces by the moment,
    /// so its caller may be in any of those, or in one of the tests that were running.
    /// </summary>
    public int? Around(int trace, int method) =>
        Has(trace, method) ? trace
        : traces[trace].Origin != Origin.Stray ? null
        : traces[trace]
            .Owners.SelectMany(owner => Owned[owner])
            .Where(own => Has(own, method))
            .Concat(TracesWith(method).Where(other => traces[other].Origin == Origin.Stray))
            .Cast<int?>()
            .FirstOrDefault();

    /// <summary>If not, the objects of the type that it used were made for others too.</summary>
    public bool Constructs(int trace, string type) =>
        traces[trace] is { Owners.Length: 1, ServesAll: false }
        && OfType[type]
            .Any(method =>
                this[method].Has(Traits.Constructor) && !this[method].Has(Traits.Static) && Has(trace, method)
            );

    /// <summary>False if two tests of one class have each run it in one run, so that no fixture or library keeps its result.</summary>
    public bool MayRunOnce(int method)
    {
        var seen = new Dictionary<(int, string), string>();
        return TracesWith(method)
            .Select(trace => traces[trace])
            .Where(trace => trace is { Owners.Length: 1, ServesAll: false })
            .All(trace =>
                (trace.Run, trace.Owners[0].Split("::")[0]) is var place
                && (seen.TryAdd(place, trace.Owners[0]) || seen[place] == trace.Owners[0])
            );
    }

    private bool Has(int trace, int method) => Array.BinarySearch(MethodsOf(trace), method) >= 0;

    private ILookup<TKey, int> By<TKey>(Func<MethodOutline, IEnumerable<TKey>> keys) =>
        methods
            .Index()
            .SelectMany(item => keys(item.Item.Outline), (item, key) => (key, item.Index))
            .ToLookup(item => item.key, item => item.Index);

    private List<int>[] Invert()
    {
        List<int>[] containing = [.. methods.Select(_ => new List<int>())];
        for (var trace = 0; trace < traces.Count; trace++)
        {
            foreach (var method in MethodsOf(trace))
                containing[method].Add(trace);
        }
        return containing;
    }
}

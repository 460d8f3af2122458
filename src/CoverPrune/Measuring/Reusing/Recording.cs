using System.Text.RegularExpressions;
using CoverPrune.Measuring.Instrumenting.Tracking;
using CoverPrune.Recorder;

namespace CoverPrune.Measuring.Reusing;

/// <summary>Turns the logs of one run of a test assembly into traces: it works out for which tests each scope ran.</summary>
internal sealed partial class Recording
{
    private readonly TrackedCode code;
    private readonly MethodTable table;
    private readonly Dictionary<int, string> tests;
    private readonly List<(string Test, string Sources)> sources;

    // By the very list, since that of an object which NUnit keeps for a whole class is long, and asked for at each set-up.
    private readonly Dictionary<string[], Draft> shared = [];
    private readonly Dictionary<int, string[]> fed = [];
    private readonly Dictionary<(string, bool, Origin), Draft> drafts = [];

    /// <param name="logs">Those of all its processes.</param>
    /// <param name="assembly">Null if it could not be instrumented, so that none of its tests is known.</param>
    /// <param name="code">The methods that the logs name.</param>
    /// <param name="table">Gives them their places.</param>
    /// <param name="run">Counts the runs of these tests.</param>
    public Recording(
        IEnumerable<ProcessLog> logs,
        TrackedAssembly? assembly,
        TrackedCode code,
        MethodTable table,
        int run
    )
    {
        (this.code, this.table) = (code, table);
        var known = assembly?.Tests ?? [];
        tests = known.ToDictionary(test => assembly!.FirstMethod + test.Value.Method, test => test.Key);
        sources =
        [
            .. known.Where(test => test.Value.Sources.Length > 0).Select(test => (test.Key, test.Value.Sources)),
        ];
        foreach (var log in logs)
            Add(log);
        Traces =
        [
            .. drafts.Values.Select(draft => new Trace(
                draft.Owners,
                draft.ServesAll,
                draft.Origin,
                run,
                [.. draft.Entries],
                draft.Code.ToArray()
            )),
        ];
    }

    public List<Trace> Traces { get; }

    /// <summary>How often each test was called.</summary>
    public Dictionary<string, int> Rows { get; } = [];

    /// <summary>The tests that ended in an exception.</summary>
    public HashSet<string> Failed { get; } = [];

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();

    private void Add(ProcessLog log)
    {
        var scopes = log.Scopes();
        var owners = OwnersOf(scopes);
        var company = CompanyOf(scopes);
        var homes = scopes.ToDictionary(scope => scope.Number, scope => DraftOf(scope, owners, company));
        foreach (var scope in scopes.Where(scope => scope.Kind != ScopeKind.Stray))
        {
            homes[scope.Number].Entries.Add(table.PlaceOf(scope.Method));
            if (scope.Kind == ScopeKind.Test && tests.TryGetValue(scope.Method, out var test))
                Rows[test] = Rows.GetValueOrDefault(test) + 1;
            if (scope.HasFailed)
                Failed.UnionWith(owners.GetValueOrDefault(scope) is [var only] ? [only] : []);
        }
        // A process that outlasts its tests may have opened more since.
        log.Probes(
            (scope, method, probes) =>
                (homes.GetValueOrDefault(scope) ?? DraftOf([], servesAll: true, Origin.Aftermath)).Code.Add(
                    table.PlaceOf(method),
                    probes
                )
        );
    }

    /// <summary>Those of the scopes of known tests, and of the scopes on their objects.</summary>
    private Dictionary<LoggedScope, string[]> OwnersOf(List<LoggedScope> scopes)
    {
        var calls = scopes.FindAll(scope => scope.Kind == ScopeKind.Test && tests.ContainsKey(scope.Method));
        var onInstance = calls
            .GroupBy(call => call.Instance, call => tests[call.Method])
            .ToDictionary(same => same.Key, Sorted);
        return calls
            .Select(call => (call, new[] { tests[call.Method] }))
            .Concat(
                scopes
                    .Where(scope =>
                        scope.Kind == ScopeKind.Instance
                        && scope.Instance != 0
                        && onInstance.ContainsKey(scope.Instance)
                    )
                    .Select(scope => (scope, onInstance[scope.Instance]))
            )
            .ToDictionary(
                item => item.Item1,
                item => item.Item2,
                (IEqualityComparer<LoggedScope>)ReferenceEqualityComparer.Instance
            );
    }

    /// <summary>For each stray or supporting scope, the others that were open when it began.</summary>
    private static ILookup<int, LoggedScope> CompanyOf(List<LoggedScope> scopes)
    {
        var (open, company) = (new List<LoggedScope>(), new List<(int Scope, LoggedScope Other)>());
        // A stray scope has the moment of the event before it.
        foreach (var scope in scopes.OrderBy(scope => (scope.Start, scope.Kind == ScopeKind.Stray)))
        {
            open.RemoveAll(other => other.End <= scope.Start);
            if (scope.Kind is ScopeKind.Stray or ScopeKind.Support)
                company.AddRange(open.Select(other => (scope.Number, other)));
            if (scope.Kind != ScopeKind.Stray)
                open.Add(scope);
        }
        return company.ToLookup(item => item.Scope, item => item.Other);
    }

    private static string[] Sorted(IEnumerable<string> names) => [.. names.Distinct().Order(StringComparer.Ordinal)];

    private Draft DraftOf(
        LoggedScope scope,
        Dictionary<LoggedScope, string[]> owners,
        ILookup<int, LoggedScope> company
    )
    {
        if (owners.TryGetValue(scope, out var own))
            return shared.TryGetValue(own, out var draft)
                ? draft
                : shared[own] = DraftOf(own, servesAll: false, Origin.Test);
        var (entry, others) = (code[scope.Method].Method, company[scope.Number].ToList());
        var running = Sorted(others.SelectMany(other => owners.GetValueOrDefault(other, [])));
        if (scope.Kind == ScopeKind.Stray)
            return DraftOf(
                running,
                servesAll: running.Length == 0 || !others.TrueForAll(owners.ContainsKey),
                Origin.Stray
            );
        return scope.Kind == ScopeKind.Test || entry.Has(Traits.TearsDown) && !entry.Has(Traits.Part)
                ? DraftOf([], servesAll: true, Origin.Aftermath)
            : FedBy(scope.Method) is [_, ..] served ? DraftOf(served, servesAll: false, Origin.Data)
            // Code that a running test has reached without its context may start in a test assembly too.
            : DraftOf(running, servesAll: true, Origin.SetUp);
    }

    /// <summary>The tests whose attributes name the member or the type of this method as their source of data.</summary>
    private string[] FedBy(int number)
    {
        if (fed.TryGetValue(number, out var known))
            return known;
        var entry = code[number].Method;
        var (name, type) = (
            entry.ShortName.Replace("get_", "", StringComparison.Ordinal),
            entry.Type.Replace('/', '+')
        );
        var isOfAClass =
            name is ".ctor" or "GetEnumerator" || name.EndsWith(".GetEnumerator", StringComparison.Ordinal);
        return fed[number] = !entry.Has(Traits.Plain)
            ? []
            : Sorted(
                sources
                    .Where(test =>
                        isOfAClass
                            ? test.Sources.Contains("ClassData", StringComparison.Ordinal)
                                && test.Sources.Contains(type, StringComparison.Ordinal)
                            : entry.Has(Traits.Static | Traits.Part)
                                && Word().Matches(test.Sources).Any(word => word.Value == name)
                    )
                    .Select(test => test.Test)
            );
    }

    private Draft DraftOf(string[] owners, bool servesAll, Origin origin)
    {
        var key = (owners is [var only] ? only : string.Join('\n', owners), servesAll, origin);
        return drafts.TryGetValue(key, out var draft) ? draft : drafts[key] = new Draft(owners, servesAll, origin);
    }

    private sealed record Draft(string[] Owners, bool ServesAll, Origin Origin)
    {
        public HashSet<int> Entries { get; } = [];

        public Footprint Code { get; } = new();
    }
}

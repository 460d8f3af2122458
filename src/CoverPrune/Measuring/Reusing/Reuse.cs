using CoverPrune.Measuring.Instrumenting.Tracking;

namespace CoverPrune.Measuring.Reusing;

/// <summary>
/// Decides which tests of one assembly run, and joins what they record with the records of the others. The first choice
/// goes by what has changed. What the chosen tests then cover may show that more must run with them.
/// </summary>
internal sealed class Reuse
{
    /// <summary>Up to so many tests run along when they share a cache with a chosen one. Among more, the order hardly matters.</summary>
    private const int SmallGroup = 20;

    private readonly Records records;
    private readonly Dictionary<string, TestOutline> tests;
    private readonly MethodTable table;
    private readonly HashSet<string> removed;
    private readonly HashSet<Trace> outdated = new(ReferenceEqualityComparer.Instance);

    /// <summary>Whether a test is gone or may now be skipped, so that what was set up for it may not be any more.</summary>
    private bool hasLostTests;

    /// <param name="records">From the last run.</param>
    /// <param name="tests">Those that there are now.</param>
    /// <param name="table">The methods of the records.</param>
    /// <param name="reasonForAll">Set if more than code has changed.</param>
    public Reuse(Records records, Dictionary<string, TestOutline> tests, MethodTable table, string? reasonForAll)
    {
        (this.records, this.tests, this.table, Choice) = (records, tests, table, new TestChoice(tests.Keys));
        removed = [.. records.Tests.Keys.Except(tests.Keys)];
        if (reasonForAll is not null)
            Choice.AddAll(reasonForAll);
        else
            Choose();
    }

    public TestChoice Choice { get; }

    /// <summary>The records that hold after the chosen tests have run, but for their surroundings.</summary>
    /// <param name="fresh">Null if none was chosen.</param>
    /// <param name="passed">How many tests passed in that run.</param>
    public Records Join(Recording? fresh, int passed)
    {
        var touched = Touched(fresh);
        var kept = Choice.IsAll
            ? []
            : records
                .Traces.Where(trace => !outdated.Contains(trace))
                .Select(trace => Remains(trace, touched))
                .OfType<Trace>();
        // Those without owners would otherwise grow in number with each run.
        var traces = kept.Concat(fresh?.Traces ?? []).ToLookup(trace => trace.ServesAll && trace.Owners.Length == 0);
        return new Records
        {
            Methods = table.Known,
            Tests = tests.ToDictionary(
                test => test.Key,
                test => new KnownTest(
                    test.Value.Hash,
                    Choice.IsAll || touched.Contains(test.Key)
                        ? fresh?.Rows.GetValueOrDefault(test.Key) ?? 0
                        : records.Tests[test.Key].Rows
                )
            ),
            Traces =
            [
                .. traces[false],
                .. traces[true]
                    .GroupBy(
                        trace => (trace.Origin, trace.IsDoubtful),
                        (_, same) =>
                            same.Last() with
                            {
                                Entries = [.. same.SelectMany(trace => trace.Entries).Distinct()],
                                Code = Footprint.Joined(same.Select(trace => trace.Code)),
                            }
                    ),
            ],
            OtherTests = fresh is null ? records.OtherTests : Math.Max(0, passed - fresh.Rows.Values.Sum()),
            Runs = records.Runs + 1,
        };
    }

    /// <summary>Chooses more tests, where the joined records may differ from those of a full run. False if they hold as they are.</summary>
    public bool Widen(Records joined, Recording? fresh)
    {
        var (before, touched) = (Choice.Reasons.Count, Touched(fresh));
        if (Choice.IsAll || touched.Count == 0 && joined.OtherTests + joined.Tests.Values.Sum(test => test.Rows) > 0)
            return false;
        if (joined.OtherTests + joined.Tests.Values.Sum(test => test.Rows) == 0)
            Choice.AddAll("no test would be left");
        if (
            Choice.Reasons.Keys.FirstOrDefault(test =>
                records.Tests.GetValueOrDefault(test) is { Rows: > 0 } known
                && known.Hash == tests[test].Hash
                && joined.Tests[test].Rows == 0
            ) is
            { } missed
        )
            Choice.AddAll($"{TrackedAssembly.Shown(missed)} did not run when it was asked to");

        var index = new TraceIndex(table.Known, [.. records.Traces, .. fresh?.Traces ?? []]);
        var shared = new SharedResults(index, Choice);
        var covered = Footprint.Union(joined.Traces.Where(trace => !trace.IsDoubtful).Select(trace => trace.Code));
        foreach (
            var (place, trace) in records
                .Traces.Index()
                .Where(item => Remains(item.Item, touched) is not { IsDoubtful: false })
        )
        {
            foreach (
                var (method, _) in Footprint
                    .Read(trace.Code)
                    .Where(item =>
                        !table.HasChanged(item.Method)
                        && !IsCovered(item.Slots.Span, covered.GetValueOrDefault(item.Method))
                    )
            )
            {
                var cause = $"{table.Shown(method)} is less covered than before";
                Choice.Add(trace, cause);
                shared.Follow(place, method, cause);
            }
        }
        foreach (
            var method in Enumerable
                .Range(records.Methods.Count, table.Known.Count - records.Methods.Count)
                .Where(method => index[method].ShortName != ".cctor")
        )
            shared.FollowWrites(method, $"{table.Shown(method)} is new, and writes static state");
        AddCompanions(index, touched);
        return Choice.IsAll || Choice.Reasons.Count > before;
    }

    private static bool IsCovered(ReadOnlySpan<byte> slots, byte[]? covered)
    {
        for (var index = 0; index < slots.Length; index++)
        {
            if ((slots[index] & ~(covered?[index] ?? 0)) != 0)
                return false;
        }
        return true;
    }

    private void Choose()
    {
        var edited = tests
            .Where(test => records.Tests.GetValueOrDefault(test.Key) is { } known && known.Hash != test.Value.Hash)
            .Select(test => test.Key)
            .ToList();
        Choice.Add(records.Failed, "it failed last time");
        Choice.Add(tests.Keys.Where(test => !records.Tests.ContainsKey(test)), "it is new");
        Choice.Add(edited, "its attributes or its class changed");

        var index = new TraceIndex(table.Known, records.Traces);
        var changes = Enumerable
            .Range(0, table.Known.Count)
            .Where(table.HasChanged)
            .SelectMany(index.TracesWith, (method, trace) => (Method: method, Trace: trace))
            .ToList();
        var causes = changes
            .Select(change => change.Method)
            .Distinct()
            .ToDictionary(method => method, method => $"{table.Shown(method)} changed");
        foreach (var (method, trace) in changes)
        {
            outdated.Add(records.Traces[trace]);
            Choice.Add(records.Traces[trace], causes[method]);
        }
        hasLostTests = removed.Count + edited.Count > 0 || outdated.Any(trace => trace.Origin == Origin.Data);
        var shared = new SharedResults(index, Choice);
        foreach (var (method, trace) in changes.TakeWhile(_ => !Choice.IsAll))
            shared.Follow(trace, method, causes[method]);
        AddCompanions(index, Touched(fresh: null));
    }

    // Whether a cache is hit or missed depends on the tests that ran before.
    private void AddCompanions(TraceIndex index, HashSet<string> touched)
    {
        var methods = index
            .Traces.Index()
            .Where(item => !Choice.IsAll && item.Item.Owners.Any(touched.Contains))
            .SelectMany(item => index.MethodsOf(item.Index))
            .Distinct();
        foreach (
            var method in methods.Where(method =>
                index[method].Has(Traits.Decides) && index[method].ShortName != ".cctor"
            )
        )
        {
            var outline = index[method];
            if (
                outline.Fills.Length == 0
                && !(
                    outline.Has(Traits.Remembers)
                    && index.TracesWith(method).Any(trace => !index.Constructs(trace, outline.Type))
                )
            )
                continue;
            var group = index.TracesWith(method).SelectMany(trace => index.Traces[trace].Owners).ToHashSet();
            if (group.Overlaps(removed) || group.Count(test => !touched.Contains(test)) <= SmallGroup)
                Choice.Add(
                    group,
                    $"what it covers of {table.Shown(method)} depends on other tests that ran or are gone"
                );
        }
    }

    // What was recorded counts, and not only what was asked for.
    private HashSet<string> Touched(Recording? fresh) =>
        [.. Choice.Reasons.Keys, .. removed, .. fresh?.Rows.Keys ?? Enumerable.Empty<string>()];

    /// <summary>What is left of an earlier trace when these tests have run again or are gone. Null if nothing is.</summary>
    private Trace? Remains(Trace trace, HashSet<string> touched)
    {
        var owners = Array.FindAll(trace.Owners, owner => !touched.Contains(owner));
        if (owners.Length == 0 && !trace.ServesAll)
            return null;
        var isDoubtful =
            owners.Length < trace.Owners.Length
            || (
                touched.Count > 0
                && (trace.Origin == Origin.Aftermath || trace is { Origin: Origin.Stray, ServesAll: true })
            )
            || (hasLostTests && trace.Origin is Origin.SetUp or Origin.Stray);
        return isDoubtful ? trace with { Owners = trace.ServesAll ? [] : owners, IsDoubtful = true } : trace;
    }
}

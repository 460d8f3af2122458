using CoverPrune.Measuring.Reusing;
using CoverPrune.Model;
using CoverPrune.Platform;
using CoverPrune.Recorder;

namespace CoverPrune.Measuring.Running;

/// <summary>Runs those tests of one assembly that a change can reach, and keeps the records of them all.</summary>
internal sealed class IncrementalProject
{
    /// <summary>After so many runs that each showed more tests to be needed, all run.</summary>
    private const int MostAttempts = 2;

    private readonly TestRunner runner;
    private readonly IncrementalRound round;
    private readonly TrackedAssembly? assembly;
    private readonly Records records;
    private readonly Reuse reuse;
    private readonly string key;
    private MethodTable table;
    private Records? joined;
    private string[]? failed;
    private bool hasPassed;

    public IncrementalProject(TestRunner runner, IncrementalRound round)
    {
        (this.runner, this.round) = (runner, round);
        var session = round.Session;
        assembly = round.Code.Assemblies.Find(other =>
            other.Build.Copies.Any(copy => copy.Path == runner.Project.Output)
        );
        key = session.Cache.Key("records", [runner.Project.Output, .. session.Options.Arguments]);
        records = session.Cache.Find(key, RecordsContext.Default.Records) ?? new();
        table = new MethodTable(records.Methods, round.Code);
        reuse = new Reuse(
            records,
            assembly?.Tests ?? [],
            table,
            round.Surroundings.Difference(records.Surroundings, SurroundingsOf(records))
        );
    }

    public bool HasFailedBefore => records.Failed.Length > 0;

    /// <summary>What its tests cover, as far as they have run or are reused.</summary>
    public (MethodTable Table, IReadOnlyList<Trace> Traces) Covered => (table, joined?.Traces ?? []);

    private TestChoice Choice => reuse.Choice;

    private ILog Log => round.Session.Log;

    public async Task<TestResult> RunAsync(TestSelection tests, CancellationToken cancellation)
    {
        tests = tests with { StopsAtAFailure = round.StopsAtAFailure && assembly?.Outline.Retries != true };
        var first = records.Failed.Where(test => assembly?.Tests.ContainsKey(test) == true).ToList();
        if (
            round.StopsAtAFailure
            && first.Count > 0
            && first.Count < (Choice.IsAll ? assembly!.Tests.Count : Choice.Reasons.Count)
            && CanRun(first)
        )
        {
            var (early, recorded) = await RunAsync(first, tests, cancellation);
            if (early is { Verdict: TestVerdict.Failed, Counts.Failed: > 0 })
                return Fail(early, recorded, first);
        }
        for (var attempt = 1; ; attempt++)
        {
            if (await AttemptAsync(tests, cancellation) is { } result)
                return result;
            if (attempt == MostAttempts)
                Choice.AddAll("the tests that ran share state with ever more others");
        }
    }

    /// <summary>A run that failed changes nothing but which tests come first, and one that was cut short nothing at all.</summary>
    public void Save()
    {
        if (failed is null && (!hasPassed || (Choice.IsEmpty && joined!.Tests.Count == records.Tests.Count)))
            return;
        var kept = failed is null
            ? joined! with
            {
                Surroundings = SurroundingsOf(joined!),
            }
            : records with
            {
                Failed = failed,
            };
        round.Session.Cache.Put(key, kept, RecordsContext.Default.Records);
    }

    /// <summary>Null if more tests have been chosen, which must run together with these.</summary>
    private async Task<TestResult?> AttemptAsync(TestSelection tests, CancellationToken cancellation)
    {
        if (!Choice.IsEmpty && !Choice.IsAll && !CanRun(Choice.Reasons.Keys))
            Choice.AddAll("they cannot be run one by one");
        Explain();
        if (Choice.IsAll)
            table = new MethodTable([], round.Code);
        var (result, fresh) = Choice.IsEmpty
            ? (
                new TestResult(runner.Project, TestVerdict.Passed, new TestCounts(), "", TimeSpan.Zero),
                (Recording?)null
            )
            : await RunAsync(Choice.IsAll ? null : [.. Choice.Reasons.Keys], tests, cancellation);
        joined = reuse.Join(fresh, result.Counts?.Passed ?? 1) with { Methods = table.Known };
        // The runner may ask for more tests than were chosen.
        if (!Choice.IsAll && result is { Verdict: TestVerdict.Failed, Counts.Failed: 0, HasFinished: true })
        {
            Choice.AddAll("the runner failed on some of them alone");
            return null;
        }
        // A test that fails early may leave shared code to others, which matters if there is to be a report.
        var isReported = result.Verdict == TestVerdict.Passed || !round.StopsAtAFailure;
        if (isReported && reuse.Widen(joined, fresh))
            return null;
        if (result.Verdict != TestVerdict.Passed)
            return Fail(result, fresh!, [.. Choice.Reasons.Keys]);
        hasPassed = true;
        var reused =
            joined.Tests.Where(test => fresh?.Rows.ContainsKey(test.Key) != true).Sum(test => test.Value.Rows)
            + (fresh is null ? joined.OtherTests : 0);
        return result with { Counts = result.Counts is null ? null : result.Counts with { Reused = reused } };
    }

    private TestResult Fail(TestResult result, Recording recorded, List<string> asked)
    {
        failed = [.. recorded.Failed.Count > 0 ? recorded.Failed : asked.AsEnumerable()];
        return result;
    }

    private bool CanRun(IEnumerable<string> some) =>
        round.MayHideTestsOf(runner.Project) && runner.CanRun(NamesOf(some));

    // An explicit test runs if a filter names it.
    private List<string> NamesOf(IEnumerable<string> some) =>
        [
            .. some.Select(test => assembly!.Tests[test])
                .Where(test => !test.IsExplicit)
                .Select(test => assembly!.Outline.Methods[test.Method].ShortName)
                .Distinct(),
        ];

    private void Explain()
    {
        if (Choice.ReasonForAll is { } reason)
            Log.Note($"All tests of {runner.Project.Title} run, since {reason}.");
        foreach (var (test, own) in Choice.IsAll ? [] : Choice.Reasons)
            Log.Detail($"{TrackedAssembly.Shown(test)} runs, since {own}.");
    }

    /// <param name="some">Null for all.</param>
    /// <param name="tests">The user's own choice.</param>
    /// <param name="cancellation">Ends the process.</param>
    private async Task<(TestResult Result, Recording Recorded)> RunAsync(
        List<string>? some,
        TestSelection tests,
        CancellationToken cancellation
    )
    {
        var hidden =
            some is null || runner.FiltersByName
                ? []
                : assembly!.Tests.ExceptBy(some, test => test.Key).Select(test => test.Value.Token).ToList();
        round.Place(runner.Project, assembly, hidden);
        var name = Guid.NewGuid().ToString("N");
        using var step = Log.Step(
            $"Testing {runner.Project.Title}{(some is null ? "" : $": {some.Count} of {Plural.Of(assembly!.Tests.Count, "test method")}")}"
        );
        var result = await runner.RunAsync(
            tests with
            {
                Names = some is null ? null : NamesOf(some),
                Variables = [new(LogFormat.Variable, name)],
            },
            cancellation
        );
        return (
            result with
            {
                IsWhole = some is null,
            },
            new Recording(round.LogsOf(name), assembly, round.Code, table, records.Runs)
        );
    }

    private Dictionary<string, string> SurroundingsOf(Records known) =>
        round.Surroundings.Of(
            runner.Project,
            runner.Settings,
            known.Methods,
            readsCode: IlInspection.HintFor(runner.Project) is not null
        );
}

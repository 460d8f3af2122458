namespace CoverPrune.Measuring.Reusing;

/// <summary>The tests of one assembly that must run, each with the first reason that was found. It only ever grows.</summary>
internal sealed class TestChoice(IReadOnlyCollection<string> tests)
{
    private readonly HashSet<string> known = [.. tests];

    public Dictionary<string, string> Reasons { get; } = [];

    /// <summary>Set if all must run, and all that was recorded is void.</summary>
    public string? ReasonForAll { get; private set; }

    public bool IsAll => ReasonForAll is not null;

    public bool IsEmpty => !IsAll && Reasons.Count == 0;

    public void AddAll(string reason) => ReasonForAll ??= reason;

    /// <summary>Those that no longer exist are left out.</summary>
    public void Add(IEnumerable<string> chosen, string reason)
    {
        foreach (var test in chosen.Where(known.Contains))
            Reasons.TryAdd(test, reason);
        // To look for the last few takes longer than to run them.
        if (Reasons.Count > 0 && Reasons.Count >= (known.Count < 50 ? known.Count : known.Count * 0.8))
            AddAll($"most must: {reason}");
    }

    /// <summary>All the tests that depend on this trace.</summary>
    public void Add(Trace trace, string reason)
    {
        if (trace.ServesAll)
            AddAll($"{reason}, and any test may depend on that");
        else
            Add(trace.Owners, reason);
    }
}

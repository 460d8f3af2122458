namespace CoverPrune.Model;

/// <summary>Part <c>Index</c> of <c>Count</c>, from 1. <c>Suite</c> is a fingerprint of the sources that were built.</summary>
internal sealed record Shard(int Index, int Count, string Suite = "")
{
    public override string ToString() => $"{Index}/{Count}";
}

/// <summary>
/// A project with code that no report holds. <c>Project</c> is relative to the source root. It <c>IsUnreached</c> if
/// nothing is wrong but that no test loaded it.
/// </summary>
internal sealed record Unmeasured(string Project, string Assembly, string Cause, bool IsUnreached = false)
{
    /// <summary>A test project references it, which may be one that this run left out.</summary>
    public bool HasOtherTests { get; init; }
}

/// <summary>What is known about a measurement besides its lines.</summary>
internal sealed record RunFacts
{
    /// <summary>False if hits only tell whether a line ran.</summary>
    public bool CountsHits { get; init; }

    /// <summary>Some test projects were left out as unaffected by a change.</summary>
    public bool IsPartial { get; init; }

    /// <summary>Some files were judged without their binaries, or without knowing which outcomes were missed.</summary>
    public bool IsApproximate { get; init; }

    /// <summary>It was written with <c>--report-on-failure</c>.</summary>
    public bool TestsFailed { get; init; }

    /// <summary>Null if it is not known for all of them, as for the reports of other tools.</summary>
    public TestCounts? Tests { get; init; }

    public Shard? Shard { get; init; }

    public IReadOnlyList<Unmeasured> Unmeasured { get; init; } = [];

    /// <summary>For all code of the targets that is not measured. Null if the run did not list their files.</summary>
    public IReadOnlyList<Account>? Accounts { get; init; }
}

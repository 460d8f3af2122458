using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Model;

namespace CoverPrune.Measuring;

/// <summary>One of the two ways to a measurement: running the tests, or loading reports.</summary>
internal interface IMeasurer
{
    Task<Measurement> MeasureAsync(CancellationToken cancellation);
}

/// <summary>
/// A file in one assembly. It has a <c>Build</c> if it is known to be of exactly that one. A file that <c>IsJudged</c>
/// comes with its verdicts.
/// </summary>
internal sealed record MeasuredFile(string Assembly, string Path, Build? Build = null, bool IsJudged = false);

/// <summary>What ran, merged build by build. Whatever follows works on this, and does not ask which way it came.</summary>
/// <param name="Sources">The source root.</param>
/// <param name="Files">The lines of each file.</param>
/// <param name="NotFound">Those that are not under the source root, by their best names.</param>
/// <param name="Evidence">Ties the lines and outcomes to the code.</param>
internal sealed record Measurement(
    SourceTree Sources,
    IReadOnlyDictionary<MeasuredFile, FileCoverage> Files,
    IReadOnlyDictionary<string, Location> NotFound,
    IEvidence Evidence
)
{
    public RunFacts Facts { get; init; } = new();

    /// <summary>Tests failed just now, and the user wants the reports all the same.</summary>
    public TestFailure? Failure { get; init; }

    /// <summary>Null unless it is known which test ran which line.</summary>
    public LineTests? Tests { get; init; }

    /// <summary>The labels that an earlier run gave the gaps on these lines. It had the binaries, which may not be at hand now.</summary>
    public ILookup<(string Path, int Line), string>? Labels { get; init; }

    /// <summary>Files that are already known to differ from the source that was measured.</summary>
    public IReadOnlySet<string> Outdated { get; init; } = new HashSet<string>();

    /// <summary>It may be of older sources, so only the files that are gated as changed must be as they were measured.</summary>
    public bool MayBeOlder { get; init; }

    /// <summary>No outcome was recorded at all, so that a line without one says nothing.</summary>
    public bool LacksOutcomes { get; init; }

    /// <summary>Those among the files' assemblies that are tests, and so do not count.</summary>
    public IReadOnlyList<string> TestAssemblies { get; init; } = [];

    /// <summary>For files that it does not claim to cover, and that were only found beside those that it has.</summary>
    public IReadOnlyList<Account> Inferred { get; init; } = [];

    public IEnumerable<Account> Accounts => (Facts.Accounts ?? []).Concat(Inferred);
}

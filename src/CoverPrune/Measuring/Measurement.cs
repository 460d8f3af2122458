using CoverPrune.Code.Binaries;
using CoverPrune.Code.Sources;
using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Measuring;

/// <summary>
/// A file in one assembly. <c>Build</c> is known for our own test runs. A file from a stored result <c>IsJudged</c>:
/// it has its verdicts already.
/// </summary>
internal sealed record MeasuredFile(string Assembly, string Path, Build? Build = null, bool IsJudged = false);

/// <summary>All reports of a run, merged build by build, with their files located.</summary>
/// <param name="Files">Their lines.</param>
/// <param name="NotFound">Those that are not under the source root, by their best names.</param>
/// <param name="Builds">The binaries that may be behind them.</param>
internal sealed record Measurement(
    IReadOnlyDictionary<MeasuredFile, FileCoverage> Files,
    IReadOnlyDictionary<string, Location> NotFound,
    BuildIndex Builds
)
{
    public SourceTree Sources => Builds.Locator.Sources;

    /// <summary>Files of stored results whose source is not the one that was measured.</summary>
    public IReadOnlySet<string> Outdated { get; init; } = new HashSet<string>();

    public RunFacts Facts { get; init; } = new();

    /// <summary>From reports, and not from a test run of our own.</summary>
    public bool IsLoaded { get; init; }

    /// <summary>For the files that were found beside loaded reports, and of which those say nothing.</summary>
    public IReadOnlyList<Account> Inferred { get; init; } = [];

    public IEnumerable<Account> Accounts => (Facts.Accounts ?? []).Concat(Inferred);

    /// <summary>Whether a report has files of this project. Another project's assembly may have the same name.</summary>
    public bool Holds(string assembly, string project)
    {
        var folder = Path.GetDirectoryName(Sources.Full(project))!;
        return Files.Keys.Any(origin =>
            origin.Assembly == assembly && Paths.IsInside(folder, Sources.Full(origin.Path))
        );
    }
}

using CoverPrune.Code.Sources;
using CoverPrune.Gating;
using CoverPrune.Measuring.Projects;
using CoverPrune.Model;
using CoverPrune.Platform;
using CoverPrune.Pruning.Analysis;
using CoverPrune.Pruning.Rules;

namespace CoverPrune.Cli;

/// <summary>Everything that the user asked for. <c>Folder</c> is the current folder, and all other paths are full.</summary>
internal sealed record Options(string Folder)
{
    public IReadOnlyList<string> Targets { get; init; } = [];

    public IReadOnlyList<string> Load { get; init; } = [];

    public Requirements Requirements { get; init; } = new();

    public string? Since { get; init; }

    public string? Baseline { get; init; }

    public bool AcceptGaps { get; init; }

    public bool UpdateBaseline { get; init; }

    public bool Affected { get; init; }

    public string Output { get; init; } = Path.Combine(Folder, "coverage.pruned.xml");

    public string? Json { get; init; }

    public IReadOnlyList<string> Reports { get; init; } = [];

    public string ReportFolder { get; init; } = Path.Combine(Folder, "coverage-report");

    /// <summary>Empty to explain every file.</summary>
    public string? Explain { get; init; }

    public string? SourceRoot { get; init; }

    public string? ConfigFolder { get; init; }

    public IReadOnlyList<PathMap> PathMaps { get; init; } = [];

    public IReadOnlyList<Glob> Include { get; init; } = [];

    public IReadOnlyList<Glob> Exclude { get; init; } = [];

    public bool IncludeGenerated { get; init; }

    public RuleSettings Rules { get; init; } = new();

    public RulesInUse RulesInUse => new(AllRules.Names, Rules.Identity);

    public string? Configuration { get; init; }

    public bool NoBuild { get; init; }

    public TimeSpan? Timeout { get; init; }

    public IReadOnlyList<string> TestArguments { get; init; } = [];

    public Shard? Shard { get; init; }

    public bool CountHits { get; init; }

    public bool ReportOnFailure { get; init; }

    public bool Verbose { get; init; }

    public TestOptions ForTests() =>
        new(Folder)
        {
            Configuration = Configuration,
            NoBuild = NoBuild,
            Timeout = Timeout,
            Arguments = TestArguments,
            Shard = Shard,
            CountHits = CountHits,
            ReportOnFailure = ReportOnFailure,
        };
}

using System.Collections.Immutable;
using CoverPrune.Cli.Parsing;
using CoverPrune.Code.Sources;
using CoverPrune.Gating;
using CoverPrune.Measuring.Projects;
using CoverPrune.Model;
using CoverPrune.Platform;
using CoverPrune.Pruning.Analysis;
using CoverPrune.Pruning.Rules;
using CoverPrune.Reporting.Formats;

namespace CoverPrune.Cli;

/// <summary>
/// Everything that the user asked for. Each option is declared here and nowhere else: the one call gives its flag, its key
/// in <c>coverprune.json</c>, its help and its schema, and returns its value. The help lists them in this order.
/// </summary>
internal sealed class Options(OptionReader read)
{
    // The command line treats these in ways of their own, so it has to know them.
    public const string TargetArguments = "<target>";
    public const string ExplainFlag = "--explain <file[:line]>";
    public const string LoadFlag = "-l, --load <file or glob>";
    public const string TestArgumentFlag = "-t, --test-arg <argument>";

    public const string DefaultReportFolder = "coverage-report";

    /// <summary>The current folder. All other paths are full.</summary>
    public string Folder { get; } = read.Folder;

    /// <summary>Null if there is none.</summary>
    public string? ConfigFile { get; } = read.ConfigFile;

    public IReadOnlyList<string> Targets { get; } =
        read.Many(TargetArguments, "targets", ValueKinds.Path, "The solutions, projects or folders to test.").Replacing;

    public bool Init { get; } =
        read.Switch("--init", null, "Set this repository up: write coverprune.json and a baseline.").Value;

    public Requirements Requirements { get; } =
        new()
        {
            Overall = new Threshold(
                RequiredLines(
                    read.Switch("-e, --enforce", "enforce", "Fail if any line is left uncovered."),
                    read.One("--threshold <percent>", "threshold", ValueKinds.Percent, "Fail below this line coverage.")
                ),
                read.One(
                    "--branch-threshold <percent>",
                    "branchThreshold",
                    ValueKinds.Percent,
                    "Fail below this branch coverage."
                ).Value
            ),
            PerPath = read.One(
                null,
                "thresholds",
                ValueKinds.Thresholds,
                "Thresholds for the files that each glob matches."
            ).Value
                ?? [],
            StrictMarkers = read.Switch(
                "--strict-markers",
                "strictMarkers",
                "Fail on a marker that is stale, unattached or gives no reason."
            ).Value,
        };

    public string? Baseline { get; } =
        read.One("--baseline <file>", "baseline", ValueKinds.Path, "The gates accept the gaps in this file.").Value;

    public bool AcceptGaps { get; } = read.Switch("--accept-gaps", null, "Write today's gaps to the baseline.").Value;

    public bool UpdateBaseline { get; } =
        read.Switch("--update-baseline", null, "Take the gaps that are closed out of the baseline.").Value;

    public string? Since { get; } =
        read.One(
            "--since <git ref>",
            null,
            ValueKinds.Text,
            "Gate only lines changed since the merge base, uncommitted ones too."
        ).Value;

    public bool Affected { get; } =
        read.Switch("--affected", null, "With --since: run only the tests that can reach a changed file.").Value;

    public bool Incremental { get; } =
        read.Switch(
            "--incremental",
            null,
            "Run only the tests that a change can reach, and reuse what the others covered."
        ).Value;

    public bool Watch { get; } =
        read.Switch("--watch", null, "Stay running, and make an incremental run after each save.").Value;

    public IReadOnlyList<Glob> NotTestInputs { get; } =
        read.Many(
            null,
            "notTestInputs",
            ValueKinds.Glob,
            "Files that no test reads, so that a change to them runs none."
        ).Adding;

    public string Output { get; } =
        read.One(
            "-o, --output <file>",
            "output",
            ValueKinds.Path,
            "The pruned Cobertura report. Default: coverage.pruned.xml"
        ).Value
        ?? Path.Combine(read.Folder, "coverage.pruned.xml");

    public string? Json { get; } =
        read.One("--json <file>", "json", ValueKinds.Path, "Write the lossless result, which --load reads.").Value;

    public IReadOnlyList<string> Reports { get; } =
    [
        .. read.Many(
                "--report <kind>",
                "reports",
                ValueKinds.ReportKind,
                $"Also write {OneOf(ReportKinds.Writers.Keys)}."
            )
            .Replacing.Distinct(),
    ];

    public string ReportFolder { get; } =
        read.One(
            "--report-dir <folder>",
            "reportDir",
            ValueKinds.Path,
            "Where those reports go. Default: coverage-report"
        ).Value
        ?? Path.Combine(read.Folder, DefaultReportFolder);

    public string? ErrorFormat { get; } =
        read.One(
            "--error-format <format>",
            null,
            ValueKinds.ErrorFormat,
            "With msbuild, print each gap as a compiler warning, for editors. Default: text"
        ).Value;

    /// <summary>Empty to explain every file.</summary>
    public string? Explain { get; } =
        read.One(
            ExplainFlag,
            null,
            ValueKinds.Text,
            "List what was pruned and why; for a line, also why it stayed. The file is optional."
        ).Value;

    public IReadOnlyList<string> Load { get; } =
        read.Many(LoadFlag, null, ValueKinds.Text, "Use existing reports and run no tests.").Replacing;

    public string? SourceRoot { get; } =
        read.One(
            "--source-root <folder>",
            "sourceRoot",
            ValueKinds.Path,
            "Where the sources are. Default: the git root, else the current folder."
        ).Value;

    public IReadOnlyList<PathMap> PathMaps { get; } =
        read.Many(
            "--path-map <from=to>",
            "pathMaps",
            ValueKinds.PathMap,
            "Read report paths that start with <from> under <to>."
        ).FlagsFirst;

    public IReadOnlyList<Glob> Include { get; } =
        read.Many("--include <glob>", "include", ValueKinds.Glob, "Count only these files and projects.").Replacing;

    public IReadOnlyList<Glob> Exclude { get; } =
        read.Many("--exclude <glob>", "exclude", ValueKinds.Glob, "Do not count these files and projects.").Adding;

    public bool IncludeGenerated { get; } =
        read.Switch(null, "includeGenerated", "Also count generated sources.").Value;

    public RuleSettings Rules { get; } =
        new()
        {
            Disabled = read.Many(
                "--disable-rule <name>",
                "disableRules",
                ValueKinds.Rule,
                $"Turn off {OneOf(AllRules.Names)}."
            ).Adding,
            KeepNewErrors = read.Switch(
                "--keep-new-errors",
                "keepNewErrors",
                "Require a test for each new exception but programming errors."
            ).Value,
            Symbols = SymbolList.All.ToImmutableDictionary(
                list => list,
                list => new SymbolNames(read.Many(null, list.Key, ValueKinds.Name, list.Help).Adding)
            ),
        };

    public TestOptions Tests { get; } =
        new(read.Folder)
        {
            Configuration = read.One(
                "-c, --configuration <name>",
                "configuration",
                ValueKinds.Text,
                "The build configuration. Default: Debug"
            ).Value,
            NoBuild = read.Switch("--no-build", null, "Test what is already built.").Value,

            Arguments = read.Many(
                TestArgumentFlag,
                "testArgs",
                ValueKinds.Text,
                "One argument for dotnet test."
            ).Adding,
            Shard = read.One(
                "--shard <i/n>",
                null,
                ValueKinds.Shard,
                "Run the i-th of n parts of the test projects. Use with --json."
            ).Value,
            CountHits = read.Switch("--count-hits", "countHits", "Record how often each line ran. Slower.").Value,
            ReportOnFailure = read.Switch(
                "--report-on-failure",
                "reportOnFailure",
                "Write partial reports although tests failed."
            ).Value,
        };

    public TimeSpan? Timeout { get; } =
        read.One(
            "--timeout <duration>",
            "timeout",
            ValueKinds.Duration,
            "End the run after this long, such as 90s or 10m."
        ).Value;

    public bool Verbose { get; } =
        read.Switch("-v, --verbose", null, "Show commands, the time of each phase, and all gaps.").Value;

    /// <summary>What is stored or added up must come from one whole run.</summary>
    public bool IsIncremental =>
        (Incremental || Watch) && !AcceptGaps && !UpdateBaseline && Tests is { CountHits: false, Shard: null };

    public RulesInUse RulesInUse => new(AllRules.Names, Rules.Identity);

    /// <summary>All of the above, as they show when they are read with nothing given.</summary>
    public static IReadOnlyList<Declaration> Declared { get; } = OptionReader.DeclarationsOf(read => new Options(read));

    // A flag wins. In the file, "enforce" beside "threshold" gives the stricter of the two.
    private static decimal? RequiredLines(Given<bool> enforce, Given<decimal?> threshold) =>
        enforce.ByFlag.Any() || (enforce.Value && !threshold.ByFlag.Any()) ? 100 : threshold.Value;

    private static string OneOf(IEnumerable<string> names) =>
        $"{string.Join(", ", names.SkipLast(1))} or {names.Last()}";
}

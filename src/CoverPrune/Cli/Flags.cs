using System.CommandLine;
using CoverPrune.Pruning.Rules;
using CoverPrune.Reporting.Formats;

namespace CoverPrune.Cli;

/// <summary>The command's options, with their help.</summary>
internal sealed class Flags
{
    public Flags()
    {
        Command = new Command(
            "coverprune",
            "Runs the tests, records the lines and branches they take, drops code that only throws or passes an error on, and enforces a threshold."
        )
        {
            Targets,
        };
        Enforce = Switch("--enforce", "Fail if any line is left uncovered.", "-e");
        Threshold = Value("--threshold", "percent", "Fail below this line coverage.");
        BranchThreshold = Value("--branch-threshold", "percent", "Fail below this branch coverage.");
        Baseline = Value("--baseline", "file", "The gates accept the gaps in this file.");
        AcceptGaps = Switch("--accept-gaps", "Write today's gaps to the baseline.");
        UpdateBaseline = Switch("--update-baseline", "Take the gaps that are closed out of the baseline.");
        Since = Value("--since", "git ref", "Gate only lines changed since the merge base, uncommitted ones too.");
        Affected = Switch("--affected", "With --since: run only the tests that can reach a changed file.");
        StrictMarkers = Switch("--strict-markers", "Fail on a marker that is stale, unattached or gives no reason.");
        Output = Value("--output", "file", "The pruned Cobertura report. Default: coverage.pruned.xml", "-o");
        Json = Value("--json", "file", "Write the lossless result, which --load reads.");
        Report = Values("--report", "kind", $"Also write {OneOf(ReportKinds.Writers.Keys)}.");
        ReportFolder = Value("--report-dir", "folder", "Where those go. Default: coverage-report");
        Explain = Value(
            "--explain",
            "file[:line]",
            "List what was pruned and why; for a line, also why it stayed. The file is optional."
        );
        Explain.Arity = ArgumentArity.ZeroOrOne;
        Load = Values("--load", "file or glob", "Use existing reports and run no tests.", "-l");
        SourceRoot = Value(
            "--source-root",
            "folder",
            "Where the sources are. Default: the git root, else the current folder."
        );
        PathMap = Values("--path-map", "from=to", "Read report paths that start with <from> under <to>.");
        Include = Values("--include", "glob", "Count only these files and projects.");
        Exclude = Values("--exclude", "glob", "Do not count these files and projects.");
        DisableRule = Values("--disable-rule", "name", $"Turn off {OneOf(AllRules.Names)}.");
        KeepNewErrors = Switch("--keep-new-errors", "Require a test for each new exception but programming errors.");
        Configuration = Value("--configuration", "name", "The build configuration. Default: Debug", "-c");
        NoBuild = Switch("--no-build", "Test what is already built.");
        Timeout = Value("--timeout", "duration", "End the build and the tests after this long, such as 90s or 10m.");
        Values("--test-arg", "argument", "One argument for dotnet test.", "-t");
        Shard = Value("--shard", "i/n", "Run the i-th of n parts of the test projects. Use with --json.");
        CountHits = Switch("--count-hits", "Record how often each line ran. Slower.");
        ReportOnFailure = Switch("--report-on-failure", "Write partial reports although tests failed.");
        Config = Value("--config", "file", "Default: the nearest coverprune.json");
        Verbose = Switch("--verbose", "Show commands, the time of each phase, and all gaps.", "-v");
        Version = Switch("--version", "Show the version.");
        Help = Switch("--help", "Show this help.", "-h", "-?");
    }

    public Command Command { get; }

    public Argument<string[]> Targets { get; } = new("target");

    public Option<bool> Enforce { get; }
    public Option<string> Threshold { get; }
    public Option<string> BranchThreshold { get; }
    public Option<string> Baseline { get; }

    public Option<bool> AcceptGaps { get; }

    public Option<bool> UpdateBaseline { get; }

    public Option<string> Since { get; }
    public Option<bool> Affected { get; }
    public Option<bool> StrictMarkers { get; }
    public Option<string> Output { get; }
    public Option<string> Json { get; }
    public Option<string[]> Report { get; }
    public Option<string> ReportFolder { get; }
    public Option<string> Explain { get; }
    public Option<string[]> Load { get; }
    public Option<string> SourceRoot { get; }
    public Option<string[]> PathMap { get; }
    public Option<string[]> Include { get; }
    public Option<string[]> Exclude { get; }
    public Option<string[]> DisableRule { get; }
    public Option<bool> KeepNewErrors { get; }
    public Option<string> Configuration { get; }
    public Option<bool> NoBuild { get; }
    public Option<string> Timeout { get; }
    public Option<string> Shard { get; }
    public Option<bool> CountHits { get; }
    public Option<bool> ReportOnFailure { get; }

    public Option<string> Config { get; }
    public Option<bool> Verbose { get; }
    public Option<bool> Version { get; }
    public Option<bool> Help { get; }

    private Option<bool> Switch(string name, string help, params string[] aliases) =>
        Add(new Option<bool>(name, aliases) { Description = help, Arity = ArgumentArity.Zero });

    private Option<string> Value(string name, string value, string help, params string[] aliases) =>
        Add(new Option<string>(name, aliases) { Description = help, HelpName = value });

    private Option<string[]> Values(string name, string value, string help, params string[] aliases) =>
        Add(
            new Option<string[]>(name, aliases)
            {
                Description = help + " Repeatable.",
                HelpName = value,
                Arity = ArgumentArity.OneOrMore,
            }
        );

    private Option<T> Add<T>(Option<T> option)
    {
        Command.Options.Add(option);
        return option;
    }

    private static string OneOf(IEnumerable<string> names) =>
        $"{string.Join(", ", names.SkipLast(1))} or {names.Last()}";
}

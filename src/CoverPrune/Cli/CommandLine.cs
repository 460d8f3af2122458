using System.CommandLine;
using CoverPrune.Platform;

namespace CoverPrune.Cli;

/// <summary>Reads the arguments, and lays them over the configuration file.</summary>
internal sealed class CommandLine
{
    private readonly Flags flags;
    private readonly ParseResult parsed;
    private readonly List<string> testArguments = [];

    public CommandLine(IReadOnlyList<string> arguments, Flags flags)
    {
        this.flags = flags;
        // An argument for dotnet test may look like one of ours, so these never reach the parser.
        var own = new List<string>();
        var rest = new Queue<string>(arguments);
        while (rest.TryDequeue(out var argument) && argument != "--")
        {
            if (argument is "-t" or "--test-arg" && rest.Count > 0)
                testArguments.Add(rest.Dequeue());
            else if (argument.Split(['=', ':'], 2) is ["-t" or "--test-arg", var value])
                testArguments.Add(value);
            else
                own.Add(argument);
        }
        testArguments.AddRange(rest);
        parsed = flags.Command.Parse(own, new ParserConfiguration { ResponseFileTokenReplacer = null });
    }

    public bool WantsHelp => Has(flags.Help);

    public bool WantsVersion => Has(flags.Version);

    public Options ToOptions(string folder)
    {
        Validate();
        var file = ConfigFile.Read(Value(flags.Config) is { } config ? Parse.FullPath(config, folder) : null, folder);
        var (targets, load, explain) = Positionals();
        if ((Has(flags.AcceptGaps) || Has(flags.UpdateBaseline)) && !Has(flags.Baseline) && file.Baseline is null)
            throw new InputException(
                "Name the baseline with --baseline <file>, or with \"baseline\" in coverprune.json."
            );
        var overall = file.Requirements.Overall;
        return file with
        {
            Targets = targets.Count > 0 ? [.. targets.Select(target => Parse.FullPath(target, folder))] : file.Targets,
            Load = load,
            Explain = explain,
            Requirements = file.Requirements with
            {
                Overall = overall with
                {
                    Lines = Has(flags.Enforce) ? 100 : Percent(flags.Threshold) ?? overall.Lines,
                    Branches = Percent(flags.BranchThreshold) ?? overall.Branches,
                },
                StrictMarkers = Has(flags.StrictMarkers) || file.Requirements.StrictMarkers,
            },
            Baseline = FullPath(flags.Baseline) ?? file.Baseline,
            AcceptGaps = Has(flags.AcceptGaps),
            UpdateBaseline = Has(flags.UpdateBaseline),
            Since = Value(flags.Since),
            Affected = Has(flags.Affected),
            Output = FullPath(flags.Output) ?? file.Output,
            Json = FullPath(flags.Json) ?? file.Json,
            Reports = Has(flags.Report)
                ? [.. Values(flags.Report).SelectMany(kinds => kinds.Split(',')).Select(Parse.ReportKind).Distinct()]
                : file.Reports,
            ReportFolder = FullPath(flags.ReportFolder) ?? file.ReportFolder,
            SourceRoot = FullPath(flags.SourceRoot) ?? file.SourceRoot,
            PathMaps =
            [
                .. Values(flags.PathMap).Select(map => Code.Sources.PathMap.Parse(map, folder)),
                .. file.PathMaps,
            ],
            Include = Has(flags.Include)
                ? [.. Values(flags.Include).Select(pattern => new Glob(pattern))]
                : file.Include,
            Exclude = [.. file.Exclude, .. Values(flags.Exclude).Select(pattern => new Glob(pattern))],
            Rules = file.Rules with
            {
                Disabled = [.. file.Rules.Disabled, .. Values(flags.DisableRule).Select(Parse.Rule)],
                KeepNewErrors = Has(flags.KeepNewErrors) || file.Rules.KeepNewErrors,
            },
            Configuration = Value(flags.Configuration) ?? file.Configuration,
            NoBuild = Has(flags.NoBuild),
            Timeout = Value(flags.Timeout) is { } timeout ? Parse.Duration(timeout) : file.Timeout,
            TestArguments = [.. file.TestArguments, .. testArguments],
            Shard = Value(flags.Shard) is { } shard ? Parse.Shard(shard) : null,
            CountHits = Has(flags.CountHits) || file.CountHits,
            ReportOnFailure = Has(flags.ReportOnFailure) || file.ReportOnFailure,
            Verbose = Has(flags.Verbose),
        };

        string? FullPath(Option<string> option) => Value(option) is { } path ? Parse.FullPath(path, folder) : null;
    }

    private void Validate()
    {
        if (
            parsed.GetResult(flags.Targets)?.Tokens.FirstOrDefault(token => token.Value.StartsWith('-')) is
            { Value: var unknown }
        )
            throw new InputException(
                $"There is no option {unknown}. Did you mean {Parse.Nearest(unknown, flags.Command.Options.Select(option => option.Name))}? Arguments for dotnet test go behind --."
            );
        if (parsed.Errors is [var error, ..])
            throw new InputException($"{error.Message} See coverprune --help.");
        if (Has(flags.AcceptGaps) && Has(flags.UpdateBaseline))
            throw new InputException("--accept-gaps adds gaps and --update-baseline never does. Choose one.");
        if (Has(flags.Affected) && !Has(flags.Since))
            throw new InputException("--affected needs --since <git ref> to know what changed.");
        if (Has(flags.Load) && (Has(flags.Shard) || Has(flags.Affected) || testArguments.Count > 0))
            throw new InputException(
                "--load runs no tests, so it does not go with --shard, --affected or arguments for dotnet test."
            );
    }

    // "--explain Shop.sln" names a target, and a glob behind --load that the shell expanded names more reports.
    private (List<string> Targets, List<string> Load, string? Explain) Positionals()
    {
        List<string> targets = [.. parsed.GetValue(flags.Targets) ?? []];
        var explain = Has(flags.Explain) ? Value(flags.Explain) ?? "" : null;
        if (explain is not null && IsBuildFile(explain))
            (targets, explain) = ([explain, .. targets], "");
        if (!Has(flags.Load))
            return (targets, [], explain);
        return targets.Find(IsBuildFile) is { } target
            ? throw new InputException(
                $"--load runs no tests, so it takes no target such as {target}. Use --source-root to say where the sources are."
            )
            : ([], [.. Values(flags.Load), .. targets], explain);
    }

    private static bool IsBuildFile(string path) => Paths.IsSolution(path) || Paths.IsProject(path);

    private bool Has(Option option) => parsed.GetResult(option) is { Implicit: false };

    private string? Value(Option<string> option) => parsed.GetValue(option);

    private string[] Values(Option<string[]> option) => parsed.GetValue(option) ?? [];

    private decimal? Percent(Option<string> option) => Value(option) is { } text ? Parse.Percent(text) : null;
}

using System.CommandLine;
using CoverPrune.Platform;

namespace CoverPrune.Cli.Parsing;

/// <summary>Reads the arguments, and lays them over the configuration file.</summary>
internal sealed class CommandLine
{
    private static readonly Declaration Config = new(
        "--config <file>",
        Arity.One,
        "Default: the nearest coverprune.json"
    );
    private static readonly Declaration Version = new("--version", Arity.Switch, "Show the version.");
    private static readonly Declaration Help = new("-h, -?, --help", Arity.Switch, "Show this help.");

    private static readonly string[] WithInit = ["--init", "--exclude", "--configuration", "--verbose"];

    private readonly Argument<string[]> targets = new("target");
    private readonly Dictionary<string, Option> flags = Flags.ToDictionary(option => option.Flag!, OptionFor);
    private readonly ParseResult parsed;
    private readonly List<string> testArguments = [];

    public CommandLine(IReadOnlyList<string> arguments)
    {
        // An argument for dotnet test may look like one of ours, so these never reach the parser.
        var names = Flags.First(option => option.Flag == Options.TestArgumentFlag).Names;
        var own = new List<string>();
        var rest = new Queue<string>(arguments);
        while (rest.TryDequeue(out var argument) && argument != "--")
        {
            if (names.Contains(argument) && rest.Count > 0)
                testArguments.Add(rest.Dequeue());
            else if (argument.Split(['=', ':'], 2) is [var name, var value] && names.Contains(name))
                testArguments.Add(value);
            else
                own.Add(argument);
        }
        testArguments.AddRange(rest);

        var command = new Command("coverprune") { targets };
        foreach (var option in flags.Values)
            command.Options.Add(option);
        parsed = command.Parse(own, new ParserConfiguration { ResponseFileTokenReplacer = null });
    }

    /// <summary>Those of the options, and those that decide whether and from where options are read.</summary>
    public static IEnumerable<Declaration> Flags =>
        [.. Options.Declared.Where(option => option.Flag is ['-', ..]), Config, Version, Help];

    public bool WantsHelp => Has(Help.Flag!);
    public bool WantsVersion => Has(Version.Flag!);

    public Options ToOptions(string folder)
    {
        Validate();
        var given = Texts();
        var file = ConfigFile.Read(
            given.TryGetValue(Config.Flag!, out var named) ? Parse.FullPath(named[0], folder) : null,
            folder,
            Options.Declared
        );
        var options = new Options(new OptionReader(folder, given, file));
        return ConflictIn(options) is { } conflict ? throw new InputException(conflict) : options;
    }

    private static Option OptionFor(Declaration option)
    {
        var (name, aliases) = (option.Names[^1], option.Names[..^1]);
        return option.Arity switch
        {
            Arity.Switch => new Option<bool>(name, aliases) { Arity = ArgumentArity.Zero },
            Arity.Many => new Option<string[]>(name, aliases) { Arity = ArgumentArity.OneOrMore },
            _ => new Option<string>(name, aliases)
            {
                Arity = option.Flag == Options.ExplainFlag ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
            },
        };
    }

    private static bool IsBuildFile(string path) => Paths.IsSolution(path) || Paths.IsProject(path);

    private bool Has(string flag) => parsed.GetResult(flags[flag]) is { Implicit: false };

    private void Validate()
    {
        if (
            parsed.GetResult(targets)?.Tokens.FirstOrDefault(token => token.Value.StartsWith('-')) is
            { Value: var unknown }
        )
            throw new InputException(
                $"There is no option {unknown}. Did you mean {Parse.Nearest(unknown, flags.Values.Select(option => option.Name))}? Arguments for dotnet test go behind --."
            );
        if (parsed.Errors is [var error, ..])
            throw new InputException($"{error.Message} See coverprune --help.");
    }

    /// <summary>What each flag was given. One without a value has an empty text.</summary>
    private Dictionary<string, string[]> Texts()
    {
        var given = flags
            .Keys.Where(Has)
            .ToDictionary(
                flag => flag,
                flag => parsed.GetResult(flags[flag])!.Tokens.Select(token => token.Value).DefaultIfEmpty("").ToArray()
            );
        given[Options.TestArgumentFlag] = [.. testArguments];

        // "--explain Shop.sln" names a target, and a glob behind --load that the shell expanded names more reports.
        var rest = parsed.GetValue(targets) ?? [];
        if (given.GetValueOrDefault(Options.ExplainFlag) is [var explained] && IsBuildFile(explained))
            (rest, given[Options.ExplainFlag]) = ([explained, .. rest], [""]);
        if (!given.TryGetValue(Options.LoadFlag, out var reports))
            given[Options.TargetArguments] = rest;
        else
            given[Options.LoadFlag] = Array.Find(rest, IsBuildFile) is { } target
                ? throw new InputException(
                    $"--load runs no tests, so it takes no target such as {target}. Use --source-root to say where the sources are."
                )
                : [.. reports, .. rest];
        return given;
    }

    private string? ConflictIn(Options options) =>
        options switch
        {
            { Init: true }
                when flags.Keys.Where(Has).Select(flag => flags[flag].Name).Except(WithInit).FirstOrDefault()
                    is { } other =>
                $"--init does not go with {other}. Add that to {ConfigFile.Name} afterwards, or pass it to later runs.",
            { AcceptGaps: true, UpdateBaseline: true } =>
                "--accept-gaps adds gaps and --update-baseline never does. Choose one.",
            { Affected: true, Since: null } => "--affected needs --since <git ref> to know what changed.",
            { Load.Count: > 0 }
                when options.Tests.Shard is not null
                    || options.Affected
                    || options.Incremental
                    || options.Watch
                    || testArguments.Count > 0 =>
                "--load runs no tests, so it does not go with --shard, --affected, --incremental, --watch or arguments for dotnet test.",
            { Watch: true } when options.AcceptGaps || options.UpdateBaseline =>
                "--watch does not go with --accept-gaps or --update-baseline, which would rewrite the baseline at each save.",
            { Baseline: null } when options.AcceptGaps || options.UpdateBaseline =>
                "Name the baseline with --baseline <file>, or with \"baseline\" in coverprune.json.",
            _ => null,
        };
}

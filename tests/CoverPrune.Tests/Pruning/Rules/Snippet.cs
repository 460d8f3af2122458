using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CoverPrune.Pruning.Rules;

namespace CoverPrune.Tests.Pruning.Rules;

/// <summary>
/// A file from Snippets, compiled, run under coverlet and pruned. Methods marked <c>[Run(arguments)]</c> are called, and
/// those marked <c>[Fails(arguments)]</c> must throw. The first column says what must hold for each line:
/// <code>
/// -  never ran, and is pruned           +  loses outcomes, and no missed one is left
/// !  never ran, and loses nothing       *  loses outcomes, but a missed one is left
/// ~  ran, and keeps a missed outcome    (blank)  loses nothing
/// </code>
/// </summary>
internal sealed partial class Snippet : IDisposable
{
    private const string Driver = """
        using System.Reflection;
        foreach (var method in typeof(RunAttribute).Assembly.GetTypes().SelectMany(type => type.GetMethods()))
        foreach (var run in method.GetCustomAttributes<RunAttribute>())
        {
            var arguments = method.GetParameters().Select((parameter, index) => index < run.Arguments.Length ? run.Arguments[index] : Given.Value(parameter.ParameterType)).ToArray();
            try { (method.Invoke(method.IsStatic ? null : Activator.CreateInstance(method.DeclaringType!), arguments) as Task)?.Wait(); }
            catch when (run is FailsAttribute) { continue; }
            if (run is FailsAttribute) throw new Exception($"{method.Name} did not throw.");
        }
        """;

    private static readonly string[] Packages =
    [
        "Ardalis.Result",
        "CSharpFunctionalExtensions",
        "DotNext",
        "ErrorOr",
        "FluentResults",
        "FluentValidation",
        "LanguageExt.Core",
        "log4net",
        "Microsoft.Extensions.Identity.Core",
        "Microsoft.Extensions.Logging.Abstractions",
        "NLog",
        "Serilog",
    ];

    private readonly string[] tagged;

    public Snippet(string name, bool release = false)
    {
        tagged = File.ReadAllLines(Source(name));
        Solution.Write(
            "Lib/Snippet.cs",
            string.Join('\n', tagged.Select(line => line.Length > 0 ? " " + line[1..] : ""))
        );
        Solution.Write("Lib/Common.cs", Text("Common"));
        Solution.Library("Lib", new Compile { Release = release, Packages = name == "Libraries" ? Packages : [] });
        Solution.Test("Tests", Driver, new Compile("Lib"));
    }

    public QuickSolution Solution { get; } = new();

    /// <summary>The lines whose tags do not hold in a Debug build.</summary>
    public async Task<List<string>> FaultsAsync(params string[] arguments)
    {
        var found = await MeasureAsync(arguments);
        return Faults(
            number =>
                found.GetValueOrDefault(number, ' ') is var mark
                && (mark == Tag(number) || (Tag(number) == ' ' && mark is '!' or '~')),
            found
        );
    }

    /// <summary>
    /// Optimized code has fewer lines and books outcomes on others, so outcomes are compared member by member: a member
    /// keeps a missed outcome exactly if it does in Debug.
    /// </summary>
    public async Task<List<string>> OptimizedFaultsAsync(Snippet debug, params string[] arguments)
    {
        var (found, expected) = (await MeasureAsync(arguments), await debug.MeasureAsync(arguments));
        var (left, leftInDebug) = (MembersWithMissedOutcomes(), debug.MembersWithMissedOutcomes());
        return Faults(
            number =>
                !(
                    found.TryGetValue(number, out var mark)
                    && expected.ContainsKey(number)
                    && (mark == '-') != (Tag(number) == '-')
                )
                && left.Contains(number) == leftInDebug.Contains(number),
            found
        );
    }

    /// <summary>What is pruned from plain Cobertura without binaries, beyond what the exact run prunes.</summary>
    public async Task<List<string>> HiddenWhenLoadedAsync(params string[] arguments)
    {
        await MeasureAsync(arguments);
        var exact = Solution.Lines();
        await LoadAsync(arguments);
        var loaded = Solution.Lines().ToDictionary(line => line.Split(' ')[0]);
        return
        [
            .. exact.Where(line =>
                !loaded.TryGetValue(line.Split(' ')[0], out var other) || Missed(other) < Missed(line)
            ),
        ];
    }

    /// <summary>Each line that is left, without its outcomes: as we measure it, and as coverlet's own recorder does.</summary>
    public async Task<(List<string> Ours, List<string> Coverlets)> LinesAsync()
    {
        await MeasureAsync([]);
        var ours = WithoutOutcomes();
        await PlainCoverlet.RunAsync(Solution, "Tests", "coverlet.json");
        await MeasureAsync(["--load", "coverlet.json"]);
        return (ours, WithoutOutcomes());

        List<string> WithoutOutcomes() =>
            [.. Solution.Lines().Select(line => line.Split(' ')).Select(line => $"{line[0]} {line[1] != "0"}")];
    }

    public async Task<List<string>> LoadedFaultsAsync()
    {
        var found = await LoadAsync([]);
        return Faults(
            number =>
                found.GetValueOrDefault(number, ' ') is var mark
                && (mark == Tag(number) || (Tag(number) == ' ' && mark is '!' or '~')),
            found
        );
    }

    public static string Text(string name) => File.ReadAllText(Source(name));

    public void Dispose() => Solution.Dispose();

    private static string Source(string name) =>
        Path.Combine(Sandbox.Repository, "tests", "CoverPrune.Tests", "Snippets", name + ".cs");

    private static int Missed(string line) =>
        line.Split(' ', '/') is [.., var covered, var total] && line.Count(' ') == 2
            ? Number(total) - Number(covered)
            : 0;

    private static int Number(string text) => int.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    private async Task<Dictionary<int, char>> LoadAsync(string[] arguments)
    {
        (
            await Solution.RunAsync([
                .. AllRules.Names.SelectMany(rule => new[] { "--disable-rule", rule }),
                "-o",
                "plain.xml",
            ])
        ).Is(0);
        Directory.Delete(Solution["Lib/bin"], recursive: true);
        Directory.Delete(Solution["Tests/bin"], recursive: true);
        return await MeasureAsync(["--load", "plain.xml", .. arguments]);
    }

    private char Tag(int number) => tagged[number - 1].FirstOrDefault(' ');

    private List<string> Faults(Func<int, bool> holds, Dictionary<int, char> found) =>
        [
            .. Enumerable
                .Range(1, tagged.Length)
                .Where(number => !holds(number))
                .Select(number => $"{number} is '{found.GetValueOrDefault(number, ' ')}': {tagged[number - 1]}"),
        ];

    private async Task<Dictionary<int, char>> MeasureAsync(string[] arguments)
    {
        (await Solution.RunAsync(["--json", "result.json", "--exclude", "Common.cs", .. arguments]))
            .Is(0)
            .Without("unpruned");
        return Solution.Json("result.json")["files"]!.AsArray().Single()!["lines"]!
            .AsArray()
            .ToDictionary(line => (int)line!["number"]!, line => Mark(line!));
    }

    private static char Mark(JsonNode line)
    {
        var parts = line["branches"]?[0]!.AsArray().ToList() ?? [];
        var removed = parts.Sum(part => part!["pruned"]?.AsArray().Count ?? 0);
        var left = parts.Sum(part => (int)part!["total"]! - (int)part["covered"]!) - removed;
        return line["pruned"] is not null ? '-'
            : removed > 0 ? (left > 0 ? '*' : '+')
            : (int)line["hits"]! == 0 ? '!'
            : left > 0 ? '~'
            : ' ';
    }

    // Each member by the line of its declaration.
    private HashSet<int> MembersWithMissedOutcomes() =>
        [
            .. Solution
                .Lines()
                .Where(line => Missed(line) > 0)
                .Select(line =>
                    Array.FindLastIndex(tagged, Number(line.Split(':', ' ')[1]) - 1, Declaration().IsMatch) + 1
                ),
        ];

    [GeneratedRegex(@"\b(public|private) ")]
    private static partial Regex Declaration();
}

using System.Text.Json.Nodes;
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
internal sealed class Snippet : IDisposable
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

    private const string Configuration = """
        {
          "failureFlags": ["IsLeft", "Status.Broken"],
          "successFlags": ["Reply.Fine", "Status.Ok", "Codes.Zero", "IsDefined"],
          "errorMembers": ["Either.Left"],
          "failureFactories": ["Either.FromLeft", "Replies.Refuse", "BadRequest", "Problem", "ToProblem"],
          "loggingMethods": ["Audit.Note", "Telemetry.*"],
          "programmingErrors": ["BugException"],
          "keepNewErrors": true,
        }
        """;

    // .NET 11 has these. Only the PDB holds them, so without binaries they are unknown, as to a tool that runs on .NET 10.
    private const string UnionTypes = """
        namespace System.Runtime.CompilerServices;
        public sealed class UnionAttribute : Attribute;
        public sealed class IsClosedTypeAttribute : Attribute;
        public interface IUnion { object Value { get; } }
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
        : this(
            name,
            new Compile
            {
                Release = release,
                Packages = name == "Libraries" ? Packages : [],
                Generated = name is "Unions" or "NewPlumbing" ? [UnionTypes] : [],
            }
        ) { }

    public Snippet(string name, Compile how)
    {
        tagged = File.ReadAllLines(Source(name));
        Solution.Write(
            "Lib/Snippet.cs",
            string.Join('\n', tagged.Select(line => line.Length > 0 ? " " + line[1..] : ""))
        );
        Solution.Write("Lib/Common.cs", Text("Common"));
        Solution.Library("Lib", how);
        Solution.Test("Tests", Driver, new Compile("Lib") { ReferencePack = how.ReferencePack });
        if (name == "Configured")
            Solution.Write("coverprune.json", Configuration);
    }

    public QuickSolution Solution { get; } = new();

    public static string Text(string name) => File.ReadAllText(Source(name));

    public async Task<SnippetResult> MeasureAsync(params string[] arguments)
    {
        (await Solution.RunAsync(["--json", "result.json", "--exclude", "Common.cs", .. arguments]))
            .Is(0)
            .Without("unpruned");
        var marks = Solution.Json("result.json")["files"]!.AsArray().Single()!["lines"]!
            .AsArray()
            .ToDictionary(line => (int)line!["number"]!, line => Mark(line!));
        return new SnippetResult(tagged, marks, Solution.Lines());
    }

    /// <summary>Recorded by coverlet itself, and loaded from its JSON.</summary>
    public async Task<SnippetResult> UnderCoverletAsync()
    {
        await PlainCoverlet.RunAsync(Solution, "Tests", "coverlet.json");
        return await MeasureAsync("--load", "coverlet.json");
    }

    /// <summary>Loaded from unpruned Cobertura. This deletes the binaries, and so comes last.</summary>
    public async Task<SnippetResult> WithoutBinariesAsync()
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
        return await MeasureAsync("--load", "plain.xml");
    }

    public void Dispose() => Solution.Dispose();

    private static string Source(string name) =>
        Path.Combine(Sandbox.Repository, "tests", "CoverPrune.Tests", "Snippets", name + ".cs");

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
}

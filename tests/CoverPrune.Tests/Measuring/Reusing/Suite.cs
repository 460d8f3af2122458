using CoverPrune.Logger;
using CoverPrune.Platform;

namespace CoverPrune.Tests.Measuring.Reusing;

/// <summary>A library and its tests, on a small runner that finds and calls tests as xunit does, and starts in a fraction of its time.</summary>
internal sealed class Suite : IDisposable
{
    private const string Runner = """
        using System.Reflection;
        var code = 0;
        foreach (var type in typeof(Program).Assembly.GetTypes().OrderBy(type => type.Name))
        {
            object[]? fixtures = null;
            foreach (var test in type.GetMethods().Where(method => method.IsDefined(typeof(FactAttribute))).OrderBy(method => method.Name))
            {
                if (test.GetCustomAttribute<FactAttribute>()!.Skip) { Console.WriteLine($"2 {test.Name}"); continue; }
                var rows = test.GetCustomAttribute<MemberDataAttribute>() is { } data ? (IEnumerable<object[]>)type.GetProperty(data.Name)!.GetValue(null)! : [[]];
                foreach (var row in rows.ToList())
                    try
                    {
                        fixtures ??= [.. type.GetConstructors()[0].GetParameters().Select(parameter => Activator.CreateInstance(parameter.ParameterType)!)];
                        var instance = Activator.CreateInstance(type, fixtures);
                        var result = test.Invoke(instance, row);
                        (result is ValueTask value ? value.AsTask() : result as Task)?.Wait();
                        (instance as IDisposable)?.Dispose();
                        Console.WriteLine($"1 {test.Name}");
                    }
                    catch (Exception error) { Console.WriteLine($"3 {test.Name}"); Console.Error.WriteLine(error); code = 2; }
            }
            foreach (var fixture in fixtures ?? []) (fixture as IDisposable)?.Dispose();
        }
        return code;
        class FactAttribute : Attribute { public bool Skip; }
        class MemberDataAttribute(string name) : Attribute { public string Name = name; }
        static class Check { public static void That(bool holds) { if (!holds) throw new Exception("It does not hold."); } }
        """;

    private readonly List<string> ran = [];
    private string? built;

    public Suite(string code, string tests)
    {
        Solution.Write("Shop/Code.cs", code);
        Solution.Write("Tests/Tests.cs", tests);
        Solution.Write("coverprune.json", """{ "notTestInputs": ["*.xml", "*.md"] }""");
        Solution.Tests = ReportAsync;
    }

    public QuickSolution Solution { get; } = new();

    public Compile How { get; set; } = new();

    /// <summary>Builds further projects, after the library.</summary>
    public Action<QuickSolution>? BuildMore { get; init; }

    /// <summary>That of the last incremental run.</summary>
    public CommandResult Result { get; private set; } = null!;

    public void Dispose() => Solution.Dispose();

    public Suite Code(string old, string replacement) => Edited("Shop/Code.cs", old, replacement);

    public Suite Tests(string old, string replacement) => Edited("Tests/Tests.cs", old, replacement);

    /// <summary>Makes an incremental run, and gives the tests that ran.</summary>
    public async Task<string> RunAsync(int exitCode = 0, params string[] arguments)
    {
        await IncrementalAsync(arguments);
        Result.Is(exitCode);
        return string.Join(' ', ran.Distinct().Order(StringComparer.Ordinal));
    }

    /// <summary>The same, and asserts that a full run ends and reports alike. The exit code is that of the full run.</summary>
    public async Task<string> CompareAsync()
    {
        await IncrementalAsync([]);
        var tests = string.Join(' ', ran.Distinct().Order(StringComparer.Ordinal));
        var full = await Solution.RunAsync("-o", "full.xml");
        Result.Is(full.ExitCode);
        if (full.ExitCode == 0)
            Assert.True(
                Solution.Lines("full.xml").SequenceEqual(Solution.Lines()),
                $"{string.Join(", ", Solution.Lines("full.xml").Except(Solution.Lines()))} in a full run.\n{Result.All}\n{built}"
            );
        return tests;
    }

    public void Build()
    {
        var (code, tests) = (Solution.Read("Shop/Code.cs"), Solution.Read("Tests/Tests.cs"));
        if (built == (built = $"{code}\n{tests}"))
            return;
        Solution.Library("Shop", How);
        Solution.Test("Tests", Runner, new Compile("Shop") { Release = How.Release });
        Solution.AddThePlatform("Tests");
        BuildMore?.Invoke(Solution);
    }

    private async Task IncrementalAsync(string[] arguments)
    {
        Build();
        ran.Clear();
        Result = await Solution.RunAsync(["--incremental", "-v", .. arguments]);
    }

    private Suite Edited(string file, string old, string replacement)
    {
        Solution.Edit(file, old, replacement);
        return this;
    }

    private async Task<ProcessResult> ReportAsync(ProcessCall call, CancellationToken cancellation)
    {
        var result = await Processes.RunAsync(call, cancellation);
        if (call.Program == "git")
            return result;
        using var writer = new ResultWriter(call.Arguments[^1]);
        writer.Session(Protocol.Start);
        foreach (
            var line in result.Output.Split(
                '\n',
                StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
            )
        )
        {
            ran.AddRange(line[0] == '2' ? [] : [line[2..]]);
            writer.Result(line[2..], line[2..], (byte)(line[0] - '0'), result.Error);
            cancellation.ThrowIfCancellationRequested();
        }
        writer.Session(Protocol.End);
        return result;
    }
}

using System.Text.Json.Nodes;
using System.Xml.Linq;
using CoverPrune.Cli;
using CoverPrune.Platform;

namespace CoverPrune.Tests.Support;

/// <summary>A temporary folder in which the whole command runs, in this process.</summary>
internal class Sandbox : IDisposable
{
    private readonly ScratchFolder scratch = new();

    // Every test thereby has a space, an accent and an ampersand in its paths.
    public Sandbox(string name = "café & co")
    {
        Directory.CreateDirectory(Folder = Path.Combine(scratch.Path, name));
        Variables["XDG_CACHE_HOME"] = this["../cache"];
    }

    public static string Repository { get; } =
        Path.GetDirectoryName(Paths.FindUpward(AppContext.BaseDirectory, "CoverPrune.sln"))!;

    public string Folder { get; }

    public Dictionary<string, string> Variables { get; } = [];

    public RunProcess Runner { get; set; } = Processes.RunAsync;

    public bool IsTerminal { get; set; }

    public CancellationToken Interruption { get; set; }

    public Guid ToolBuild { get; set; } = Guid.NewGuid();

    public string this[string name] => Path.GetFullPath(name, Folder);

    public string Write(string name, string text) => scratch.Write(this[name], text);

    public string Read(string name) => File.ReadAllText(this[name]);

    public void Edit(string name, string old, string replacement)
    {
        Assert.Contains(old, Read(name));
        Write(name, Read(name).Replace(old, replacement, StringComparison.Ordinal));
    }

    /// <summary>Copies a folder without its build output.</summary>
    public void Copy(string folder, string to = ".")
    {
        foreach (var file in Paths.FilesBelow(folder, "bin", "obj", "artifacts").ToList())
        {
            var copy = this[Path.Combine(to, Path.GetRelativePath(folder, file))];
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy, overwrite: true);
        }
    }

    public Task<CommandResult> RunAsync(params string[] arguments) => RunInAsync(".", arguments);

    public async Task<CommandResult> RunInAsync(string folder, params string[] arguments)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        var host = new Host(this[folder], output, error, Variables.GetValueOrDefault, Runner)
        {
            OutputIsTerminal = IsTerminal,
            ErrorIsTerminal = IsTerminal,
            Tool = ToolBuild,
        };
        return new CommandResult(
            await App.RunAsync(arguments, host, Interruption),
            output.ToString(),
            error.ToString()
        );
    }

    public Task<ProcessResult> StartAsync(string program, params string[] arguments) =>
        RunQuicklyAsync(
            new ProcessCall(program, arguments, Folder).With([new("XDG_CACHE_HOME", this["../cache"])]),
            CancellationToken.None
        );

    /// <summary>Runs a program that has to succeed.</summary>
    public async Task<string> ExecuteAsync(string program, params string[] arguments)
    {
        var result = await StartAsync(program, arguments);
        Assert.True(result.ExitCode == 0, result.AllText);
        return result.Output;
    }

    public XElement Cobertura(string name = "coverage.pruned.xml") => XElement.Load(this[name]);

    public JsonNode Json(string name) => JsonNode.Parse(Read(name))!;

    /// <summary>Each line of a written report, as "path:number hits" and perhaps " covered/total".</summary>
    public List<string> Lines(string name = "coverage.pruned.xml") =>
        [
            .. Cobertura(name)
                .Descendants("class")
                .SelectMany(
                    type => type.Elements("lines").Elements("line"),
                    (type, line) =>
                        $"{type.Attribute("filename")!.Value}:{line.Attribute("number")!.Value} {line.Attribute("hits")!.Value} {line.Attribute("condition-coverage")?.Value.Split('(', ')')[1]}".TrimEnd()
                ),
        ];

    public void Dispose() => scratch.Dispose();

    /// <summary>A process that lives for seconds never earns back what optimizing its hot methods costs.</summary>
    protected virtual Task<ProcessResult> RunQuicklyAsync(ProcessCall call, CancellationToken cancellation) =>
        Processes.RunAsync(call.With([new("DOTNET_TC_CallCounting", "0")]), cancellation);
}

using System.Collections.Concurrent;
using CoverPrune.Platform;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Tests.Support;

/// <summary>
/// A solution without the wait for MSBuild. Roslyn compiles its projects and a function answers for
/// <c>dotnet build</c>; coverlet, the test processes and all else are real.
/// </summary>
internal sealed class QuickSolution : Sandbox
{
    public const string Usings =
        "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; global using System.Threading; global using System.Threading.Tasks;";

    // The reference pack, as in a real build: coverlet knows the compiler's branches by their assemblies' names.
    private static readonly List<PortableExecutableReference> Framework = ReferencesIn(
        Directory
            .GetDirectories(
                Path.GetFullPath("../../../../packs/Microsoft.NETCore.App.Ref", typeof(object).Assembly.Location),
                "net10.0",
                SearchOption.AllDirectories
            )
            .Max()!
    );

    private readonly List<List<string>> descriptions = [];

    public QuickSolution()
    {
        Write("All.slnx", "<Solution />");
        Runner = (call, cancellation) =>
        {
            Calls.Enqueue(call);
            return call.Arguments[0] == "build"
                ? Task.FromResult(Describe(call))
                : (Tests ?? Processes.RunAsync)(call, cancellation);
        };
    }

    public ConcurrentQueue<ProcessCall> Calls { get; } = [];

    /// <summary>Stands in for the test processes, if set.</summary>
    public RunProcess? Tests { get; set; }

    /// <summary>Changes each line that describes a project, as MSBuild may spell it.</summary>
    public Func<string, string> Spelling { get; set; } = fact => fact;

    public string Output(string project, string? file = null, string framework = "net10.0") =>
        this[$"{project}/bin/{framework}/{file ?? project + ".dll"}"];

    /// <summary>Compiles the sources in the folder of that name; with a Program.cs, to an application.</summary>
    public void Library(string name, Compile? how = null) =>
        Build(
            name,
            how ?? new Compile(),
            File.Exists(this[$"{name}/Program.cs"])
                ? OutputKind.ConsoleApplication
                : OutputKind.DynamicallyLinkedLibrary
        );

    /// <summary>A test application that runs the given statements.</summary>
    public void Test(string name, string statements, Compile how)
    {
        Write($"{name}/Program.cs", statements);
        Build(
            name,
            how with
            {
                Facts = ["IsTestingPlatformApplication=true", .. how.Facts],
            },
            OutputKind.ConsoleApplication
        );
        Write(
            Output(how.Beside ?? name, $"{name}.runtimeconfig.json", how.Framework),
            """{ "runtimeOptions": { "framework": { "name": "Microsoft.NETCore.App", "version": "10.0.0" }, "rollForward": "Major" } }"""
        );
    }

    /// <summary>The tests of this project then have to report on the pipe.</summary>
    public void AddThePlatform(string project)
    {
        const string Name = "Microsoft.Testing.Platform";
        if (File.Exists(Output(project, Name + ".dll")))
            return;
        using var platform = Mono.Cecil.AssemblyDefinition.CreateAssembly(
            new(Name, new Version(2, 0)),
            Name,
            Mono.Cecil.ModuleKind.Dll
        );
        platform.Write(Output(project, Name + ".dll"));
    }

    private void Build(string name, Compile how, OutputKind kind)
    {
        var output = Output(how.Beside ?? name, $"{how.Assembly ?? name}.dll", how.Framework);
        var project = Write($"{name}/{name}.csproj", "<Project />");
        Write($"{name}/obj/Usings.g.cs", Usings);
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(output)!).FullName;
        var beside = how
            .References.SelectMany(other => Directory.GetFiles(this[$"{other}/bin/{how.Framework}"]))
            .Concat(how.Packages.Select(package => Path.Combine(AppContext.BaseDirectory, package + ".dll")))
            .DistinctBy(Path.GetFileName)
            .ToList();
        beside.ForEach(file => File.Copy(file, Path.Combine(folder, Path.GetFileName(file)), overwrite: true));

        var files = Directory
            .GetFiles(this[name], "*.cs", SearchOption.AllDirectories)
            .Concat(how.Linked.Select(file => this[file]))
            .ToList();
        var parse = new CSharpParseOptions(
            preprocessorSymbols: [how.Release ? "RELEASE" : "DEBUG", "TRACE", .. how.Defines]
        ).WithFeatures(how.RuntimeAsync ? [new("runtime-async", "on")] : []);
        var generated = how
            .Generated.Select(
                (text, index) =>
                    (
                        Path: this[$"{name}/obj/Generator/Made{index}.g.cs"],
                        Text: SourceText.From(text, System.Text.Encoding.UTF8)
                    )
            )
            .ToList();
        var compilation = CSharpCompilation.Create(
            name,
            [
                .. files.Select(file => CSharpSyntaxTree.ParseText(Text(file), parse, file)),
                .. generated.Select(file => CSharpSyntaxTree.ParseText(file.Text, parse, file.Path)),
            ],
            [
                .. how.ReferencePack is { } pack ? ReferencesIn(pack) : Framework,
                .. beside
                    .Where(file => Paths.HasExtension(file, ".dll"))
                    .Select(file => MetadataReference.CreateFromFile(file)),
            ],
            new CSharpCompilationOptions(
                kind,
                optimizationLevel: how.Release ? OptimizationLevel.Release : OptimizationLevel.Debug,
                allowUnsafe: true,
                deterministic: true,
                sourceReferenceResolver: new SourceFileResolver(
                    [],
                    Folder,
                    how.Deterministic ? [new(Folder + Path.DirectorySeparatorChar, "/_/")]
                        : how.MappedTo is { } mapped ? [new(this[name] + Path.DirectorySeparatorChar, mapped)]
                        : []
                )
            )
        );
        using (var assembly = File.Create(output))
        using (var pdb = how.Symbols ? File.Create(Path.ChangeExtension(output, ".pdb")) : null)
        {
            var emitted = compilation.Emit(
                assembly,
                pdb,
                manifestResources: how.Resource is { } text
                    ? [new("Text", () => new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text)), isPublic: true)]
                    : null,
                options: new EmitOptions(
                    debugInformationFormat: DebugInformationFormat.PortablePdb,
                    pdbFilePath: Path.ChangeExtension(output, ".pdb")
                ),
                embeddedTexts: how.Symbols
                    ? generated.Select(file => EmbeddedText.FromSource(file.Path, file.Text))
                    : null
            );
            Assert.True(
                emitted.Success,
                string.Join('\n', emitted.Diagnostics.Where(problem => problem.Severity == DiagnosticSeverity.Error))
            );
        }
        descriptions.RemoveAll(facts => facts[0] == $"TargetPath={output}");
        descriptions.Add([
            $"TargetPath={output}",
            $"Project={project}",
            $"TargetFramework={how.Framework}",
            $"DefineConstants={string.Join(';', parse.PreprocessorSymbolNames)}",
            .. how.Facts,
            .. files.Concat(how.Listed.Select(file => this[file])).Select(file => $"Source={file}"),
            .. how.References.Select(other => $"Reference={this[$"{other}/{other}.csproj"]}"),
        ]);
    }

    private static List<PortableExecutableReference> ReferencesIn(string folder) =>
        [.. Directory.GetFiles(folder, "*.dll").Select(file => MetadataReference.CreateFromFile(file))];

    private static SourceText Text(string file)
    {
        using var stream = File.OpenRead(file);
        return SourceText.From(stream, checksumAlgorithm: SourceHashAlgorithm.Sha256);
    }

    private ProcessResult Describe(ProcessCall call)
    {
        foreach (var (index, facts) in descriptions.Index())
        {
            File.WriteAllLines(
                Path.Combine(call.Environment["CoverPruneFolder"]!, $"{index}.project"),
                facts.Select(fact => CoverPrune.Measuring.Projects.Project.FactSign + Spelling(fact))
            );
            File.WriteAllText(
                Path.Combine(call.Environment["CoverPruneFolder"]!, $"{index}.selected"),
                Spelling(facts[0])["TargetPath=".Length..]
            );
        }
        return new ProcessResult(0, "");
    }
}

/// <summary>How to compile a project of a <see cref="QuickSolution"/>. <c>References</c> are other projects of it.</summary>
internal sealed record Compile(params string[] References)
{
    public string Framework { get; init; } = "net10.0";

    public string? Assembly { get; init; }

    /// <summary>Another project, whose output folder this one shares.</summary>
    public string? Beside { get; init; }

    public bool Release { get; init; }

    /// <summary>The folder with the reference assemblies of another framework.</summary>
    public string? ReferencePack { get; init; }

    /// <summary>Async methods get no state machines, which takes .NET 11.</summary>
    public bool RuntimeAsync { get; init; }

    public bool Symbols { get; init; } = true;

    public bool Deterministic { get; init; }

    /// <summary>What the PDB calls the project's folder.</summary>
    public string? MappedTo { get; init; }

    /// <summary>The text of an embedded resource.</summary>
    public string? Resource { get; init; }

    public string[] Defines { get; init; } = [];

    /// <summary>Assemblies from the folder of these tests.</summary>
    public string[] Packages { get; init; } = [];

    public string[] Linked { get; init; } = [];

    /// <summary>Sources that MSBuild lists, and that were not there at the last build.</summary>
    public string[] Listed { get; init; } = [];

    /// <summary>Texts that only the PDB holds, like a source generator's.</summary>
    public string[] Generated { get; init; } = [];

    /// <summary>More lines for the project's description.</summary>
    public string[] Facts { get; init; } = [];
}

using CoverPrune.Code.Sources;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Projects;

/// <summary>One project for one target framework, as Describe.targets wrote it down.</summary>
internal sealed class Project(IEnumerable<string> lines, IReadOnlySet<string> selected, SourceTree sources)
{
    /// <summary>Each fact in a description starts with this sign, since a value may have several lines.</summary>
    public const char FactSign = '\u241E';

    private readonly ILookup<string, string> facts = lines
        .Select(line => line.Split('=', 2, StringSplitOptions.TrimEntries))
        .Where(pair => pair is [_, not ""])
        .ToLookup(pair => pair[0], pair => pair[1]);

    public string File => field ??= Paths.Real(Text("Project")!);

    public string Folder => Path.GetDirectoryName(File)!;

    public string Framework => Text("TargetFramework") ?? "";

    /// <summary>The built assembly.</summary>
    public string Output => field ??= Text("TargetPath") is { } path ? Paths.Real(path) : "";

    /// <summary>The compiler's own output, of which <see cref="Output"/> is a copy.</summary>
    public string Intermediate => Text("Intermediate") is { } path ? Paths.Real(path) : "";

    public bool HasAssembly => Paths.HasExtension(Output, ".dll", ".exe");

    public string OutputFolder => Path.GetDirectoryName(Output)!;

    public string Assembly => Path.GetFileNameWithoutExtension(Output);

    public string Title => $"{Path.GetFileNameWithoutExtension(File)} ({Framework})";

    /// <summary>Named by a target, and not only referenced.</summary>
    public bool IsSelected => selected.Contains(Text("TargetPath") ?? "");

    public bool IsPlatformApplication => Is("IsTestingPlatformApplication");

    public bool IsProgram => Is("OutputType", "Exe") || Is("OutputType", "WinExe");

    public bool IsTest =>
        (Is("IsTestProject") || IsPlatformApplication || Has("Microsoft.NET.Test.Sdk"))
        && !Is("IsTestProject", "false");

    public IReadOnlyList<string> References => field ??= [.. facts["Reference"].Select(Paths.Real)];

    public IReadOnlySet<string> Sources =>
        field ??= facts["Source"].Select(Path.GetFullPath).Select(sources.InListedCase).ToHashSet();

    /// <summary>The Razor files, which a generator compiles.</summary>
    public IEnumerable<string> Pages =>
        Is("UsingMicrosoftNETSdkRazor")
            ? facts["Input"].Where(path => Paths.HasExtension(path, ".razor", ".cshtml")).Select(sources.InListedCase)
            : [];

    /// <summary>A solution lists it and does not build it.</summary>
    public bool IsSkipped => Is("Skipped");

    /// <summary>coverlet.msbuild's filters, as name=value.</summary>
    public IEnumerable<string> CoverletOptions => facts["Coverlet"];

    /// <summary>The symbols for <c>#if</c>.</summary>
    public string[] Defines =>
        (Text("DefineConstants") ?? "").Split([';', ',', ' '], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>All that is known of it but its sources.</summary>
    public string Settings =>
        string.Join(
            '\0',
            facts.Where(fact => fact.Key is not ("Source" or "Input")).SelectMany(fact => fact.Prepend(fact.Key))
        );

    public IEnumerable<string> Texts(string name) => facts[name];

    public string? Text(string name) => facts[name].FirstOrDefault();

    public bool Is(string name, string value = "true") => value.Equals(Text(name), StringComparison.OrdinalIgnoreCase);

    public bool Has(string package) => facts["Package"].Contains(package, StringComparer.OrdinalIgnoreCase);
}

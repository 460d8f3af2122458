using CoverPrune.Code.Sources;
using CoverPrune.Platform;

namespace CoverPrune.Code.Binaries;

/// <summary>
/// Stands in where no binary is at hand: the measured sources and the others of their projects, bound together
/// against the framework with the SDK's implicit usings. Types from packages stay unknown.
/// </summary>
internal sealed class LooseSources(SourceTree sources, IEnumerable<string> measuredPaths) : SourceSet
{
    private static readonly string[] ImplicitUsings =
    [
        "System",
        "System.Collections.Generic",
        "System.IO",
        "System.Linq",
        "System.Net.Http",
        "System.Threading",
        "System.Threading.Tasks",
    ];

    private static readonly string[] WebUsings =
    [
        "System.Net.Http.Json",
        "Microsoft.AspNetCore.Builder",
        "Microsoft.AspNetCore.Hosting",
        "Microsoft.AspNetCore.Http",
        "Microsoft.AspNetCore.Routing",
        "Microsoft.Extensions.Configuration",
        "Microsoft.Extensions.DependencyInjection",
        "Microsoft.Extensions.Hosting",
        "Microsoft.Extensions.Logging",
    ];

    private readonly Lazy<List<ProjectFile>> projects = new(() =>
        [.. measuredPaths.Select(sources.ProjectOf).OfType<ProjectFile>().DistinctBy(project => project.Path)]
    );

    public override IReadOnlyList<string>? Defines => null;

    private bool IsWeb => projects.Value.Exists(project => project.IsWeb);

    protected override IEnumerable<SourceFile> FindFiles()
    {
        var usings = ImplicitUsings
            .Concat(IsWeb ? WebUsings : [])
            .Concat(projects.Value.SelectMany(project => project.Usings))
            .Distinct();
        return projects
            .Value.SelectMany(project =>
                Paths
                    .FilesBelow(project.Folder, "bin", "obj")
                    .Where(path => SourceFile.IsPlainCSharp(path) && sources.ProjectOf(path)?.Path == project.Path)
            )
            .Concat(measuredPaths.Where(path => Paths.HasExtension(path, ".cs")))
            .Select(sources.Find)
            .OfType<SourceFile>()
            .Append(
                new SourceFile(
                    "ImplicitUsings.g.cs",
                    string.Concat(usings.Select(name => $"global using global::{name};"))
                )
            );
    }

    protected override IEnumerable<(Library, string[])> FindLibraries() =>
        (IsWeb ? Library.OtherFrameworkNames : ["Microsoft.Extensions.Logging.Abstractions.dll"])
            .Select(Library.InOtherFramework)
            .OfType<Library>()
            .Select(library => (library, Array.Empty<string>()));
}

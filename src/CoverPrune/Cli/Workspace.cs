using CoverPrune.Code.Sources;

namespace CoverPrune.Cli;

/// <summary>Where a run works. There are no <c>Targets</c> if it loads reports.</summary>
internal sealed record Workspace(IReadOnlyList<string> Targets, SourceTree Sources, SourceLocator Locator, Scope Scope)
{
    public static Workspace Of(Options options)
    {
        var targets = options.Load.Count > 0 ? [] : Measuring.Projects.Targets.Resolve(options.Targets, options.Folder);
        var sources = new SourceTree(SourceRoot.Find(options.SourceRoot, options.Folder, targets));
        var scope = new Scope(
            sources,
            [.. new[] { options.Folder, options.ConfigFolder ?? sources.Root }.Except([sources.Root])],
            options.Include,
            options.Exclude,
            options.IncludeGenerated
        );
        return new Workspace(
            targets,
            sources,
            new SourceLocator(sources, options.PathMaps, builtHere: targets.Count > 0),
            scope
        );
    }
}

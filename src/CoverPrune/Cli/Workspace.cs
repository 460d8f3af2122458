using CoverPrune.Code.Sources;
using CoverPrune.Platform;

namespace CoverPrune.Cli;

/// <summary>Where a run works. There are no <c>Targets</c> if it loads reports.</summary>
internal sealed record Workspace(IReadOnlyList<string> Targets, SourceTree Sources, SourceLocator Locator, Scope Scope)
{
    /// <summary>Whether no test reads the file at this full path: a run writes it, or the user says so.</summary>
    public required Func<string, bool> IsNoTestInput { get; init; }

    /// <summary>The same, but for the files that decide the verdict.</summary>
    public required Func<string, bool> NeedsNoRun { get; init; }

    /// <summary>A path that is relative to the source root, as it opens from another folder. One that is not there stays as it is.</summary>
    public string PathFrom(string folder, string path) =>
        folder != Sources.Root && File.Exists(Sources.Full(path))
            ? Paths.Relative(Paths.Real(folder), Sources.Full(path))
            : path;

    public static Workspace Of(Options options)
    {
        var targets = options.Load.Count > 0 ? [] : Measuring.Projects.Targets.Resolve(options.Targets, options.Folder);
        var sources = new SourceTree(SourceRoot.Find(options.SourceRoot, options.Folder, targets));
        var scope = new Scope(
            sources,
            [
                .. new[] { options.Folder, Path.GetDirectoryName(options.ConfigFile) ?? sources.Root }.Except([
                    sources.Root,
                ]),
            ],
            options.Include,
            options.Exclude,
            options.IncludeGenerated
        );
        var written = new[] { options.Output, options.Json, options.Baseline }
            .OfType<string>()
            .Select(Paths.Real)
            .ToList();
        var deciding = new[] { options.Baseline, options.ConfigFile }.OfType<string>().Select(Paths.Real).ToList();
        var reports = Paths.Real(options.ReportFolder);
        // Reports may also be told to go among the user's own files.
        var hasReports =
            !Paths.IsInside(reports, sources.Root)
            && (options.Reports.Count > 0 || Path.GetFileName(reports) == Options.DefaultReportFolder);
        return new Workspace(
            targets,
            sources,
            new SourceLocator(sources, options.PathMaps, builtHere: targets.Count > 0),
            scope
        )
        {
            IsNoTestInput = IsNoTestInput,
            NeedsNoRun = file => IsNoTestInput(file) && !deciding.Contains(file),
        };

        bool IsNoTestInput(string file) =>
            written.Contains(file)
            || (hasReports && Paths.IsInside(reports, file))
            || options.NotTestInputs.Any(glob => scope.Matches(glob, assembly: null, file));
    }
}

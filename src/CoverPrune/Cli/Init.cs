using System.Text;
using CoverPrune.Cli.Parsing;
using CoverPrune.Code.Git;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring.Projects;
using CoverPrune.Platform;
using CoverPrune.Reporting;
using CoverPrune.Setup;

namespace CoverPrune.Cli;

/// <summary><c>--init</c>: finds what to test and what to leave out, makes a run that accepts all gaps, and writes that down.</summary>
internal sealed class Init(Options options, Host host, Screen output, Screen errors)
{
    private readonly string folder = Paths.Real(options.Folder);

    public async Task<int> ExecuteAsync(CancellationToken cancellation)
    {
        var baseline = Path.Combine(folder, StartingConfig.Baseline);
        if ((options.ConfigFile ?? (Path.Exists(baseline) ? baseline : null)) is { } existing)
            throw new InputException(
                $"{existing} exists already, and --init replaces no file. To start anew, move it away."
            );
        var config = await SurveyAsync(cancellation);
        foreach (var (path, reason) in config.Exclusions)
            output.Line($"Leaving out {path}: {reason}.");

        var (run, isDone) = (new Run(OptionsFor(config), host, output, errors), false);
        try
        {
            if (await run.ExecuteAsync(cancellation) is not ExitCode.Done and var failure)
                return failure;
            AtomicFile.Write(Path.Combine(folder, ConfigFile.Name), stream =>
                stream.Write(Encoding.UTF8.GetBytes(config.Text))
            );
            isDone = true;
        }
        finally
        {
            if (!isDone)
                File.Delete(baseline);
        }
        Advise([
            .. run.Result!.Gated.Problems.Where(problem => problem.IsOfAnUntestedProject)
                .Select(problem => Paths.Relative(folder, run.Result.Measurement.Sources.Full(problem.Path))),
        ]);
        return ExitCode.Done;
    }

    private async Task<StartingConfig> SurveyAsync(CancellationToken cancellation)
    {
        var sources = new SourceTree(folder);
        var named =
            options.Targets.Count > 0 ? options.Targets
            : SolutionChoice.Among(await RepositoryFiles.ListAsync(sources, host.Run, cancellation), folder)
                is { } solution
                ? [solution]
            : [];
        var projects = Targets
            .Resolve(named, folder)
            .SelectMany(target => Paths.IsSolution(target) ? Solutions.ProjectsOf(target) : [target])
            .Where(File.Exists)
            .Distinct()
            .Order(StringComparer.Ordinal)
            .Select(path => new ProjectFile(path))
            .ToList();
        var found = new Exclusions(projects, sources).Find();
        found.AddRange([
            .. projects
                .Where(project => !Exclusions.IsTest(project) && !found.Exists(other => other.Path == project.Path))
                .SelectMany(project => Migrations.In(project, sources)),
        ]);
        return new StartingConfig(
            [.. named.Select(sources.Relative)],
            [
                // Without a slash, a pattern would match at any depth.
                .. found.Select(item =>
                    item with
                    {
                        Path = sources.Relative(item.Path) is var path && path.Contains('/') ? path : $"./{path}",
                    }
                ),
                .. options.Exclude.Select(glob => new Exclusion(glob.Pattern, "named with --exclude")),
            ]
        )
        {
            Configuration = options.Tests.Configuration,
            TestArguments = options.Tests.Arguments,
        };
    }

    private Options OptionsFor(StartingConfig config) =>
        new CommandLine([
            .. config.Targets.Select(target => Path.GetFullPath(target, folder)),
            .. config.Exclusions.Select(exclusion => $"--exclude={exclusion.Path}"),
            .. config.Configuration is { } name ? ["--configuration", name] : Array.Empty<string>(),
            .. options.Verbose ? ["--verbose"] : Array.Empty<string>(),
            "--baseline",
            StartingConfig.Baseline,
            "--accept-gaps",
            "--",
            .. config.TestArguments,
        ]).ToOptions(folder);

    private void Advise(List<string> unmeasured)
    {
        output.Line();
        output.Line($"Wrote {ConfigFile.Name} and {StartingConfig.Baseline}.", Tone.Good);
        if (unmeasured.Count > 0)
            output.Line(
                $"""
                No baseline accepts code that is not measured, so coverprune -e still fails on:
                {string.Join('\n', unmeasured.Select(project => $"  {project}"))}
                Have a test project reference each of these, and then run coverprune --accept-gaps.
                If one needs no tests, add its path to "exclude" in {ConfigFile.Name}.
                """,
                Tone.Warning
            );
        output.Line(
            $"""

            Commit             {ConfigFile.Name} and {StartingConfig.Baseline}
            Add to .gitignore  coverage.pruned.xml and {Options.DefaultReportFolder}/
            In CI, run         coverprune -e
            As you work, run   coverprune -e --watch

            To gate each commit, save this as .git/hooks/pre-commit and make it executable:
              #!/bin/sh
              unset GIT_DIR GIT_INDEX_FILE GIT_WORK_TREE
              {ToTheFolder()}exec coverprune -e --incremental
            """
        );
    }

    // Git starts a hook in the root of the repository.
    private string ToTheFolder() =>
        Paths.GitRoot(folder) is { } root && root != folder
            ? $"cd './{Paths.Relative(root, folder).Replace("'", "'\\''", StringComparison.Ordinal)}' && "
            : "";
}

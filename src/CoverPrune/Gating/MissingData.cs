using System.Text.RegularExpressions;
using CoverPrune.Code.Git;
using CoverPrune.Code.Sources;
using CoverPrune.Measuring;
using CoverPrune.Model;
using CoverPrune.Platform;
using CoverPrune.Pruning;

namespace CoverPrune.Gating;

/// <summary>Turns the code that the gate should see and cannot into problems, since no figure would show its absence.</summary>
/// <param name="measurement">With the accounts of its files.</param>
/// <param name="outdated">The files that changed after they were measured.</param>
/// <param name="scope">Which files count.</param>
/// <param name="changes">If set, only these are gated.</param>
/// <param name="severity">That of a problem with gated code.</param>
internal sealed partial class MissingData(
    Measurement measurement,
    IReadOnlySet<string> outdated,
    Scope scope,
    Changes? changes,
    Severity severity
)
{
    private SourceTree Sources => measurement.Sources;

    private RunFacts Facts => measurement.Facts;

    public IEnumerable<Problem> Find(IReadOnlyList<PrunedFile> files) =>
        [.. OfTheRun(), .. OfProjects(), .. OfFiles(), .. OfMeasuredFiles(files)];

    /// <summary>Some tools write no branches at all, which a threshold for them would take as complete.</summary>
    public IEnumerable<Problem> OfBranches(IReadOnlyList<PrunedFile> files)
    {
        if (
            measurement.LacksOutcomes
            && files.Any(file => Sources.Find(file.Path) is { } source && Decision().IsMatch(source.Content))
        )
            yield return new Problem(
                Severity.FailsTheGate,
                "",
                0,
                "The reports hold no branches, although the sources have some, so branches cannot be gated."
            );
    }

    [GeneratedRegex(@"^\s*(if|while|for|foreach|switch)\b", RegexOptions.Multiline)]
    private static partial Regex Decision();

    private IEnumerable<Problem> OfTheRun()
    {
        // Tests that failed just now are reported as such.
        if (Facts.TestsFailed && measurement.Failure is null)
            yield return new Problem(severity, "", 0, "The result is from a run in which tests failed.");
        if (changes is null && Facts.IsPartial)
            yield return new Problem(
                severity,
                "",
                0,
                "The result is from a run with --affected, so only changed lines can be gated. Pass --since."
            );
    }

    private IEnumerable<Problem> OfProjects()
    {
        var files = measurement
            .Accounts.Where(account => account.State == FileState.WithItsProject)
            .ToLookup(account => account.Project);
        // Loaded reports need not be of the whole solution.
        var unheld = files
            .Where(project => Facts.Unmeasured.All(item => item.Project != project.Key))
            .Select(project => new Unmeasured(project.Key, project.First().Assembly, project.First().Reason));
        foreach (
            var project in Facts
                .Unmeasured.Concat(unheld)
                .Where(project => !scope.Excludes(project.Assembly, project.Project))
        )
        {
            // Results of early releases do not list a project's files.
            var paths = files.Contains(project.Project)
                ? files[project.Project].Where(Counts).Select(account => account.Path).ToList()
                : null;
            var matters = changes is null
                ? Facts.Unmeasured.Contains(project)
                : (
                    paths
                    ?? changes.Paths.Where(path =>
                        Paths.IsInside(Path.GetDirectoryName(Sources.Full(project.Project))!, Sources.Full(path))
                    )
                ).Any(changes.Touches);
            var isForOtherTests = project.HasOtherTests && (Facts.Shard is not null || (Facts.IsPartial && !matters));
            if (paths is not [] && !isForOtherTests)
                yield return new Problem(
                    matters ? severity : Severity.Warning,
                    project.Project,
                    0,
                    $"not measured: {project.Cause}. If it needs no tests, leave it out with --exclude {project.Assembly}"
                )
                {
                    IsOfAnUntestedProject = matters,
                };
        }
    }

    private IEnumerable<Problem> OfFiles()
    {
        var inferred = measurement.Inferred.Select(account => account.Path).ToHashSet();
        foreach (
            var account in Account.Joined(
                measurement.Accounts.Where(account => account.State >= FileState.CompilerMade && Counts(account))
            )
        )
        {
            var changed = account.Lines.Where(line => changes?.Contains(account.Path, line) == true).ToList();
            if (account.State == FileState.Unmeasured)
                yield return changes?.Touches(account.Path) == true
                    ? new Problem(
                        severity,
                        account.Path,
                        0,
                        "has changed code that is in no report. Build and test again, or leave it out with --exclude"
                    )
                    : new Problem(
                        changes is null && !inferred.Contains(account.Path) ? severity : Severity.Warning,
                        account.Path,
                        0,
                        $"not measured: {account.Reason}"
                    );
            else if (account.State == FileState.OtherFramework && changed.Count > 0)
                yield return new Problem(
                    severity,
                    account.Path,
                    changed[0],
                    $"changed and not measured: {account.Reason}. Test that framework, or mark the code with // nocover"
                );
            else if (
                account.State == FileState.CompilerMade
                || (
                    account.State == FileState.OtherFramework
                    && Facts is { Shard: null, IsPartial: false }
                    && changes?.Touches(account.Path) != false
                )
            )
                yield return new Problem(
                    Severity.Warning,
                    account.Path,
                    account.Lines.Min(line => (int?)line) ?? 0,
                    $"not measured: {account.Reason} ({Plural.Of(account.Lines.Count, "line")})"
                );
        }
    }

    private IEnumerable<Problem> OfMeasuredFiles(IReadOnlyList<PrunedFile> files)
    {
        foreach (
            var file in files.Where(file =>
                outdated.Contains(file.Path)
                && (changes?.Touches(file.Path) ?? (!measurement.MayBeOlder && severity != Severity.Warning))
            )
        )
            yield return new Problem(
                severity,
                file.Path,
                0,
                "changed since it was measured, so its changed lines cannot be gated. Build and test again"
            );

        var measured = files.Select(file => file.Path).ToHashSet();
        var lost = measurement.NotFound.Keys.Where(measured.Contains).ToLookup(ReportedPath.FileName);
        foreach (
            var path in (changes?.Paths.Where(changes.Touches) ?? []).Except(measured).Order(StringComparer.Ordinal)
        )
        {
            if (lost[ReportedPath.FileName(path)].FirstOrDefault() is { } name)
                yield return new Problem(
                    severity,
                    path,
                    0,
                    $"changed, and may be the file that the reports call {name}. Use --path-map"
                );
        }
    }

    private bool Counts(Account account) => scope.Counts(account.Assembly, account.Path, account.Project);
}

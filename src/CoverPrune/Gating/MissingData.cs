using System.Text.RegularExpressions;
using CoverPrune.Coverage;
using CoverPrune.Git;
using CoverPrune.Measuring;
using CoverPrune.Platform;
using CoverPrune.Sources;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Gating;

/// <summary>Finds code that the gate should see and cannot, since no figure would show its absence.</summary>
internal sealed partial class MissingData(
    Measurement measurement,
    IReadOnlySet<string> outdated,
    Scope scope,
    Changes? changes
)
{
    private SourceTree Sources => measurement.Sources;

    public IEnumerable<Problem> Find(IReadOnlyList<PrunedFile> files, Severity severity)
    {
        foreach (
            var project in measurement.Facts.Unmeasured.Where(project =>
                !scope.Excludes(project.Assembly, project.Project)
            )
        )
        {
            var folder = Path.GetDirectoryName(Sources.Full(project.Project))!;
            var matters = changes?.Paths.Any(path =>
                changes.Touches(path) && Paths.IsInside(folder, Sources.Full(path))
            )
                ?? true;
            yield return new Problem(
                matters ? severity : Severity.Warning,
                project.Project,
                0,
                $"not measured: {project.Cause}. If it needs no tests, leave it out with --exclude {project.Assembly}"
            );
        }
        if (changes is null && measurement.Facts.IsPartial)
            yield return new Problem(
                severity,
                "",
                0,
                "The result is from a run with --affected, so only changed lines can be gated. Pass --since."
            );
        var measured = files.Select(file => file.Path).ToHashSet();
        foreach (
            var path in changes?.Paths.Where(changes.Touches).Order(StringComparer.Ordinal)
                ?? Enumerable.Empty<string>()
        )
        {
            if (Doubt(path, measured) is { } doubt)
                yield return new Problem(severity, path, 0, doubt);
        }
    }

    /// <summary>Some tools write no branches at all, which a threshold for them would take as complete.</summary>
    public IEnumerable<Problem> OfBranches(IReadOnlyList<PrunedFile> files)
    {
        if (
            measurement.Compiled is null
            && files.All(file => file.Measured.Lines.Values.All(line => line.Branches.Length == 0))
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

    private string? Doubt(string path, HashSet<string> measured)
    {
        if (measured.Contains(path))
            return outdated.Contains(path)
                ? "changed since it was measured, so its changed lines cannot be gated. Build and test again"
                : null;
        if (
            measurement.NotFound.Keys.FirstOrDefault(name =>
                measured.Contains(name) && ReportedPath.FileName(name) == ReportedPath.FileName(path)
            ) is
            { } lost
        )
            return $"changed, and may be the file that the reports call {lost}. Use --path-map";
        return IsUnseenCode(path)
            ? "has changed code that is in no report. Build and test again, or leave it out with --exclude"
            : null;
    }

    // Where a PDB or a stored run knows the file, it has no lines because coverlet was told to leave them out.
    private bool IsUnseenCode(string path)
    {
        if (
            !Paths.HasExtension(path, ".cs")
            || !Paths.IsInside(Sources.Root, Sources.Full(path))
            || measurement.Files.Keys.Any(origin => origin.Path == path)
        )
            return false;
        var project = Sources.ProjectOf(path);
        var expected = measurement.Compiled?.Contains(path)
            ?? (project is { IsTest: false } && !measurement.Files.Keys.All(origin => origin.IsJudged));
        if (
            !expected
            || measurement.Facts.Unmeasured.Any(item => Sources.Full(item.Project) == project?.Path)
            || scope.Of(Path.GetFileNameWithoutExtension(project?.Path ?? ""), path) != Standing.Counts
            || Sources.Find(path) is not { } file
            || Scope.HasTests(file)
            || file.Content.Contains("ExcludeFromCodeCoverage", StringComparison.Ordinal)
            || measurement.Builds.All.Any(build => build.IsCurrent(file))
        )
            return false;
        return new ParsedSource(file, CSharpParseOptions.Default)
            .Root.DescendantNodes()
            .Any(node => node is StatementSyntax or ArrowExpressionClauseSyntax);
    }
}

using System.Text.RegularExpressions;
using CoverPrune.Code.Sources;

namespace CoverPrune.Setup;

/// <summary>A project, a folder or a file that is no part of the product, by its full path.</summary>
internal sealed record Exclusion(string Path, string Reason);

/// <summary>
/// Finds the projects that nobody writes tests for: samples, benchmarks and test helpers. A name alone is never enough.
/// One that the product references is product, and so is one that has a test project of its own.
/// </summary>
internal sealed partial class Exclusions(IReadOnlyList<ProjectFile> projects, SourceTree sources)
{
    public static bool IsTest(ProjectFile project) => project.IsTest ?? NameOfTests().IsMatch(NameOf(project));

    public List<Exclusion> Find()
    {
        var reasons = projects
            .Select(project => (Project: project, Reason: ReasonFor(project)))
            .Where(item => item.Reason is not null)
            .ToDictionary();
        while (reasons.Keys.FirstOrDefault(project => UsersOf(project).Any(IsProduct)) is { } needed)
            reasons.Remove(needed);
        // In a repository of samples, those are the product.
        return projects.Any(IsProduct) ? [.. reasons.Select(item => new Exclusion(item.Key.Path, item.Value!))] : [];

        bool IsProduct(ProjectFile project) => !IsTest(project) && !reasons.ContainsKey(project);
    }

    private static string NameOf(ProjectFile project) => Path.GetFileNameWithoutExtension(project.Path);

    [GeneratedRegex(@"(Tests?|Specs|[._-]tests?)$")]
    private static partial Regex NameOfTests();

    [GeneratedRegex(
        @"(^|[/._-])(?i:samples?|examples?|demos?|playground|sandbox)[/._-]|[a-z](Samples?|Examples?|Demo)[/.]|[/.](Sample|Example|Demo)[A-Z]\w*\.\w+$"
    )]
    private static partial Regex PathOfASample();

    [GeneratedRegex(@"(^|[/._-])(?i:bench|benchmarks?|perf)[/._-]|[a-z]Benchmarks?[/.]")]
    private static partial Regex PathOfABenchmark();

    [GeneratedRegex(@"(^|[/._-])(?i:tests?|testing|test(helpers?|utils|utilities|support|data|base|common))[/._-]")]
    private static partial Regex PathOfHelpers();

    [GeneratedRegex(
        @"^(xunit|NUnit|MSTest|TUnit|Moq|NSubstitute|FakeItEasy|FluentAssertions|AwesomeAssertions|Shouldly|AutoFixture|Microsoft\.AspNetCore\.(Mvc\.Testing|TestHost))\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex PackageForTests();

    [GeneratedRegex(@"\[\s*<?[\w.]*(Fact|Theory|Test|TestCase|TestCaseSource|TestMethod)(Attribute)?\b")]
    private static partial Regex MarkOfATest();

    private IEnumerable<ProjectFile> UsersOf(ProjectFile project) =>
        projects.Where(other =>
            other.References.Contains(Path.GetFileName(project.Path), StringComparer.OrdinalIgnoreCase)
        );

    private string? ReasonFor(ProjectFile project)
    {
        var (path, users) = (sources.Relative(project.Path), UsersOf(project).ToList());
        if (IsTest(project))
            return
                users.Count > 0
                && !sources.FilesOf(project).Any(file => MarkOfATest().IsMatch(sources.Find(file)!.Content))
                ? "test helpers: other projects use it, and it has no tests of its own"
                : null;
        if (
            project.IsPublished
            || users.Exists(user =>
                IsTest(user)
                && NameOfTests().Replace(NameOf(user), "").Split(".Unit")[0].TrimEnd('.') == NameOf(project)
            )
        )
            return null;
        return project.IsProgram && project.Packages.Contains("BenchmarkDotNet", StringComparer.OrdinalIgnoreCase)
                ? "a benchmark: it is a program that uses BenchmarkDotNet"
            : users.Exists(IsTest) ? HelpersReason(project, path)
            : !project.IsProgram && !project.References.Any() ? null
            : PathOfABenchmark().IsMatch(path) ? "a benchmark, by its name: no test and no product code uses it"
            : PathOfASample().IsMatch(path) ? "a sample, by its name: no test and no product code uses it"
            : null;
    }

    private static string? HelpersReason(ProjectFile project, string path) =>
        project.Packages.FirstOrDefault(PackageForTests().IsMatch) is { } package
            ? $"test helpers: only tests use it, and it references {package}"
        : PathOfHelpers().IsMatch(path) ? "test helpers, by its name: only tests use it"
        : null;
}

using CoverPrune.Code.Sources;
using CoverPrune.Code.Syntax;
using CoverPrune.Platform;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Setup;

/// <summary>Finds the migrations that Entity Framework has written, by their base classes.</summary>
internal static class Migrations
{
    private const string Reason = "Entity Framework's migrations";

    /// <summary>A folder that holds nothing else is named whole, so that later migrations are left out too.</summary>
    public static IEnumerable<Exclusion> In(ProjectFile project, SourceTree sources)
    {
        var files = sources.FilesOf(project).Order(StringComparer.Ordinal).ToList();
        foreach (
            var found in files.Where(file => IsOne(sources.Find(file)!)).GroupBy(file => Path.GetDirectoryName(file)!)
        )
        {
            var isWhole =
                found.Key != project.Folder
                && files
                    .Where(file => Paths.IsInside(found.Key, file))
                    .Except(found)
                    .All(file => sources.Find(file)!.HasGeneratedHeader());
            foreach (var path in isWhole ? [found.Key] : found.ToList())
                yield return new Exclusion(path, Reason);
        }
    }

    // A file that also declares a class which is none of these stays.
    private static bool IsOne(SourceFile file) =>
        (
            file.Content.Contains("Microsoft.EntityFrameworkCore", StringComparison.Ordinal)
            || file.Content.Contains("System.Data.Entity", StringComparison.Ordinal)
        )
        && new ParsedSource(file, new CSharpParseOptions(LanguageVersion.Preview))
            .Root.DescendantNodes(Flow.HoldsMembers)
            .OfType<TypeDeclarationSyntax>()
            .Where(type => !type.Modifiers.Any(modifier => modifier.Text == "abstract"))
            .ToList()
            is [_, ..] types
        && types.TrueForAll(type =>
            type.BaseList?.Types[0].GetLastToken().ValueText is "Migration" or "DbMigration" or "ModelSnapshot"
        );
}

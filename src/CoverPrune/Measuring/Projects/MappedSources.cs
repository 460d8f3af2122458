using System.Text.RegularExpressions;
using CoverPrune.Code.Sources;
using CoverPrune.Model;
using CoverPrune.Platform;

namespace CoverPrune.Measuring.Projects;

/// <summary>Works out the names under which <c>PathMap</c> puts sources into PDBs. Two projects may give their files the same.</summary>
internal static partial class MappedSources
{
    /// <summary>The full path of each such source, by its assembly and that name.</summary>
    public static ILookup<ReportedFile, string> Of(IEnumerable<Project> projects) =>
        (
            from project in projects
            let maps = Pair()
                .Matches(project.Text("PathMap") ?? "")
                .Select(pair => (From: Folder(pair.Groups["from"].Value), To: Folder(pair.Groups["to"].Value)))
                .ToList()
            where maps.Count > 0
            from file in project.Sources.Concat(project.Pages)
            let path = Paths.Slashed(file)
            from map in maps.Where(map => path.StartsWith(map.From, StringComparison.OrdinalIgnoreCase)).Take(1)
            select (
                Name: new ReportedFile(project.Assembly, ReportedPath.Normalize(map.To + path[map.From.Length..])),
                File: file
            )
        ).ToLookup(item => item.Name, item => item.File);

    private static string Folder(string text) =>
        Paths
            .Slashed(
                text.Trim().Replace(",,", ",", StringComparison.Ordinal).Replace("==", "=", StringComparison.Ordinal)
            )
            .TrimEnd('/') + "/";

    // A comma or an equals sign that is part of a path is doubled.
    [GeneratedRegex("(?<from>([^,=]|,,|==)+)=(?<to>([^,=]|,,|==)+)")]
    private static partial Regex Pair();
}

using System.Reflection;
using CoverPrune.Model;
using CoverPrune.Platform;
using Palmmedia.ReportGenerator.Core.Parser;
using Palmmedia.ReportGenerator.Core.Parser.Analysis;
using Palmmedia.ReportGenerator.Core.Parser.Filtering;

namespace CoverPrune.Measuring.Loading.Formats;

/// <summary>
/// Calls one of ReportGenerator's parsers. Its public entry reads files itself, and expands their entities, so this
/// reaches the parsers by reflection; the version is pinned.
/// </summary>
internal static class ReportGeneratorParsers
{
    /// <param name="parser">The name of its class.</param>
    /// <param name="input">What that takes: XML or lines.</param>
    /// <param name="classOf">Our name for a class of the result.</param>
    public static Report Parse(string parser, object input, Func<string, Member> classOf)
    {
        var files = new Dictionary<ReportedFile, CoberturaFile>();
        foreach (var parsed in Call(parser, input).Assemblies.SelectMany(assembly => assembly.Classes))
        {
            var type = classOf(parsed.RawName);
            foreach (
                var file in parsed.Files.Where(file =>
                    file.LineVisitStatus.Any(status => status != LineVisitStatus.NotCoverable)
                )
            )
            {
                var key = new ReportedFile(type.Assembly, file.Path);
                files.TryAdd(key, new CoberturaFile());
                Add(files[key], type with { }, file);
            }
        }

        var report = new Report();
        foreach (var (name, lines) in files)
            report.Add(name, lines.Finish);
        return report;
    }

    private static ParserResult Call(string parser, object input)
    {
        ReportGeneratorLog.Capture();
        var type = typeof(ParserResult).Assembly.GetType(
            $"{typeof(ParserResult).Namespace}.{parser}",
            throwOnError: true
        )!;
        var all = new DefaultFilter([]);
        var instance = Activator.CreateInstance(
            type,
            BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic,
            null,
            [all, all, all],
            null
        );
        try
        {
            return (ParserResult)type.GetMethod("Parse")!.Invoke(instance, [input])!;
        }
        catch (TargetInvocationException error)
        {
            throw new InvalidDataException(
                "it is damaged: a name, a number or a file that its format requires is missing.",
                error
            );
        }
    }

    private static void Add(CoberturaFile lines, Member type, CodeFile file)
    {
        // The innermost method that has a line comes last.
        var owners = new Dictionary<int, Member>();
        foreach (
            var method in file
                .CodeElements.OrderBy(method => method.FirstLine)
                .ThenByDescending(method => method.LastLine)
        )
        {
            var owner = Member.Parse(type.Assembly, type.Class, method.Name);
            for (var number = method.FirstLine; number <= method.LastLine; number++)
                owners[number] = owner;
        }

        var branches = file.BranchesByLine;
        foreach (
            var (number, status) in file
                .LineVisitStatus.Index()
                .Where(line => line.Item != LineVisitStatus.NotCoverable)
        )
        {
            // A sum of hits may have overflowed.
            var hits =
                status == LineVisitStatus.NotCovered ? 0
                : file.LineCoverage[number] is > 0 and var count ? count
                : int.MaxValue;
            lines.Add(
                type,
                owners.GetValueOrDefault(number, type),
                number,
                hits,
                branches.TryGetValue(number, out var outcomes)
                    ? new Tally(outcomes.Count(outcome => outcome.BranchVisits > 0), outcomes.Count)
                    : default
            );
        }
    }
}

using CoverPrune.Code.Decisions;
using CoverPrune.Code.Sources;
using CoverPrune.Code.Syntax;
using CoverPrune.Model;
using CoverPrune.Pruning.Analysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Pruning.Rules;

/// <summary>The rules, and the one way to have them look at a file.</summary>
internal static class AllRules
{
    /// <summary>The more specific come later: the last rule that recognises an exit decides, also when it is disabled.</summary>
    private static readonly IRule[] Rules =
    [
        new ThrowRule(),
        new ExceptionMakerRule(),
        new AssertRule(),
        new NoMatchRule(),
        new ChoiceOfExitsRule(),
        new RethrowRule(),
        new RethrowAfterAwaitRule(),
        new ReturnErrorRule(),
        new FailedTaskRule(),
        new NoCoverRule(),
    ];

    /// <summary>In the order in which they are shown.</summary>
    public static readonly IReadOnlyList<string> Names = [.. Rules.Select(rule => rule.Name).Distinct()];

    public static bool MayHaveMarkers(SourceFile file, RuleSettings settings) =>
        Allowed(settings).Any(rule => rule.MayHaveMarkers(file));

    /// <summary>The line of the marker that covers each span, which needs no binding.</summary>
    public static Func<TextSpan, int?> MarkersIn(ParsedSource source, RuleSettings settings)
    {
        var regions = ReadMarkers(source, settings);
        return span => regions.Covering(span)?.Verdict.Line;
    }

    /// <summary>Reads all the file's markers, and looks for exits in the members that one of the spans touches.</summary>
    /// <param name="code">The file.</param>
    /// <param name="wanted">In order of position.</param>
    public static FileRegions Find(BoundFile code, IReadOnlyList<TextSpan> wanted)
    {
        var regions = ReadMarkers(code.Source, code.Settings);
        var next = 0;
        foreach (
            var member in code.Source.Root.DescendantNodes(Flow.HoldsMembers).Where(node => !Flow.HoldsMembers(node))
        )
        {
            while (next < wanted.Count && wanted[next].End < member.SpanStart)
                next++;
            if (next == wanted.Count || wanted[next].Start > member.Span.End)
                continue;
            if (code.SeesAllOf(member is GlobalStatementSyntax ? code.Source.Root : member))
                Findings.Collect(member, Rules, code, regions);
            else
                regions.Kept.Add(
                    (member.Span, "its member has an #if, and without the binaries the build's defines are unknown")
                );
        }
        return regions;
    }

    /// <summary>Null unless an outcome on this line may go because it leads into that code.</summary>
    public static Verdict? Judge(CompilersCode code, int line, RuleSettings settings) =>
        Allowed(settings)
            .Select(rule => rule.ReasonFor(code) is { } reason ? new Verdict(rule.Name, reason, line) : null)
            .FirstOrDefault(verdict => verdict is not null);

    private static IEnumerable<IRule> Allowed(RuleSettings settings) => Rules.Where(rule => settings.Allows(rule.Name));

    private static FileRegions ReadMarkers(ParsedSource source, RuleSettings settings)
    {
        var regions = new FileRegions();
        foreach (var rule in Allowed(settings))
            rule.ReadMarkers(source, regions);
        return regions;
    }
}

using CoverPrune.Pruning.Analysis;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Pruning.Rules;

/// <summary>All rules, applied to one file at a time.</summary>
internal static class AllRules
{
    /// <summary>The more specific come later: the last rule that recognises an exit decides, also when it is disabled.</summary>
    public static readonly IReadOnlyList<IRule> Automatic = [new ThrowRule(), new RethrowRule(), new ReturnErrorRule()];

    /// <summary>In the order in which they are shown.</summary>
    public static readonly IReadOnlyList<string> Names = [.. Automatic.Select(rule => rule.Name), NoCoverRule.Name];

    /// <summary>Reads all the file's markers, and looks for exits in the members that one of the spans touches.</summary>
    public static FileRegions Find(BoundFile code, IReadOnlyList<TextSpan> wanted)
    {
        var regions = new FileRegions();
        if (NoCoverRule.MayApply(code.Source.File, code.Settings))
            new NoCoverRule(code.Source, regions).Find();
        new ExitFinder(code, regions).Find(wanted);
        return regions;
    }
}

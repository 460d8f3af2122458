using CoverPrune.Coverage;
using CoverPrune.Rules.Markers;
using CoverPrune.Sources;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Rules;

/// <summary>All rules, applied to one file at a time. Safe to use from several threads.</summary>
/// <param name="settings">The user's choices.</param>
/// <param name="isMeasured">Whether a source is itself held to coverage.</param>
internal sealed class RuleSet(RuleSettings settings, Func<SourceFile, bool> isMeasured)
{
    /// <summary>The first rule that recognises an exit decides, also when it is disabled.</summary>
    public static readonly IReadOnlyList<IRule> Automatic = [new RethrowRule(), new ThrowRule(), new ReturnErrorRule()];

    public RuleSettings Settings => settings;

    public Throwers Throwers { get; } = new();

    public bool IsMeasured(SourceFile file) => isMeasured(file);

    /// <summary>Reads all the file's markers, and looks for exits in the members that one of the spans touches.</summary>
    public Findings Find(Build build, ParsedSource source, IReadOnlyList<TextSpan> wanted)
    {
        var findings = new Findings();
        if (MayHaveMarkers(source.File))
            new NoCoverRule(source, findings).Find();
        new ExitFinder(new Code(build, source, this), findings).Find(wanted);
        return findings;
    }

    public bool MayHaveMarkers(SourceFile file) =>
        settings.Allows(Verdict.NoCover) && MarkerComment.MayBeIn(file.Content);
}

using CoverPrune.Code.Sources;

namespace CoverPrune.Pruning.Analysis;

/// <summary>What the analysis of all files shares. Safe to use from several threads.</summary>
/// <param name="settings">The user's choices.</param>
/// <param name="isMeasured">Whether a source is itself held to coverage.</param>
internal sealed class RuleContext(RuleSettings settings, Func<SourceFile, bool> isMeasured)
{
    public RuleSettings Settings => settings;

    public RuleContext With(RuleSettings other) => new(other, isMeasured);

    public bool IsMeasured(SourceFile file) => isMeasured(file);
}

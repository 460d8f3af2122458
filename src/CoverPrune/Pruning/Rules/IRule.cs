using CoverPrune.Code.Decisions;
using CoverPrune.Code.Sources;
using Microsoft.CodeAnalysis;

namespace CoverPrune.Pruning.Rules;

/// <summary>
/// Recognises one kind of code that needs no test. A rule never sees a report, and edits nothing. It implements only the
/// members that its kind of code needs.
/// </summary>
internal interface IRule
{
    /// <summary>As users write it, and as results store it. Several rules may go by one name.</summary>
    string Name { get; }

    /// <summary>Is shown each member that has a gap, and then each node within it.</summary>
    void Look(SyntaxNode node, Findings findings) { }

    /// <summary>Is shown each file that is judged, before any of its members.</summary>
    void ReadMarkers(ParsedSource source, FileRegions regions) { }

    /// <summary>Tells without parsing whether a file must be judged even if it has no gap, since a marker there is stale.</summary>
    bool MayHaveMarkers(SourceFile file) => false;

    /// <summary>Null unless an outcome that leads into this code may go.</summary>
    string? ReasonFor(CompilersCode code) => null;
}

using CoverPrune.Code.Decisions;
using CoverPrune.Code.Sources;
using CoverPrune.Code.Syntax;
using CoverPrune.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Pruning.Rules;

/// <summary>
/// Code that may be removed where it never ran. It is <c>Closed</c> if a branch into it has no other purpose: it is a
/// whole body, or control never comes out at its end.
/// </summary>
internal sealed record Region(TextSpan Span, Verdict Verdict, bool Closed)
{
    /// <summary>It is left by a return, so a call within it comes back, and is not itself the exit.</summary>
    public bool Returns { get; init; }
}

/// <summary>Code that stays, and within which a rule judges the outcomes itself.</summary>
internal sealed record OutcomeRegion(TextSpan Span, Func<Outcome, Verdict?> Judge);

/// <summary>What the rules found in one file. Markers come first, and so win over the automatic rules.</summary>
internal sealed class FileRegions
{
    public SpanList<Region> Prunable { get; } = new(region => region.Span);

    /// <summary>Code that a rule considered and kept, with the reason.</summary>
    public SpanList<(TextSpan Span, string Reason)> Kept { get; } = new(kept => kept.Span);

    public SpanList<OutcomeRegion> Outcomes { get; } = new(region => region.Span);

    /// <summary>The statements and the like whose own missed outcomes a marker lets go, wherever those lead.</summary>
    public Dictionary<SyntaxNode, Verdict> Headers { get; } = [];

    public List<Marker> Markers { get; } = [];

    public Region? Covering(TextSpan span) => Covering(span, _ => true);

    public Region? ClosedCovering(TextSpan span) => Covering(span, region => region.Closed);

    public Region? Covering(TextSpan span, Func<Region, bool> counts) =>
        Prunable.Find(new TextSpan(span.Start, 0), region => region.Span.Contains(span) && counts(region));

    /// <summary>Null unless this code is in one of the <see cref="Headers"/>.</summary>
    public Verdict? OnHeader(SyntaxNode? code) =>
        Deciders.Of(code) is { } owner ? Headers.GetValueOrDefault(owner) : null;

    /// <summary>Null unless a rule has asked to judge the outcomes in that place, and lets this one go.</summary>
    public Verdict? Judge(Outcome outcome) =>
        outcome.Node is { } node
            ? Outcomes.Find(new TextSpan(node.SpanStart, 0), region => region.Span.Contains(node.Span))?.Judge(outcome)
            : null;
}

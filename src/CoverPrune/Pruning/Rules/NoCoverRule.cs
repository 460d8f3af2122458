using CoverPrune.Code.Sources;
using CoverPrune.Code.Syntax;
using CoverPrune.Model;
using CoverPrune.Pruning.Analysis;
using CoverPrune.Pruning.Analysis.Markers;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Pruning.Rules;

/// <summary>Turns a file's markers into regions.</summary>
internal sealed class NoCoverRule : IRule
{
    public string Name => Marker.Rule;

    public bool MayHaveMarkers(SourceFile file) => MarkerComment.MayBeIn(file.Content);

    public void ReadMarkers(ParsedSource source, FileRegions regions)
    {
        if (MayHaveMarkers(source.File))
            new MarkedRegions(source, regions).Find();
    }
}

/// <summary>The work of <see cref="NoCoverRule"/> on one file.</summary>
file sealed class MarkedRegions(ParsedSource source, FileRegions regions)
{
    public void Find()
    {
        MarkerComment? open = null;
        foreach (var marker in source.Root.DescendantTrivia().Select(MarkerComment.Parse).OfType<MarkerComment>())
        {
            var scope = new MarkerScope(source, marker.Trivia);
            switch (marker.Kind)
            {
                case MarkerKind.Start:
                    Unbalanced(open);
                    open = marker;
                    break;
                case MarkerKind.End when open is null:
                    Unbalanced(marker);
                    break;
                case MarkerKind.End:
                    Add(open, Between(open.Trivia, marker.Trivia));
                    open = null;
                    break;
                case MarkerKind.Header:
                    AddHeader(marker, scope.Header());
                    break;
                default:
                    Add(
                        marker,
                        marker.Kind == MarkerKind.File ? source.Root.Span
                            : marker.Kind == MarkerKind.Next ? scope.Next()
                            : scope.RestOfBlock()
                    );
                    break;
            }
        }
        Unbalanced(open);
        foreach (var region in regions.Prunable.ToList())
        {
            foreach (
                var node in source
                    .Root.DescendantNodes(region.Span, node => !region.Span.Contains(node.Span) || !IsUnit(node))
                    .Where(node => region.Span.Contains(node.Span) && IsUnit(node))
            )
                Close(node is ElseClauseSyntax other ? other.Statement : node, region.Verdict);
        }
    }

    private static bool IsUnit(SyntaxNode node) =>
        MarkerScope.IsLambdaOrArm(node)
        || node
            is StatementSyntax
                or SwitchSectionSyntax
                or ElseClauseSyntax
                or MemberDeclarationSyntax
                and not GlobalStatementSyntax;

    private TextSpan? Between(SyntaxTrivia start, SyntaxTrivia end)
    {
        var lines = source.File.Text.Lines;
        var (from, to) = (
            lines.GetLineFromPosition(start.Span.End).EndIncludingLineBreak,
            lines.GetLineFromPosition(end.SpanStart).Start
        );
        return from < to ? TextSpan.FromBounds(from, to) : null;
    }

    private void Add(MarkerComment marker, TextSpan? covered)
    {
        var line = source.LineOf(marker.Trivia.SpanStart);
        if (covered is not { } span)
        {
            regions.Markers.Add(new Marker(line, MarkerState.Unattached, marker.Reason));
            return;
        }
        regions.Markers.Add(
            new Marker(
                line,
                MarkerState.Attached,
                marker.Reason,
                source.LineOf(span.Start),
                source.LineOf(Math.Max(span.Start, span.End - 1))
            )
        );
        regions.Prunable.Add(new Region(span, VerdictOf(marker), Closed: false));
    }

    // It covers no line.
    private void AddHeader(MarkerComment marker, SyntaxNode? owner)
    {
        var verdict = VerdictOf(marker);
        regions.Markers.Add(
            new Marker(verdict.Line, owner is null ? MarkerState.Unattached : MarkerState.Attached, marker.Reason)
        );
        if (owner is not null)
            regions.Headers.TryAdd(owner, verdict);
    }

    private Verdict VerdictOf(MarkerComment marker) =>
        new(
            Marker.Rule,
            marker.Reason.Length > 0 ? marker.Reason : "marked, with no reason given",
            source.LineOf(marker.Trivia.SpanStart)
        );

    private void Unbalanced(MarkerComment? marker)
    {
        if (marker is not null)
            regions.Markers.Add(
                new Marker(source.LineOf(marker.Trivia.SpanStart), MarkerState.Unbalanced, marker.Reason)
            );
    }

    /// <summary>A body that is marked whole takes its braces, its header and the outcome into it along.</summary>
    private void Close(SyntaxNode node, Verdict verdict)
    {
        if (
            MarkerScope.IsLambdaOrArm(node)
            || Flow.IsBranchBody(node)
            || (node is BlockSyntax && Flow.IsFunction(node.Parent))
        )
        {
            regions.Prunable.Add(new Region(Headers.Around(node, _ => true), verdict, Closed: true));
        }
        else if (node is StatementSyntax statement && Flow.Before(statement).FirstOrDefault() is var previous)
        {
            var rest = Flow.After(statement).Prepend(statement).ToList();
            if (!rest.TrueForAll(IsMarked))
                return;
            if (
                previous is null
                && statement.Parent is BlockSyntax or SwitchSectionSyntax
                && Flow.Siblings(statement).TrueForAll(IsMarked)
            )
            {
                regions.Prunable.Add(new Region(statement.Parent.Span, verdict, Closed: false));
                Close(statement.Parent, verdict);
            }
            else if (Flow.IsDecision(Labels.Behind(previous)) && StatementEnds.AlwaysLeaves(rest[^1]))
            {
                regions.Prunable.Add(
                    new Region(TextSpan.FromBounds(statement.SpanStart, rest[^1].Span.End), verdict, Closed: true)
                );
            }
        }
    }

    private bool IsMarked(StatementSyntax statement) => regions.Covering(statement.Span) is not null;
}

using CoverPrune.Code.Il;
using CoverPrune.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using SequencePoint = System.Reflection.Metadata.SequencePoint;

namespace CoverPrune.Code.Decisions;

/// <summary>Where a method's sequence points and decisions stand in its source, and how such a place is written.</summary>
internal sealed class MethodPlaces(MethodCode method)
{
    private SyntaxNode Root => method.Source!.Root;

    private List<TextSpan> Spans =>
        field ??= [.. method.Steps.Select(point => method.SpanOf(point)).OfType<TextSpan>()];

    public static string Of(SequencePoint point) => $"{point.StartLine}:{point.StartColumn}";

    public string Of(TextSpan span) => $"{Of(span.Start)}-{Of(span.End)}";

    public string Of(int position) =>
        $"{method.Source!.LineOf(position)}:{method.Source.File.Text.Lines.GetLinePosition(position).Character + 1}";

    /// <summary>Null unless the text there is code: a build's defines may be unknown, and a weaver may have moved things.</summary>
    public SyntaxNode? NodeOf(SequencePoint point) =>
        method.SpanOf(point) is { } span && Root.FindToken(span.Start).SpanStart == span.Start
            ? Root.FindNode(span, getInnermostNodeForTie: true)
            : null;

    /// <summary>The spans of the method's sequence points around this one, the innermost first.</summary>
    public IEnumerable<TextSpan> Around(TextSpan span) =>
        Spans.Where(other => other.Contains(span)).OrderBy(other => other.Length);

    /// <summary>A statement goes on behind the arms of a switch expression in it, so it is taken together with them.</summary>
    public TextSpan? StatementOf(SequencePoint point) =>
        NodeOf(point) is not { } node ? null
        : Operands.SwitchesAround(node).TakeWhile(choice => choice is SwitchExpressionSyntax).LastOrDefault()
            is { } outer
            ? Around(outer.Span).LastOrDefault(outer.Span)
        : method.SpanOf(point);

    public Outcome Outcome(int line, string place, List<Edge> edges)
    {
        var (jump, path) = edges[0];
        var target = edges[0].Target ?? jump;
        // The optimizer turns jumps round, so an outcome must not be taken for the Debug one that looks like it.
        place += method.IsOptimized ? " optimized" : "";
        return new Outcome(line, place, new Jump(jump.Offset, target.Offset, path), edges);
    }
}

using CoverPrune.Code.Il;
using CoverPrune.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Code.Decisions;

/// <summary>One way that a decision can go. It was taken if any of its edges was.</summary>
/// <param name="Line">The line that it is shown on.</param>
/// <param name="Decision">The decision's place in the source, as text.</param>
/// <param name="Jump">Tells it from the decision's other outcomes.</param>
/// <param name="Edges">At least one.</param>
internal sealed record Outcome(int Line, string Decision, Jump Jump, IReadOnlyList<Edge> Edges)
{
    public OutcomeKind Kind { get; init; }

    /// <summary>Its edges count also when control only passes through their jumps, since it then still goes this way.</summary>
    public bool CountsPassing { get; init; }

    /// <summary>The operand or switch that decides, where the source is at hand.</summary>
    public SyntaxNode? Node { get; init; }

    /// <summary>Set where the edges are proved to be those of this operand.</summary>
    public Operand? Operand { get; init; }

    /// <summary>The statement, header or arm that holds it.</summary>
    public TextSpan? Within { get; init; }
}

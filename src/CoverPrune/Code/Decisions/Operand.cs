using Microsoft.CodeAnalysis;

namespace CoverPrune.Code.Decisions;

internal enum OperandKind
{
    /// <summary>True or false.</summary>
    Condition,

    /// <summary>Null or not.</summary>
    Null,

    /// <summary>Another element or no more.</summary>
    Loop,
}

/// <summary>Something that the source tests.</summary>
internal sealed record Operand(SyntaxNode Node, OperandKind Kind, Use Use = default);

/// <summary>What the value of a condition goes to, which tells its true way from its false one.</summary>
/// <param name="Decider">
/// The <c>&amp;&amp;</c> or <c>||</c> whose left side it ends, or else the <c>?:</c>, statement or clause that it is the
/// last operand of. Null if the compiler may have left no trace of that.
/// </param>
/// <param name="IsNegated">The decider gets the opposite value.</param>
/// <param name="IsJoined">The decider takes the value without a jump, as it does before a local or a parameter.</param>
internal readonly record struct Use(SyntaxNode? Decider, bool IsNegated = false, bool IsJoined = false)
{
    /// <summary>The value first goes through a dynamic or user-defined operator, and then has one jump, whatever it is.</summary>
    public bool IsIndirect { get; init; }

    /// <summary>The decider is such an operator, whose sides may be laid out in either order.</summary>
    public bool HasOwnLogic { get; init; }
}

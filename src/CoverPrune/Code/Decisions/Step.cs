using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Code.Decisions;

/// <summary>
/// A part of what a statement may compile to. A list of steps, in the order of the IL, allows for every way in which the
/// compiler may lay out the statement's jumps. Where it leaves a choice, the IL has to settle it.
/// </summary>
internal abstract record Step
{
    /// <summary>Stands for no limit, and can still be added up.</summary>
    public const int Many = 1 << 16;
}

/// <summary>The IL names this variable or member before its next jump.</summary>
internal sealed record Mention(string Name) : Step;

/// <summary>Up to <c>Max</c> jumps that the compiler makes for itself, and that look like this.</summary>
internal sealed record Added(JumpShape Shape, int Max) : Step;

/// <summary>The code of an operand, and then the jumps that test it.</summary>
/// <param name="Node">The operand's syntax.</param>
/// <param name="Operand">Null for a pattern or a comparison of tuples whose value is only handed on.</param>
/// <param name="Within">What is evaluated before its own jumps.</param>
internal sealed record Test(SyntaxNode Node, Operand? Operand, List<Step> Within) : Step
{
    public int Max { get; init; } = 1;

    /// <summary>The compiler may do without a jump for it, and then it has no outcomes.</summary>
    public bool MayVanish { get; init; }

    /// <summary>The jumps within it may settle its value, as in <c>order?.Count != null</c>.</summary>
    public bool MayBeSettledWithin { get; init; }

    /// <summary>Its jumps lead from one to the next directly.</summary>
    public bool IsPattern { get; init; }

    /// <summary>What its jump must look like.</summary>
    public JumpShape Shape { get; init; }
}

/// <summary>The two sides of <c>&amp;&amp;</c> or <c>||</c>, of which the left one ends in a test.</summary>
internal sealed record Sides(List<Step> Left, List<Step> Right) : Step
{
    /// <summary>
    /// The operator is dynamic or user-defined. So a left side that decides still goes through the jump of the right one.
    /// </summary>
    public bool PassesThrough { get; init; }
}

/// <summary>The arms of a <c>?:</c>, either of which may come first.</summary>
internal sealed record Arms(ConditionalExpressionSyntax Choice, List<Step> WhenTrue, List<Step> WhenFalse) : Step;

/// <summary>Two ways to lay out the same code.</summary>
internal sealed record Either(List<Step> One, List<Step> Other) : Step;

internal enum JumpShape
{
    Any,

    /// <summary>Tests whether one nullable value, or each of two, is there.</summary>
    HasValue,

    /// <summary>Tests something that was read from a nullable value, as <c>&amp;</c> on <c>bool?</c> does.</summary>
    OnNullable,

    /// <summary>Turns a null into no text.</summary>
    ToText,

    /// <summary>Tests a temporary that holds only constants.</summary>
    Marker,

    /// <summary>Has no sequence point, as a decision within an attribute of a Razor page has not.</summary>
    Hidden,

    /// <summary>Belongs to disposal, or to a way out of a <c>try</c> that was put off.</summary>
    CleanUp,
}

using Microsoft.CodeAnalysis;

namespace CoverPrune.Pruning.Analysis;

/// <summary>What a rule makes of an exit. One that does not prune says why, for <c>--explain</c>.</summary>
internal sealed record Reason(string Text, bool Prunes = true);

/// <summary>Recognises one kind of error exit. A rule never sees a report, and edits nothing.</summary>
internal interface IRule
{
    /// <summary>As users write it, and as results store it.</summary>
    string Name { get; }

    /// <summary>Null if the exit is not of this rule's kind.</summary>
    Reason? Judge(Exit exit, BoundFile code);
}

internal enum ExitKind
{
    /// <summary>A throw statement or expression.</summary>
    Throw,

    /// <summary>A call that always throws.</summary>
    Call,

    /// <summary>A returned value, or an arm of one.</summary>
    Return,

    /// <summary>A call that may fail a task, as the last statement of a <c>catch</c>.</summary>
    Completion,

    /// <summary>A constructor or method that may only make an exception.</summary>
    Maker,
}

internal sealed record Exit(ExitKind Kind, SyntaxNode Node)
{
    public bool Throws => Kind is ExitKind.Throw or ExitKind.Call;
}

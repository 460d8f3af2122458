using Microsoft.CodeAnalysis;

namespace CoverPrune.Rules;

/// <summary>What a rule makes of an exit. One that does not prune says why, for <c>--explain</c>.</summary>
internal sealed record Ruling(string Rule, string Reason, bool Prunes = true);

/// <summary>Recognises one kind of error exit. A rule never sees a report, and edits nothing.</summary>
internal interface IRule
{
    /// <summary>Null if the exit is not of this rule's kind.</summary>
    Ruling? Judge(Exit exit, Code code);
}

internal enum ExitKind
{
    /// <summary>A throw statement or expression.</summary>
    Throw,

    /// <summary>A call that always throws.</summary>
    Call,

    /// <summary>A returned value, or an arm of one.</summary>
    Return,
}

internal sealed record Exit(ExitKind Kind, SyntaxNode Node);

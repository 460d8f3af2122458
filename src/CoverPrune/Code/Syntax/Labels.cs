using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Code.Syntax;

/// <summary>A label is a place for a <c>goto</c>, or the name by which <c>break</c> and <c>continue</c> know an outer statement.</summary>
internal static class Labels
{
    /// <summary>The statement without its labels.</summary>
    public static SyntaxNode? Behind(SyntaxNode? statement) =>
        statement is LabeledStatementSyntax labelled ? Behind(labelled.Statement) : statement;

    /// <summary>The loop or switch that a <c>break</c> or <c>continue</c> names. Null if it names none.</summary>
    public static SyntaxNode? NamedBy(SyntaxNode jump) =>
        jump.ChildNodes().OfType<IdentifierNameSyntax>().FirstOrDefault() is { } name
            ? Behind(
                jump.FirstAncestorOrSelf<LabeledStatementSyntax>(label =>
                    label.Identifier.ValueText == name.Identifier.ValueText
                )
            )
            : null;

    /// <summary>False for the name of a loop or switch to which no <c>goto</c> leads.</summary>
    public static bool IsAWayIn(LabeledStatementSyntax label) =>
        !(label.Statement is SwitchStatementSyntax || Flow.IsLoop(label.Statement))
        || Flow.FunctionOf(label)
            .DescendantNodes()
            .OfType<GotoStatementSyntax>()
            .Any(jump => Flow.NameOf(jump.Expression) == label.Identifier.ValueText);
}

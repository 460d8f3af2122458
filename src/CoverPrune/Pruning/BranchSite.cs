using CoverPrune.Code.Il;
using CoverPrune.Code.Sources;
using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Mono.Cecil.Cil;

namespace CoverPrune.Pruning;

/// <summary>A branch instruction, and the <c>Span</c> of source that it was compiled from, where that is known.</summary>
internal sealed record BranchSite(MethodCode Method, Instruction Branch, ParsedSource Source, TextSpan? Span)
{
    public SyntaxNode? Node =>
        field ??= Span is { } span ? Source.Root.FindNode(span, getInnermostNodeForTie: true) : null;

    /// <summary>The jumps by which all its outcomes leave it.</summary>
    public IReadOnlySet<Instruction> Jumps { get; init; } = new HashSet<Instruction> { Branch };

    /// <summary>The statement or expression body around it.</summary>
    public SyntaxNode? Unit =>
        field ??= Node?.FirstAncestorOrSelf<SyntaxNode>(node =>
            node is StatementSyntax or MemberDeclarationSyntax || node.Parent is LambdaExpressionSyntax
        );

    /// <summary>The nodes within the span, but not within its lambdas.</summary>
    public IEnumerable<SyntaxNode> Parts =>
        Node is null ? [] : Flow.OwnNodes(Node).Where(node => Span!.Value.Contains(node.Span));

    public static BranchSite Of(MethodCode method, Instruction branch, ParsedSource source)
    {
        var booked = new BranchSite(method, branch, source, method.SpanOf(method.VisibleBefore(branch)));
        if (!method.IsOptimized || !method.IsHidden(branch))
            return booked;
        // The optimizer drops the sequence point of a switch on a variable, so the one before is another statement's.
        if (
            method.SpanOf(method.VisibleAfter(branch)) is { } next
            && source
                .Root.FindNode(next)
                .Ancestors()
                .OfType<SwitchStatementSyntax>()
                .FirstOrDefault(choice => choice.OpenBraceToken.SpanStart < next.Start)
                is { } switched
            && !(booked.Span is { } before && switched.Sections.Span.Contains(before))
        )
            return new BranchSite(
                method,
                branch,
                source,
                TextSpan.FromBounds(
                    switched.SpanStart,
                    switched.CloseParenToken.Span.End is > 0 and var end ? end : switched.Expression.Span.End
                )
            );
        var explainsHiddenCode = booked.Parts.Any(node =>
            node is SwitchExpressionSyntax or IsPatternExpressionSyntax or AwaitExpressionSyntax or WhenClauseSyntax
        );
        return explainsHiddenCode ? booked : new BranchSite(method, branch, source, null);
    }
}

using CoverPrune.Code.Sources;
using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Pruning.Analysis.Markers;

/// <summary>Finds the code that a single marker covers. Null means that it is attached to nothing.</summary>
internal sealed class MarkerScope
{
    private readonly ParsedSource source;
    private readonly SyntaxTrivia comment;
    private readonly SyntaxToken previous;
    private readonly SyntaxToken next;

    public MarkerScope(ParsedSource source, SyntaxTrivia comment)
    {
        (this.source, this.comment) = (source, comment);
        var token = comment.Token;
        (previous, next) =
            token.SpanStart > comment.SpanStart ? (token.GetPreviousToken(), token) : (token, token.GetNextToken());
    }

    // In "{ /* nocover */ Work();" the comment is behind the brace; in "Other(); /* nocover */ Work();" behind code too.
    private bool IsBehindCode => !previous.IsKind(SyntaxKind.None) && OnCommentLine(previous.Span.End);

    public TextSpan? Next() => IsBehindCode ? Body()?.Span ?? OnThisLine() : Following()?.Span;

    public TextSpan? RestOfBlock()
    {
        if (IsBehindCode && Body() is { } body)
            return body.Span;
        if (
            !IsBehindCode
            && Following()
                is SwitchSectionSyntax
                    or ElseClauseSyntax
                    or CatchClauseSyntax
                    or FinallyClauseSyntax
                    or BlockSyntax { Parent: not BlockSyntax }
        )
            return Following()!.Span;
        var start = IsBehindCode ? OnThisLine()?.Start ?? comment.SpanStart : next.SpanStart;
        var block = (IsBehindCode ? previous : next)
            .Parent?.AncestorsAndSelf()
            .FirstOrDefault(node =>
                node
                    is BlockSyntax
                        or SwitchSectionSyntax
                        or SwitchExpressionSyntax
                        or TypeDeclarationSyntax
                        or NamespaceDeclarationSyntax
                && node.SpanStart < start
            );
        var end = block?.Span.End ?? source.Root.Span.End;
        return start < end && (IsBehindCode || !next.IsKind(SyntaxKind.EndOfFileToken))
            ? TextSpan.FromBounds(start, end)
            : null;
    }

    /// <summary>For <c>// nobranch</c>: what stands below it, or else the outermost statement that starts on its line.</summary>
    public SyntaxNode? Header()
    {
        var owner = IsBehindCode
            ? Deciders.Of(previous.Text is "{" or "," ? previous.GetPreviousToken().Parent : previous.Parent)
            : Following() switch
            {
                ElseClauseSyntax { Statement: IfStatementSyntax next } => next,
                SwitchSectionSyntax section => section.Labels[0],
                GlobalStatementSyntax global => global.Statement,
                var other => other,
            };
        return owner is BlockSyntax or ElseClauseSyntax
            ? null
            : Labels.Behind(
                owner
                    ?.Ancestors()
                    .TakeWhile(node => IsBehindCode && OnCommentLine(node.SpanStart))
                    .LastOrDefault(node => node is StatementSyntax and not BlockSyntax)
                    ?? owner
            );
    }

    private static bool IsCoverable(SyntaxNode node) =>
        node
            is StatementSyntax
                or AccessorDeclarationSyntax
                or ElseClauseSyntax
                or CatchClauseSyntax
                or FinallyClauseSyntax
                or SwitchSectionSyntax
                or SwitchExpressionArmSyntax
                or AnonymousFunctionExpressionSyntax
                or MemberDeclarationSyntax
                and not BaseNamespaceDeclarationSyntax;

    // The marker may also stand between a member's attributes and the member, or above its "=>".
    private SyntaxNode? Following() =>
        next
            .Parent?.AncestorsAndSelf()
            .TakeWhile(node =>
                node.SpanStart == next.SpanStart
                || (previous.Parent is AttributeListSyntax list && list.Parent == node)
                || (next.Parent is ArrowExpressionClauseSyntax arrow && arrow.Parent == node)
            )
            .LastOrDefault(IsCoverable);

    /// <summary>The body that the brace or header before the comment opens.</summary>
    private SyntaxNode? Body()
    {
        if (previous.IsKind(SyntaxKind.OpenBraceToken) && Opened(previous) is { } opened)
            return opened;
        if (previous.Parent is SwitchLabelSyntax { Parent: var section })
            return section;
        if (previous.Parent is LabeledStatementSyntax labelled)
            return labelled;
        if (previous.IsKind(SyntaxKind.EqualsGreaterThanToken))
            return previous.Parent!.AncestorsAndSelf().First(IsCoverable);
        if (next.Parent is ArrowExpressionClauseSyntax arrow)
            return arrow.Parent;
        var body = next.IsKind(SyntaxKind.OpenBraceToken)
            ? Opened(next)
            : next.Parent?.FirstAncestorOrSelf<StatementSyntax>(statement => statement.SpanStart == next.SpanStart);
        return
            body is StatementSyntax { Parent: BlockSyntax or SwitchSectionSyntax or GlobalStatementSyntax }
            && !body.Span.Contains(previous.Span)
            ? null
            : body;
    }

    private static SyntaxNode? Opened(SyntaxToken brace) =>
        brace.Parent switch
        {
            BlockSyntax or SwitchStatementSyntax or TypeDeclarationSyntax => brace.Parent,
            AccessorListSyntax accessors => accessors.Parent,
            _ => null,
        };

    /// <summary>The statement, arm or member that the comment is behind, and any others that start on its line.</summary>
    private TextSpan? OnThisLine()
    {
        var last =
            previous.IsKind(SyntaxKind.CommaToken) && previous.Parent is SwitchExpressionSyntax
                ? previous.GetPreviousToken()
                : previous;
        if (last.Parent is AttributeListSyntax { Parent: { } attributed } && IsCoverable(attributed))
            return attributed.Span;
        // Behind the closing brace of a longer block, only that brace is meant.
        if (last.IsKind(SyntaxKind.CloseBraceToken) && Opened(last) is { } block && !OnCommentLine(block.SpanStart))
            return last.Span;
        var inner = last.Parent!.AncestorsAndSelf()
            .FirstOrDefault(node => IsCoverable(node) && node is not AnonymousFunctionExpressionSyntax);
        if (inner is not null && PartOnThisLine(inner) is { } part)
            return part;
        // Within the header of something with a body, it is unclear how much is meant.
        if (
            inner is null
            || (
                inner.GetLastToken() != last
                && inner
                    .ChildNodes()
                    .Any(child =>
                        child is StatementSyntax or MemberDeclarationSyntax or SwitchSectionSyntax or AccessorListSyntax
                    )
            )
        )
            return null;
        var outer = inner
            .Ancestors()
            .TakeWhile(node => OnCommentLine(node.SpanStart) && node.Span.End <= inner.Span.End)
            .LastOrDefault(IsCoverable)
            ?? inner;
        var first = outer is StatementSyntax statement
            ? Flow.Before(statement).TakeWhile(other => OnCommentLine(other.SpanStart)).LastOrDefault()
            : null;
        return TextSpan.FromBounds((first ?? outer).SpanStart, outer.Span.End);
    }

    /// <summary>The lambdas or arms that end on this line, if a longer statement has others besides them.</summary>
    private TextSpan? PartOnThisLine(SyntaxNode statement)
    {
        if (OnCommentLine(statement.SpanStart) && OnCommentLine(statement.Span.End))
            return null;
        var parts = statement
            .DescendantNodes(node => node == statement || node is not StatementSyntax)
            .Where(IsLambdaOrArm)
            .ToList();
        var here = parts.FindAll(part => OnCommentLine(part.Span.End) && part.Span.End <= comment.SpanStart);
        if (here.Count == 0)
            return null;
        var span = TextSpan.FromBounds(here.Min(part => part.SpanStart), here.Max(part => part.Span.End));
        return parts.Exists(part => !part.Span.OverlapsWith(span)) ? span : null;
    }

    /// <summary>Of a chain of <c>?:</c>, each value is an arm, and not the rest of the chain.</summary>
    public static bool IsLambdaOrArm(SyntaxNode node) =>
        node is AnonymousFunctionExpressionSyntax or SwitchExpressionArmSyntax
        || (
            node is not ConditionalExpressionSyntax
            && node.Parent is ConditionalExpressionSyntax choice
            && choice.Condition != node
        );

    private bool OnCommentLine(int position) =>
        source.File.Text.Lines.IndexOf(position) == source.File.Text.Lines.IndexOf(comment.SpanStart);
}

using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Code.Decisions;

internal enum OperandKind
{
    /// <summary>True or false, by one jump.</summary>
    Condition,

    /// <summary>True or false, by as many jumps as a pattern or a tuple needs.</summary>
    Compound,

    /// <summary>The same where only its value is used, and nothing is decided.</summary>
    CompoundValue,

    /// <summary>Null or not.</summary>
    Null,

    /// <summary>Another element or no more.</summary>
    Loop,
}

/// <summary>Something that the source tests. It <c>MayVanish</c> if the compiler can often do without a jump.</summary>
internal sealed record Operand(SyntaxNode Node, OperandKind Kind, bool MayVanish = false)
{
    public HashSet<string> Names =>
        field ??= [
            .. Node.DescendantTokens()
                .Where(token =>
                    token.Kind()
                        is SyntaxKind.IdentifierToken
                            or SyntaxKind.NumericLiteralToken
                            or SyntaxKind.StringLiteralToken
                )
                .Select(token => token.ValueText),
        ];

    /// <summary>The method whose result it is, which the IL names right before the jump.</summary>
    public string? Called => Node is InvocationExpressionSyntax call ? Flow.NameOf(call) : null;

    /// <summary>In <c>a?.Count ?? b</c>, one jump serves both tests for null.</summary>
    public bool MayShareItsJump =>
        Kind == OperandKind.Null
        && (
            Node as ConditionalAccessExpressionSyntax ?? Node.Parent as ConditionalAccessExpressionSyntax
        )?.Parent.IsKind(SyntaxKind.CoalesceExpression) == true;

    public bool TakesSeveralJumps => Kind is OperandKind.Compound or OperandKind.CompoundValue;
}

/// <summary>Lists what a statement or header tests, in the order in which the compiler lays the tests out.</summary>
internal sealed class Operands
{
    private const int MaxDoubts = 4;

    private readonly List<Operand> found = [];
    private readonly int guesses;
    private int doubts;

    /// <param name="guesses">A bit for each <c>?:</c> whose layout is in doubt: set if its true side comes first.</param>
    private Operands(int guesses) => this.guesses = guesses;

    /// <summary>The orders that are possible. The layout of a <c>?:</c> may depend on types and on the compiler's version.</summary>
    public static IEnumerable<List<Operand>> Orders(SyntaxNode node, TextSpan span)
    {
        if (node is CommonForEachStatementSyntax loop && loop.InKeyword.Span == span)
            return
            [
                [new Operand(loop.Expression, OperandKind.Loop)],
            ];
        var usual = new Operands(0);
        return
        [
            usual.Within(node, span),
            .. Enumerable
                .Range(1, (1 << Math.Min(usual.doubts, MaxDoubts)) - 1)
                .Select(guesses => new Operands(guesses).Within(node, span)),
        ];
    }

    /// <summary>The switches around a node, the innermost first, up to the function that it is compiled into.</summary>
    public static IEnumerable<SyntaxNode> SwitchesAround(SyntaxNode node) =>
        node.AncestorsAndSelf()
            .TakeWhile(inner => inner == node || !IsCompiledApart(inner))
            .Where(inner => inner is SwitchExpressionSyntax or SwitchStatementSyntax);

    /// <summary>An arm that needs statements turns its <c>?:</c> into an if statement. Null if one may need them.</summary>
    public static bool? IsTrueFirst(ConditionalExpressionSyntax choice)
    {
        var parts = choice
            .DescendantNodes(node => !IsCompiledApart(node))
            .Where(node => node.SpanStart > choice.QuestionToken.SpanStart)
            .ToList();
        return parts.Exists(node => node is AwaitExpressionSyntax or SwitchExpressionSyntax) ? true
            : parts.Exists(node =>
                node
                    is IsPatternExpressionSyntax
                        or SpreadElementSyntax
                        or StackAllocArrayCreationExpressionSyntax
                        or ImplicitStackAllocArrayCreationExpressionSyntax
            )
                ? null
            : false;
    }

    private static bool IsCompiledApart(SyntaxNode node) => Flow.IsFunction(node) || node is QueryBodySyntax;

    private static bool IsCondition(SyntaxNode node) =>
        node.Parent switch
        {
            ForStatementSyntax loop => loop.Condition == node,
            IfStatementSyntax
            or WhileStatementSyntax
            or DoStatementSyntax
            or WhenClauseSyntax
            or CatchFilterClauseSyntax => node is ExpressionSyntax,
            _ => false,
        };

    private static bool IsCompound(SyntaxNode node) =>
        node
            is IsPatternExpressionSyntax
                or BinaryExpressionSyntax { OperatorToken.Text: "==" or "!=", Left: TupleExpressionSyntax }
                or BinaryExpressionSyntax { OperatorToken.Text: "==" or "!=", Right: TupleExpressionSyntax };

    // Before a local or a parameter the compiler does not short-circuit: one jump tests both operands together.
    private static bool ShortCircuits(BinaryExpressionSyntax both) =>
        both.OperatorToken.Text is "&&" or "||"
        && !(Flow.Bare(both.Right) is IdentifierNameSyntax name && Variables.IsLocal(name));

    private List<Operand> Within(SyntaxNode node, TextSpan span)
    {
        if (span.Contains(node.Span))
        {
            Visit(node);
        }
        else
        {
            foreach (var child in node.ChildNodes().Where(child => child.Span.OverlapsWith(span)))
                Within(child, span);
        }
        return found;
    }

    private void Visit(SyntaxNode node)
    {
        if (IsCondition(node))
            Test(node);
        else
            Evaluate(node);
    }

    private void Test(SyntaxNode condition, bool mayVanish = false)
    {
        var node = Flow.Bare(condition);
        var positive = node;
        while (positive.IsKind(SyntaxKind.LogicalNotExpression))
            positive = Flow.Bare(((PrefixUnaryExpressionSyntax)positive).Operand);
        if (positive is BinaryExpressionSyntax both && ShortCircuits(both))
        {
            Test(both.Left);
            Test(both.Right, mayVanish);
        }
        else if (
            positive is IsPatternExpressionSyntax
            {
                Pattern: VarPatternSyntax { Designation: not ParenthesizedVariableDesignationSyntax }
            } naming
        )
        {
            // It only names a value, and is always true.
            Evaluate(naming.Expression);
        }
        else if (IsCompound(positive))
        {
            VisitChildren(positive);
            found.Add(new Operand(node, OperandKind.Compound, mayVanish));
        }
        else if (positive is not LiteralExpressionSyntax)
        {
            Evaluate(positive);
            found.Add(new Operand(node, OperandKind.Condition, mayVanish));
        }
    }

    private void Evaluate(SyntaxNode node)
    {
        switch (node)
        {
            case BinaryExpressionSyntax both when ShortCircuits(both):
                Test(both.Left);
                Evaluate(both.Right);
                break;
            case BinaryExpressionSyntax { OperatorToken.Text: "??" } fallback:
                TestForNull(fallback.Left, fallback.Right, mayVanish: IsPlain(fallback.Right));
                break;
            case AssignmentExpressionSyntax { OperatorToken.Text: "??=" } fallback:
                TestForNull(fallback.Left, fallback.Right);
                break;
            case ConditionalAccessExpressionSyntax access:
                TestForNull(access.Expression, access.WhenNotNull);
                break;
            case ConditionalExpressionSyntax choice:
                Test(choice.Condition, mayVanish: IsPlain(choice.WhenTrue) && IsPlain(choice.WhenFalse));
                var trueFirst = GuessTrueFirst(choice);
                Evaluate(trueFirst ? choice.WhenTrue : choice.WhenFalse);
                Evaluate(trueFirst ? choice.WhenFalse : choice.WhenTrue);
                break;
            case QueryBodySyntax query:
                foreach (var join in query.Clauses.OfType<JoinClauseSyntax>())
                    Evaluate(join.InExpression);
                break;
            case not (PatternSyntax or AttributeListSyntax or ParameterListSyntax) when !Flow.IsFunction(node):
                VisitChildren(node);
                if (IsCompound(node))
                    found.Add(new Operand(node, OperandKind.CompoundValue));
                break;
        }
    }

    private void TestForNull(ExpressionSyntax tested, ExpressionSyntax rest, bool mayVanish = false)
    {
        Evaluate(tested);
        found.Add(new Operand(tested, OperandKind.Null, mayVanish));
        Evaluate(rest);
    }

    private void VisitChildren(SyntaxNode node)
    {
        foreach (var child in node.ChildNodes())
            Visit(child);
    }

    /// <summary>Perhaps a constant.</summary>
    public static bool IsPlain(ExpressionSyntax value) =>
        Flow.Bare(value)
            is LiteralExpressionSyntax
                or DefaultExpressionSyntax
                or IdentifierNameSyntax
                or MemberAccessExpressionSyntax
                or PrefixUnaryExpressionSyntax;

    private bool GuessTrueFirst(ConditionalExpressionSyntax choice) =>
        IsTrueFirst(choice) ?? ((guesses >> Math.Min(doubts++, MaxDoubts)) & 1) == 1;
}

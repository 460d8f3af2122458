using CoverPrune.Code.Il;
using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Mono.Cecil.Cil;
using Op = Mono.Cecil.Cil.Code;

namespace CoverPrune.Code.Decisions;

/// <summary>
/// Tells which of an operand's two outcomes is its true one. The compiler may turn a jump round, but it never reorders
/// code, so this goes by where each outcome leads. Null wherever that leaves a doubt.
/// </summary>
/// <example>
/// <code><![CDATA[
/// if (a > 0 && b > 0)     01  ldarg a; ldc 0
///     Work();             03  ble 0b
/// Rest();                 05  ldarg b; ldc 0; cgt
///                         09  br 0c
///                         0b  ldc 0
///                         0c  stloc t; ldloc t
///                         0e  brfalse 16
///                         10  call Work
///                         16  call Rest
/// ]]></code>
/// The right operand of <c>&amp;&amp;</c> runs only if the left one is true, and its code follows at once. So the edge
/// from 03 to 05 is the true one of <c>a > 0</c>. The edge from 0e to 10 leads into the body of the <c>if</c>, and so
/// is the true one of <c>b > 0</c>.
/// </example>
internal sealed class TrueOrFalse(MethodCode method, MethodOutcomes outcomes)
{
    /// <summary>The arm of a <c>?:</c> that an outcome leads straight into.</summary>
    public ExpressionSyntax? ArmBehind(Outcome outcome)
    {
        if (ValueOf(outcome) is not { } value)
            return null;
        var node = outcome.Node!;
        for (; IsLogical(node.Parent); node = node.Parent!)
        {
            if (node.Parent is BinaryExpressionSyntax both && both.Left == node && value == IsAnd(both))
                return null;
            value ^= node.Parent is PrefixUnaryExpressionSyntax;
        }
        return node.Parent is ConditionalExpressionSyntax choice ? (value ? choice.WhenTrue : choice.WhenFalse) : null;
    }

    /// <summary>
    /// The source of the statement or arm that a way of a switch leads to. An arm of an expression may decide something
    /// before its sequence point.
    /// </summary>
    public TextSpan? StopOf(Outcome outcome) =>
        RouteOf(outcome).Stop is { } stop
        && outcome.Node is SwitchExpressionSyntax
        && ControlFlow.IsJump(stop)
        && !method.StartsVisibly(stop)
        && stop.Offset > outcome.Jump.Offset
            ? method.SpanOf(method.VisibleAfter(stop))
            : SpanAt(RouteOf(outcome).Stop);

    /// <summary>For a <c>foreach</c>, true is another element.</summary>
    public bool? ValueOf(Outcome outcome)
    {
        if (
            outcome.Operand is not { Kind: not OperandKind.Null, Use: { Decider: { } decider } use }
            || outcomes
                .ByNode[outcome.Node]
                .Where(other => other.Operand == outcome.Operand && other != outcome)
                .ToList()
                is not [var opposite]
        )
            return null;
        var (own, other, negated) = (RouteOf(outcome), RouteOf(opposite), use.IsNegated);
        var isNearer = IsNearer(own, other, outcome.Jump.Offset);
        if (use.IsJoined)
            return JoinedValue(outcome.Edges[0], method) ^ negated;
        if (decider is BinaryExpressionSyntax both)
        {
            var entersTheRight = OnlyFirst(Enters(both.Right, own), Enters(both.Right, other))
                ?? (use.HasOwnLogic ? own.RankAsEntry.CompareTo(other.RankAsEntry) < 0 : null);
            // Otherwise the code of the right side follows at once.
            return !(entersTheRight ^ IsAnd(both) ^ negated) ?? ByLayout(IsAnd(both) ^ negated, both.Right);
        }
        if (decider is ConditionalExpressionSyntax choice)
            return HasBothArms(choice, own, other)
                ? ByLayout(
                    ArmOrder.IsTrueFirst(choice, method, [own, other]) ^ negated,
                    choice.WhenTrue,
                    choice.WhenFalse
                )
                : null;
        // Markup has no sequence points, but it always has code.
        if (
            method.Razor is not null
            && decider is IfStatementSyntax { Statement: BlockSyntax { Statements: [ExpressionStatementSyntax, ..] } }
        )
            return ByLayout(!negated);
        return negated
            ^ decider switch
            {
                CatchFilterClauseSyntax => OnlyFirst(own.Next is not null, other.Next is not null),
                // In Release a body that only jumps has no code, and then what follows it must tell.
                IfStatementSyntax test => LeadsInto(test.Statement)
                    ?? !LeadsInto(test.Else ?? (SyntaxNode?)Flow.After(test).FirstOrDefault()),
                CommonForEachStatementSyntax loop => LeadsWithin(
                    TextSpan.FromBounds(loop.OpenParenToken.SpanStart, loop.InKeyword.SpanStart)
                ) ?? LeadsInto(loop.Statement),
                WhenClauseSyntax clause => LeadsWithin(
                    clause.Parent is SwitchExpressionArmSyntax arm
                        ? arm.Expression.Span
                        : ((SwitchSectionSyntax)clause.Parent!.Parent!).Statements.Span
                ),
                var loop => LeadsInto(loop),
            };

        // A pattern gives its variables their values behind its last jump, and that code may come first of all.
        bool? ByLayout(bool? first, params ExpressionSyntax[] behind) =>
            Binding(outcome.Node!) is not var (matched, isOneTest)
                ? (
                    !ComparesABinding(outcome.Node!) || ArmOrder.StartsWithBinding(own, other) == false
                        ? !(isNearer ^ first)
                        : null
                )
            : matched == first ? !(isNearer ^ first)
            : isOneTest && TestsTheValueItself(outcome.Edges[0].Jump) ? !(IsSet(outcome.Edges[0]) ^ matched)
            : behind.Length == 0 || ArmOrder.NeedStatements(behind) != false ? null
            : ArmOrder.StartsWithBinding(own, other) is { } binds ? !(isNearer ^ (binds ? matched : first))
            : null;

        bool? LeadsInto(SyntaxNode? code) => code is null ? null : LeadsWithin(code.Span);

        bool? LeadsWithin(TextSpan code) => OnlyFirst(IsIn(SpanAt(own.Next), code), IsIn(SpanAt(other.Next), code));
    }

    /// <summary>Whether the tested value is other than null or zero on this edge. A comparison may have turned it round.</summary>
    public static bool? IsSet(Edge edge)
    {
        var tested = edge.Jump.Previous;
        if (KnownValues.Loaded(tested) is { } slot && KnownValues.Stored(tested.Previous) == slot)
            tested = tested.Previous.Previous;
        return tested.OpCode.Code == Op.Ceq ? null : !(KnownValues.JumpsIfSet(edge.Jump) ^ (edge.Path == 1));
    }

    /// <summary>If the operand is a pattern with variables: its value on a match, and whether it only tests a type.</summary>
    private static (bool Matched, bool IsOneTest)? Binding(SyntaxNode operand)
    {
        var matched = true;
        for (var node = operand; ; )
        {
            node = Flow.Bare(node is IsPatternExpressionSyntax test ? test.Pattern : node);
            if (node is UnaryPatternSyntax || node.IsKind(SyntaxKind.LogicalNotExpression))
                (node, matched) = (Flow.Bare(node.ChildNodes().Single()), !matched);
            else if (node is not IsPatternExpressionSyntax)
                return node is PatternSyntax && node.DescendantNodes().Any(ArmOrder.IsBinding)
                    ? (
                        matched,
                        node
                            is DeclarationPatternSyntax
                                or RecursivePatternSyntax
                                {
                                    PositionalPatternClause: null,
                                    PropertyPatternClause.Subpatterns: []
                                }
                    )
                    : null;
        }
    }

    // The optimizer leaves such an operand no jump but those of its pattern.
    private static bool ComparesABinding(SyntaxNode operand) =>
        operand
            .DescendantNodes(node => node is not ArgumentListSyntax)
            .OfType<IsPatternExpressionSyntax>()
            .Any(test => test.Pattern.DescendantNodes().Any(ArmOrder.IsBinding));

    private TextSpan? SpanAt(Instruction? stop) =>
        stop is not null && method.StartsVisibly(stop) ? method.SpanOf(method.StartingAt(stop)) : null;

    private bool Enters(SyntaxNode code, Route route) =>
        route.Next is { } next
        && outcomes.ByJump[next].Any(outcome => outcome.Node is { } node && code.Span.Contains(node.Span));

    private static bool IsIn(TextSpan? stop, TextSpan code) => stop is { } span && code.Contains(span);

    private static bool? OnlyFirst(bool first, bool second) => first == second ? null : first;

    // A constant arm has no code if its value is dropped, and is passed by if the value is tested at once.
    private bool HasBothArms(ConditionalExpressionSyntax choice, params Route[] routes) =>
        !(IsPlain(choice.WhenTrue) || IsPlain(choice.WhenFalse))
        || IsHandedOn(choice)
        || (
            routes.All(route => route.Settled.All(edge => outcomes.Graph.IsOnAConstant(edge.Jump)))
            && routes.MaxBy(route => route.Landing?.Offset)!.Landing?.Previous.OpCode.FlowControl
                is FlowControl.Branch
                    or FlowControl.Return
                    or FlowControl.Throw
        );

    /// <summary>Perhaps a constant.</summary>
    public static bool IsPlain(ExpressionSyntax value) =>
        Flow.Bare(value)
            is LiteralExpressionSyntax
                or DefaultExpressionSyntax
                or IdentifierNameSyntax
                or MemberAccessExpressionSyntax
                or PrefixUnaryExpressionSyntax;

    /// <summary>The constant that an edge hands to the <c>and</c> or <c>or</c> that joins it with a variable.</summary>
    public static bool? JoinedValue(Edge edge, MethodCode method)
    {
        var (values, beforeTheVariable) = (KnownValues.None, (int?)null);
        for (
            var at = edge.Target;
            at is not null && !ControlFlow.IsJump(at) && !method.StartsVisibly(at);
            at = ControlFlow.OnlySuccessor(at)
        )
        {
            if (at.OpCode.Code is Op.And or Op.Or)
                return beforeTheVariable is { } value ? value != 0 : null;
            if (at.OpCode.Code is not (Op.Ldfld or Op.Ldind_U1))
                beforeTheVariable = values.Top;
            values = values.After(at);
        }
        return null;
    }

    private bool IsHandedOn(SyntaxNode value) =>
        value.Parent switch
        {
            ParenthesizedExpressionSyntax outer => IsHandedOn(outer),
            ConditionalExpressionSyntax outer => outer.Condition != value && IsHandedOn(outer),
            BinaryExpressionSyntax { OperatorToken.Text: "+" or "-" or "*" } outer => IsHandedOn(outer),
            // The optimizer drops a value that nothing reads.
            EqualsValueClauseSyntax => !method.IsOptimized,
            SwitchExpressionArmSyntax arm => IsHandedOn(arm.Parent!),
            AssignmentExpressionSyntax { Left: not IdentifierNameSyntax { Identifier.ValueText: "_" } } => true,
            var outer => outer is ArgumentSyntax or InterpolationSyntax || Flow.Returned(outer!) == value,
        };

    // And not a temporary, which may hold the result of the whole condition.
    private bool TestsTheValueItself(Instruction jump) =>
        !method.IsJumpedTo(jump)
        && (
            jump.Previous
                is { OpCode.Code: Op.Isinst }
                    or { Operand: Mono.Cecil.MethodReference { Name: "get_HasValue" } }
            || method.NameOf(KnownValues.Loaded(jump.Previous)) is not null
        );

    private Route RouteOf(Outcome outcome) => outcomes.Graph.Routes[outcome.Edges[0]];

    /// <summary>Whether this route comes to the first code behind the jump, and the other one does not.</summary>
    private static bool? IsNearer(Route own, Route other, int jump)
    {
        var (first, second) = (Distance(own), Distance(other));
        return first == second ? null : first < second;

        int Distance(Route route) => route.Landing?.Offset > jump ? route.Landing.Offset : int.MaxValue;
    }

    private static bool IsAnd(BinaryExpressionSyntax both) => both.IsKind(SyntaxKind.LogicalAndExpression);

    private static bool IsLogical(SyntaxNode? node) =>
        node?.Kind()
            is SyntaxKind.ParenthesizedExpression
                or SyntaxKind.LogicalNotExpression
                or SyntaxKind.LogicalAndExpression
                or SyntaxKind.LogicalOrExpression;
}

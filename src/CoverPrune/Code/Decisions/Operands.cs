using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Code.Decisions;

/// <summary>Lists the steps that a statement or header may compile to, in the order in which they are laid out.</summary>
/// <param name="types">Without them, the steps are those of code that has no constants and no jumps of the compiler's.</param>
/// <param name="isOptimized">Whether the build is.</param>
internal sealed class Operands(OperandTypes types, bool isOptimized)
{
    private List<Step> steps = [];

    /// <summary>Each test among the steps, however deep.</summary>
    public List<Test> Tests { get; } = [];

    /// <summary>Syntax alone cannot tell whether the jumps of some pattern decide anything.</summary>
    public bool NeedsTypes { get; private set; }

    /// <summary>How often the steps mention each name.</summary>
    public Dictionary<string, int> Mentions { get; } = [];

    private bool EndsInParts => Tests is [.., { IsPattern: true } or { Max: > 1 }];

    /// <summary>The switches around a node, the innermost first, up to the function that it is compiled into.</summary>
    public static IEnumerable<SyntaxNode> SwitchesAround(SyntaxNode node) =>
        node.AncestorsAndSelf()
            .TakeWhile(inner => inner == node || !IsCompiledApart(inner))
            .Where(inner => inner is SwitchExpressionSyntax or SwitchStatementSyntax);

    public static bool IsCompiledApart(SyntaxNode node) => Flow.IsFunction(node) || node is QueryBodySyntax;

    /// <param name="node">The smallest node around the span.</param>
    /// <param name="span">That of the sequence point.</param>
    public List<Step> Of(SyntaxNode node, TextSpan span)
    {
        // Code without a sequence point of its own counts for the statement beside it.
        steps.Add(new Added(JumpShape.CleanUp, Step.Many));
        if (node is CommonForEachStatementSyntax loop && loop.InKeyword.Span == span)
            Add(
                new Test(loop.Expression, new Operand(loop.Expression, OperandKind.Loop, new Use(loop)), [])
                {
                    Max = Step.Many,
                }
            );
        else
            VisitWithin(node, span);
        // A fixed statement tests for null and for an empty array.
        if (
            node.Parent?.FirstAncestorOrSelf<StatementSyntax>() is FixedStatementSyntax pin
            && pin.Declaration.Span.Contains(span)
        )
            steps.Add(new Added(JumpShape.Any, 2));
        steps.Add(new Added(JumpShape.CleanUp, Step.Many));
        return steps;
    }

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

    private void VisitWithin(SyntaxNode node, TextSpan span)
    {
        if (span.Contains(node.Span))
        {
            Visit(node);
            return;
        }
        foreach (var child in node.ChildNodes().Where(child => child.Span.OverlapsWith(span)))
            VisitWithin(child, span);
    }

    private void Visit(SyntaxNode node)
    {
        if (IsCondition(node))
            Decide(node, new Use(node.Parent));
        else
            Evaluate(node);
        // A clause that several ways lead to has jumps back to each of them.
        if (node is WhenClauseSyntax)
            steps.Add(new Added(JumpShape.CleanUp, Step.Many));
    }

    /// <summary>A condition. Without a use, only its value is wanted, and its last operand has no jump.</summary>
    private void Decide(SyntaxNode condition, Use? use, bool mayVanish = false)
    {
        var (node, core, inner) = (Flow.Bare(condition), Flow.Bare(condition), use);
        for (
            ;
            core.IsKind(SyntaxKind.LogicalNotExpression);
            core = Flow.Bare(((PrefixUnaryExpressionSyntax)core).Operand)
        )
            inner = inner is { } outer ? outer with { IsNegated = !outer.IsNegated } : null;
        if (types.TruthOf(core) is not null)
            return;
        if (core is BinaryExpressionSyntax { OperatorToken.Text: "&&" or "||" } both && !types.Joins(both))
        {
            DecideBoth(both, inner, mayVanish && types.TruthOf(both.Right) is not null);
            return;
        }
        var isIndirect = use is { IsIndirect: true };
        var parts = isIndirect ? null : types.PartsOf(core);
        var within = Collect(() =>
        {
            if (isIndirect)
                Evaluate(core);
            else
                EvaluateParts(core);
        });
        if (parts is null && use is not { IsJoined: false } || parts == 0)
        {
            steps.AddRange(within);
            return;
        }
        within.AddRange(Mentioned(isIndirect ? null : types.SubjectOf(core)));
        Add(
            new Test(node, use is { } known ? new Operand(node, OperandKind.Condition, known) : null, within)
            {
                Max = parts ?? 1,
                IsPattern = parts is not null && !OperandTypes.IsEquality(core),
                MayVanish = mayVanish || use is not { IsJoined: false } || types.MayBeKnown(core),
                MayBeSettledWithin = use is { IsJoined: false, IsIndirect: false } && types.MayBeSettledWithin(core),
            }
        );
    }

    private void DecideBoth(BinaryExpressionSyntax both, Use? use, bool mayVanish)
    {
        var (neutral, isOwn) = (both.IsKind(SyntaxKind.LogicalAndExpression), types.HasOwnLogic(both));
        if (types.TruthOf(both.Left) == neutral && !isOwn)
        {
            Decide(both.Right, use, mayVanish);
        }
        else if (types.TruthOf(both.Right) is { } right && !isOwn)
        {
            Decide(both.Left, right == neutral ? use : new Use(null), mayVanish || right != neutral);
        }
        else
        {
            var ofTheRight = use is { } outer ? outer with { IsIndirect = isOwn || outer.IsIndirect } : use;
            var left = Collect(() => Decide(both.Left, new Use(both) { HasOwnLogic = isOwn }));
            // Before a constant or a variable, a pattern may keep the jumps of its parts and lose its own.
            NeedsTypes |= use is null && EndsInParts;
            var endsInATest = Tests is [.., { Operand.Use.Decider: var decider }] && decider == both;
            var other = Collect(() => Decide(both.Right, ofTheRight));
            steps.AddRange(
                endsInATest
                    ? [new Sides(left, other) { PassesThrough = ofTheRight is { IsIndirect: true } }]
                    : [.. left, .. other]
            );
        }
    }

    private void Evaluate(SyntaxNode node)
    {
        if (
            node is PatternSyntax or AttributeListSyntax or ParameterListSyntax
            || Flow.IsFunction(node)
            || types.IsConstant(node)
        )
            return;
        if (node is BinaryExpressionSyntax { OperatorToken.Text: "&&" or "||" } || types.PartsOf(node) is not null)
        {
            Decide(node, use: null);
            steps.AddRange(types.AddedFor(node));
        }
        else
        {
            EvaluateParts(node);
        }
    }

    private void EvaluateParts(SyntaxNode node)
    {
        switch (node)
        {
            case BinaryExpressionSyntax { OperatorToken.Text: "&&" or "||" } joined:
                Decide(joined.Left, new Use(joined, IsJoined: true));
                break;
            case BinaryExpressionSyntax { OperatorToken.Text: "??" } fallback:
                FallBack(fallback);
                break;
            case AssignmentExpressionSyntax { OperatorToken.Text: "??=" } fallback:
                TestForNull(fallback.Left, mayVanish: false);
                Evaluate(fallback.Right);
                break;
            case ConditionalAccessExpressionSyntax access:
                TestForNull(access.Expression, types.MayBeKnown(access.Expression));
                Evaluate(access.WhenNotNull);
                break;
            case ConditionalExpressionSyntax choice:
                Choose(choice);
                break;
            case QueryBodySyntax query:
                foreach (var join in query.Clauses.OfType<JoinClauseSyntax>())
                    Evaluate(join.InExpression);
                break;
            default:
                foreach (var child in node.ChildNodes())
                    Visit(child);
                steps.AddRange(Mentioned(types.CalledBy(node)));
                break;
        }
        steps.AddRange([.. types.AddedFor(node), .. Mentioned(types.LiftedBy(node))]);
    }

    private void Choose(ConditionalExpressionSyntax choice)
    {
        if (types.TruthOf(choice.Condition) is { } always)
        {
            Evaluate(always ? choice.WhenTrue : choice.WhenFalse);
            return;
        }
        // The optimizer may take the condition's value for the result, and then only a pattern's parts have jumps.
        var isNumber = isOptimized && types.GivesZeroOrOne(choice);
        var hasParts = isNumber && choice.Condition.DescendantNodesAndSelf().Any(part => types.PartsOf(part) > 1);
        Decide(choice.Condition, new Use(hasParts ? null : choice), mayVanish: isNumber);
        NeedsTypes |=
            isOptimized && EndsInParts && TrueOrFalse.IsPlain(choice.WhenTrue) && TrueOrFalse.IsPlain(choice.WhenFalse);
        steps.Add(
            new Arms(choice, Collect(() => Evaluate(choice.WhenTrue)), Collect(() => Evaluate(choice.WhenFalse)))
        );
    }

    // In a?.Count ?? b one jump may serve both tests for null, and then b comes before the count.
    private void FallBack(BinaryExpressionSyntax fallback)
    {
        var test = (Test)Collect(() => TestForNull(fallback.Left, types.MaySkipTheTest(fallback)))[0];
        var right = Collect(() => Evaluate(fallback.Right));
        if (
            Flow.Bare(fallback.Left) is ConditionalAccessExpressionSyntax
            && test is { MayVanish: true, Within: [var receiver, .. var rest] }
        )
            steps.Add(new Either([test, .. right], [receiver, .. right, .. rest]));
        else
            steps.AddRange([test, .. right]);
    }

    private void TestForNull(ExpressionSyntax tested, bool mayVanish)
    {
        List<Step> within = [.. Collect(() => Evaluate(tested)), .. Mentioned(types.SubjectOf(tested))];
        Add(
            new Test(tested, new Operand(tested, OperandKind.Null), within)
            {
                MayVanish = mayVanish,
                Shape = mayVanish && types.IsNullable(tested) ? JumpShape.HasValue : JumpShape.Any,
            }
        );
    }

    private void Add(Test test)
    {
        steps.Add(test);
        Tests.Add(test);
    }

    private Step[] Mentioned(string? name)
    {
        if (name is null)
            return [];
        Mentions[name] = Mentions.GetValueOrDefault(name) + 1;
        return [new Mention(name)];
    }

    private List<Step> Collect(Action visit)
    {
        var outer = steps;
        steps = [];
        visit();
        (var inner, steps) = (steps, outer);
        return inner;
    }
}

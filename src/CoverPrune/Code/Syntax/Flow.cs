using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Code.Syntax;

/// <summary>What syntax alone tells about where control goes.</summary>
internal static class Flow
{
    /// <summary>Without parentheses and <c>!</c> suppressions.</summary>
    public static SyntaxNode Bare(SyntaxNode node) =>
        node switch
        {
            ParenthesizedExpressionSyntax inner => Bare(inner.Expression),
            ParenthesizedPatternSyntax inner => Bare(inner.Pattern),
            PostfixUnaryExpressionSyntax inner when inner.IsKind(SyntaxKind.SuppressNullableWarningExpression) => Bare(
                inner.Operand
            ),
            _ => node,
        };

    public static bool IsFunction(SyntaxNode? node) =>
        node
            is BaseMethodDeclarationSyntax
                or AccessorDeclarationSyntax
                or AnonymousFunctionExpressionSyntax
                or LocalFunctionStatementSyntax;

    /// <summary>The function or member whose code this is; for top-level statements, the file.</summary>
    public static SyntaxNode FunctionOf(SyntaxNode node) =>
        node.Ancestors()
            .First(parent =>
                IsFunction(parent)
                || parent is BasePropertyDeclarationSyntax or BaseFieldDeclarationSyntax or CompilationUnitSyntax
            );

    /// <summary>The block or expression that a function consists of.</summary>
    public static SyntaxNode? BodyOf(SyntaxNode function) =>
        (
            function as ArrowExpressionClauseSyntax
            ?? function.ChildNodes().LastOrDefault(child => child is BlockSyntax or ArrowExpressionClauseSyntax)
        )
            is var body
        && body is ArrowExpressionClauseSyntax arrow
            ? arrow.Expression
            : body;

    /// <summary>The node and what is inside it, but not inside its lambdas and local functions.</summary>
    public static IEnumerable<SyntaxNode> OwnNodes(SyntaxNode node) =>
        node.DescendantNodesAndSelf(inner => inner == node || !IsFunction(inner));

    /// <summary>All statements of the block or section that holds this one.</summary>
    public static List<StatementSyntax> Siblings(StatementSyntax statement) =>
        [.. statement.Parent!.ChildNodes().OfType<StatementSyntax>()];

    /// <summary>The statements before this one in its list, the nearest first.</summary>
    public static IEnumerable<StatementSyntax> Before(StatementSyntax statement) => Beside(statement, step: -1);

    public static IEnumerable<StatementSyntax> After(StatementSyntax statement) => Beside(statement, step: 1);

    /// <summary>The arms before this one, the nearest first.</summary>
    public static IEnumerable<SwitchExpressionArmSyntax> Before(SwitchExpressionArmSyntax arm) =>
        Beside(((SwitchExpressionSyntax)arm.Parent!).Arms, arm, step: -1);

    public static bool IsLoop(SyntaxNode? node) =>
        node is WhileStatementSyntax or DoStatementSyntax or ForStatementSyntax or CommonForEachStatementSyntax;

    public static bool IsDefault(SwitchSectionSyntax section) => section.Labels.Any(SyntaxKind.DefaultSwitchLabel);

    /// <summary>What chooses an arm or a section: its pattern with its <c>when</c> clause, or its first label.</summary>
    public static TextSpan HeadOf(SyntaxNode arm) =>
        arm is SwitchExpressionArmSyntax pattern
            ? TextSpan.FromBounds(pattern.SpanStart, (pattern.WhenClause?.Span ?? pattern.Pattern.Span).End)
            : ((SwitchSectionSyntax)arm).Labels[0].Span;

    /// <summary>The arm or section of a switch that holds this code. Null if none does.</summary>
    public static SyntaxNode? ArmAround(TextSpan code, SyntaxNode choice) =>
        choice.Span.Contains(code.Start)
        && choice.ChildThatContainsPosition(code.Start).AsNode()
            is (SwitchSectionSyntax or SwitchExpressionArmSyntax)
                and var arm
        && arm.Span.Contains(code)
            ? arm
            : null;

    /// <summary>A file, a namespace or a type.</summary>
    public static bool HoldsMembers(SyntaxNode node) =>
        node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax or TypeDeclarationSyntax;

    /// <summary>Paths part in this statement, and so the next one starts at a join.</summary>
    public static bool IsDecision(SyntaxNode? node) =>
        node is IfStatementSyntax or SwitchStatementSyntax or TryStatementSyntax { Catches.Count: > 0 } || IsLoop(node);

    /// <summary>Only a decision leads into this statement or block.</summary>
    public static bool IsBranchBody(SyntaxNode node) =>
        node is SwitchSectionSyntax
        || node is StatementSyntax
            && node.Parent
                is IfStatementSyntax
                    or ElseClauseSyntax
                    or CatchClauseSyntax
                    or WhileStatementSyntax
                    or ForStatementSyntax
                    or CommonForEachStatementSyntax;

    /// <summary>The loop or switch that a <c>break</c> or <c>continue</c> belongs to.</summary>
    public static SyntaxNode? TargetOf(SyntaxNode jump) =>
        Labels.NamedBy(jump)
        ?? jump.Ancestors()
            .FirstOrDefault(node => IsLoop(node) || (node is SwitchStatementSyntax && jump is BreakStatementSyntax));

    public static bool IsNullTest(SyntaxNode? test) =>
        test switch
        {
            BinaryExpressionSyntax { OperatorToken.Text: "==" or "!=" } or ConstantPatternSyntax => test.ChildNodes()
                .Any(side => side.IsKind(SyntaxKind.NullLiteralExpression)),
            IsPatternExpressionSyntax match => IsNullTest(
                match.Pattern is UnaryPatternSyntax not ? not.Pattern : match.Pattern
            ),
            _ => false,
        };

    public static bool IsJump(StatementSyntax statement) =>
        statement is ReturnStatementSyntax or ThrowStatementSyntax or BreakStatementSyntax or ContinueStatementSyntax
        || statement.IsKind(SyntaxKind.YieldBreakStatement);

    /// <summary>A statement that is there for what it does, and not to decide, to leave or to name a value.</summary>
    public static bool IsWork(SyntaxNode node) =>
        node
            is ExpressionStatementSyntax
                or UsingStatementSyntax
                or LockStatementSyntax
                or GlobalStatementSyntax { Statement: ExpressionStatementSyntax }
        || node.IsKind(SyntaxKind.YieldReturnStatement)
        || (
            node
                is LocalDeclarationStatementSyntax
                    or VariableDeclaratorSyntax
                    or VariableDeclarationSyntax
                    or GlobalStatementSyntax { Statement: LocalDeclarationStatementSyntax }
            && OwnNodes(node)
                .Any(inner =>
                    inner is InvocationExpressionSyntax or AwaitExpressionSyntax or BaseObjectCreationExpressionSyntax
                    || Written(inner) is not null
                )
        );

    /// <summary>What this node assigns or increments. Setting up a new object does not count.</summary>
    public static ExpressionSyntax? Written(SyntaxNode node) =>
        node switch
        {
            AssignmentExpressionSyntax { Parent: not InitializerExpressionSyntax } assignment => assignment.Left,
            PrefixUnaryExpressionSyntax step
                when step.Kind() is SyntaxKind.PreIncrementExpression or SyntaxKind.PreDecrementExpression =>
                step.Operand,
            PostfixUnaryExpressionSyntax step when !step.IsKind(SyntaxKind.SuppressNullableWarningExpression) =>
                step.Operand,
            _ => null,
        };

    /// <summary>The statements within a block, <c>using</c>, <c>lock</c> or the like, which run once and in order.</summary>
    public static IReadOnlyList<StatementSyntax> Within(StatementSyntax statement) =>
        statement switch
        {
            BlockSyntax block => [.. block.Statements.Where(inner => inner is not LocalFunctionStatementSyntax)],
            TryStatementSyntax { Catches.Count: 0 } attempt => [attempt.Block],
            LabeledStatementSyntax label when !Labels.IsAWayIn(label) => [label.Statement],
            UsingStatementSyntax
            or LockStatementSyntax
            or FixedStatementSyntax
            or CheckedStatementSyntax
            or UnsafeStatementSyntax => [(StatementSyntax)statement.ChildNodes().Last()],
            _ => [],
        };

    public static bool EndsInADecision(StatementSyntax statement) =>
        IsDecision(statement) || (Within(statement) is [.., var last] && EndsInADecision(last));

    /// <summary>The expressions that may give this one's value: the arms of conditional and switch expressions.</summary>
    public static IEnumerable<ExpressionSyntax> Arms(ExpressionSyntax value)
    {
        var pending = new Stack<ExpressionSyntax>([value]);
        while (pending.TryPop(out var next))
        {
            ExpressionSyntax[]? arms = Bare(next) switch
            {
                ConditionalExpressionSyntax choice => [choice.WhenFalse, choice.WhenTrue],
                SwitchExpressionSyntax choice => [.. choice.Arms.Reverse().Select(arm => arm.Expression)],
                _ => null,
            };
            if (arms is null)
                yield return next;
            else
                Array.ForEach(arms, pending.Push);
        }
    }

    /// <summary>The value that this node hands back to the caller, if it is a return or an expression body.</summary>
    public static ExpressionSyntax? Returned(SyntaxNode node) =>
        node switch
        {
            ReturnStatementSyntax exit => exit.Expression,
            ArrowExpressionClauseSyntax arrow => arrow.Expression,
            LambdaExpressionSyntax lambda => lambda.ExpressionBody,
            _ => null,
        };

    /// <summary>The last identifier of a called method, a member or a type.</summary>
    public static string NameOf(SyntaxNode? node) =>
        node switch
        {
            InvocationExpressionSyntax call => NameOf(call.Expression),
            ObjectCreationExpressionSyntax creation => NameOf(creation.Type),
            MemberAccessExpressionSyntax access => NameOf(access.Name),
            QualifiedNameSyntax qualified => NameOf(qualified.Right),
            SimpleNameSyntax name => name.Identifier.ValueText,
            MethodDeclarationSyntax method => method.Identifier.ValueText,
            LocalFunctionStatementSyntax function => function.Identifier.ValueText,
            _ => "",
        };

    /// <summary>The start of a node's text, for a message.</summary>
    public static string Excerpt(SyntaxNode node) =>
        node.ToString().Split('\n', 2)[0].Trim() is var text && text.Length <= 60
            ? text
            : string.Concat(text.EnumerateRunes().Take(57)) + "...";

    private static IEnumerable<StatementSyntax> Beside(StatementSyntax statement, int step) =>
        (
            statement.Parent switch
            {
                BlockSyntax block => Beside(block.Statements, statement, step),
                SwitchSectionSyntax section => Beside(section.Statements, statement, step),
                GlobalStatementSyntax { Parent: CompilationUnitSyntax file } own => Beside(file.Members, own, step)
                    .OfType<GlobalStatementSyntax>()
                    .Select(global => global.Statement),
                _ => [],
            }
        ).Where(other => other is not LocalFunctionStatementSyntax);

    // A list may be very long, so the node is found by its position.
    private static IEnumerable<T> Beside<T>(IReadOnlyList<T> list, T node, int step)
        where T : SyntaxNode
    {
        var (low, high) = (0, list.Count - 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = list[middle].FullSpan.Start < node.FullSpan.Start ? (middle + 1, high) : (low, middle);
        }
        for (var index = low + step; index >= 0 && index < list.Count; index += step)
            yield return list[index];
    }
}

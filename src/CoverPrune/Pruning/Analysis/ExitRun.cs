using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Pruning.Analysis;

/// <summary>The straight run of statements that ends in an exit, back to the last decision or join.</summary>
internal sealed class ExitRun
{
    private readonly StatementSyntax exit;
    private readonly List<StatementSyntax> before = [];

    // The outermost node that consists of the run alone, and the header that the run starts behind, if that is work.
    private SyntaxNode? whole;
    private SyntaxNode? workingHeader;
    private int start;

    private ExitRun(StatementSyntax exit) => (this.exit, start) = (exit, exit.SpanStart);

    public int Start => start;

    public static ExitRun EndingIn(StatementSyntax exit, BoundFile code)
    {
        var run = new ExitRun(exit);
        for (var last = exit; last is not null; last = run.Extend(last, code)) { }
        return run;
    }

    /// <summary>The brace, jump or dummy return behind a call that always throws.</summary>
    public static TextSpan? DeadTail(StatementSyntax call)
    {
        var last = Flow.After(call)
            .TakeWhile(statement => Flow.IsJump(statement) && !statement.DescendantNodes().Any(IsComputed))
            .LastOrDefault(call);
        var end = last.Span.End;
        // A function's closing brace is also where its other returns go.
        if (
            !Flow.After(last).Any()
            && call.Parent is BlockSyntax block
            && !(
                Flow.IsFunction(block.Parent)
                && Flow.OwnNodes(block)
                    .Any(node =>
                        node is ReturnStatementSyntax or YieldStatementSyntax && node.SpanStart < call.SpanStart
                    )
            )
        )
            end = block.Span.End;
        return end > call.Span.End ? TextSpan.FromBounds(call.GetLastToken().GetNextToken().SpanStart, end) : null;
    }

    /// <summary>With the braces and the header of a block that has nothing else.</summary>
    public TextSpan Span(BoundFile code) =>
        whole is not null && whole.SpanStart <= start
            ? Headers.Around(whole, clause => Catches.FilterOnlyTestsTheType(clause, code))
            : TextSpan.FromBounds(start, Math.Max(exit.Span.End, whole?.Span.End ?? 0));

    public SyntaxNode? FirstWork(BoundFile code) =>
        workingHeader ?? InertStatements.FirstWork([.. Enumerable.Reverse(before)], exit, code);

    private static bool IsComputed(SyntaxNode node) =>
        node is AwaitExpressionSyntax or AssignmentExpressionSyntax
        || (node is InvocationExpressionSyntax && Flow.NameOf(node) is not ("Empty" or "FromResult"));

    /// <summary>Takes in the statements before this one. Gives the block around them if the run goes on outside it.</summary>
    private BlockSyntax? Extend(StatementSyntax last, BoundFile code)
    {
        foreach (var statement in Flow.Before(last))
        {
            if (Flow.EndsInADecision(statement) && !InertStatements.IsGuardedLogging(statement, code))
                return null;
            before.Add(statement);
            start = statement.SpanStart;
        }
        var container = last.Parent is BlockSyntax or SwitchSectionSyntax ? last.Parent : last;
        if (
            !Flow.After(last).Any()
            || (last == exit && DeadTail(exit) is { } tail && Flow.After(last).All(dead => dead.Span.End <= tail.End))
        )
        {
            // A local function in the block is code of its own.
            if (!container.ChildNodes().OfType<LocalFunctionStatementSyntax>().Any())
                whole = container;
        }
        if (
            container is BlockSyntax { Parent: BlockSyntax or SwitchSectionSyntax or GlobalStatementSyntax } nested
            && container != last
        )
            return nested;
        if (
            container is not SwitchSectionSyntax
            && container.Parent
                is UsingStatementSyntax
                    or LockStatementSyntax
                    or TryStatementSyntax
                    or FinallyClauseSyntax
                    or FixedStatementSyntax
                    or CheckedStatementSyntax
                    or UnsafeStatementSyntax
        )
            workingHeader = container.Parent;
        return null;
    }
}

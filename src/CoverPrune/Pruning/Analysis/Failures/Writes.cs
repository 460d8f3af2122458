using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Pruning.Analysis.Failures;

/// <summary>Finds what may change a variable between its test and its use.</summary>
internal static class Writes
{
    public static bool MayChange(Failure failure, Guard guard, SyntaxNode use, BoundFile code)
    {
        var function = Flow.FunctionOf(use);
        var since = failure.Test.Span.End;
        // A loop entered after the test brings its later statements before the use as well.
        var loop = use.Ancestors().LastOrDefault(node => node.SpanStart >= since && Flow.IsLoop(node));
        var between = TextSpan.FromBounds(since, loop?.Span.End ?? use.SpanStart);
        // A lambda or a reference may write at any time, and a captured variable may be written outside.
        var member = use.AncestorsAndSelf()
            .First(node => node is MemberDeclarationSyntax and not GlobalStatementSyntax or CompilationUnitSyntax);
        if (
            failure
                .Variables.SelectMany(variable => To(variable, member))
                .Any(write =>
                    write is RefExpressionSyntax
                    || IsBetween(write)
                    || (
                        Flow.FunctionOf(write) != function
                        && !Flow.FunctionOf(write).Contains(function)
                        && !Declares(Flow.FunctionOf(write), failure.Variable)
                    )
                )
        )
            return true;
        var run = use.Parent is StatementSyntax exit ? ExitRun.EndingIn(exit, code).Start : use.SpanStart;
        return failure.IsShared
            && function
                .DescendantNodes(between)
                .Any(node =>
                    IsBetween(node)
                    && (loop is not null || node.SpanStart < run)
                    && (node is InvocationExpressionSyntax or AwaitExpressionSyntax || Flow.Written(node) is not null)
                );

        bool IsBetween(SyntaxNode node) =>
            node.Span.End > since
            && node.SpanStart < between.End
            && !node.Span.Contains(use.Span)
            && !guard.Skipped.Contains(node.Span);
    }

    /// <summary>The initial value of a local that is never assigned again.</summary>
    public static IOperation? OnlyValueOf(ILocalReferenceOperation local, BoundFile code) =>
        local.Local.DeclaringSyntaxReferences is [var reference]
        && reference.GetSyntax() is VariableDeclaratorSyntax { Initializer: { } initializer } variable
        && !variable.Contains(local.Syntax)
        && Flow.FunctionOf(variable) == Flow.FunctionOf(local.Syntax)
        && !AnyTo(local.Local.Name, Flow.FunctionOf(variable))
            ? (code.Model.GetOperation(initializer) as IVariableInitializerOperation)?.Value
            : null;

    public static bool AnyTo(string name, SyntaxNode function) => To(name, function).Any();

    private static bool Declares(SyntaxNode function, string name) =>
        function.DescendantNodes().OfType<VariableDeclaratorSyntax>().Any(local => local.Identifier.ValueText == name);

    // Assignments to it or to a member of it, ref and out arguments, and calls on it that are made for their effect.
    private static IEnumerable<SyntaxNode> To(string name, SyntaxNode scope) =>
        scope
            .DescendantNodes()
            .Where(node =>
                (
                    Flow.Written(node)
                    ?? node switch
                    {
                        ArgumentSyntax argument
                            when argument.RefKindKeyword.Kind() is SyntaxKind.RefKeyword or SyntaxKind.OutKeyword =>
                            argument.Expression,
                        RefExpressionSyntax reference => reference.Expression,
                        InvocationExpressionSyntax
                        {
                            Parent: ExpressionStatementSyntax,
                            Expression: MemberAccessExpressionSyntax call
                        } => call.Expression,
                        _ => null,
                    }
                )
                    is { } target
                && target
                    .DescendantNodesAndSelf(part => part is not BaseArgumentListSyntax)
                    .Any(part => part is IdentifierNameSyntax variable && variable.Identifier.ValueText == name)
            );
}

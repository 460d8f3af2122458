using CoverPrune.Code.Sources;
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
                .Variables.Select(variable => In(member, code).GetValueOrDefault(variable))
                .OfType<Variable>()
                .Any(variable =>
                    variable.HasAReference
                    || variable.Places.Find(between, IsBetween) is not null
                    || variable.Functions.Any(writer =>
                        !writer.Contains(function) && !Declares(writer, failure.Variable)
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
        && !AnyTo(local.Local.Name, Flow.FunctionOf(variable), code)
            ? (code.Model.GetOperation(initializer) as IVariableInitializerOperation)?.Value
            : null;

    public static bool AnyTo(string name, SyntaxNode function, BoundFile code) => In(function, code).ContainsKey(name);

    private static bool Declares(SyntaxNode function, string name) =>
        function.DescendantNodes().OfType<VariableDeclaratorSyntax>().Any(local => local.Identifier.ValueText == name);

    private static Dictionary<string, Variable> In(SyntaxNode scope, BoundFile code) =>
        code.IndexOf(scope, () =>
            scope
                .DescendantNodes()
                .SelectMany(NamesWrittenBy, (write, name) => (Write: write, Name: name))
                .GroupBy(item => item.Name, item => item.Write)
                .ToDictionary(writes => writes.Key, writes => new Variable(writes))
        );

    // Assignments to it or to a member of it, ref and out arguments, and calls on it that are made for their effect.
    private static IEnumerable<string> NamesWrittenBy(SyntaxNode node) => (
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
        )?.DescendantNodesAndSelf(part => part is not BaseArgumentListSyntax).OfType<IdentifierNameSyntax>().Select(variable => variable.Identifier.ValueText) ?? [];

    /// <summary>The writes to one name.</summary>
    private sealed class Variable
    {
        public Variable(IEnumerable<SyntaxNode> writes)
        {
            foreach (var write in writes)
            {
                Places.Add(write);
                Functions.Add(Flow.FunctionOf(write));
                HasAReference |= write is RefExpressionSyntax;
            }
        }

        public SpanList<SyntaxNode> Places { get; } = new(write => write.Span);

        public HashSet<SyntaxNode> Functions { get; } = [];

        public bool HasAReference { get; }
    }
}

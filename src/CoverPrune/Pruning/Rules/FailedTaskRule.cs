using CoverPrune.Code.Syntax;
using CoverPrune.Pruning.Analysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Rules;

/// <summary><c>SetException</c> or <c>TrySetException</c> of the caught exception, as the last statement of a <c>catch</c>.</summary>
internal sealed class FailedTaskRule : IRule
{
    public string Name => ReturnErrorRule.RuleName;

    public void Look(SyntaxNode node, Findings findings)
    {
        if (node is InvocationExpressionSyntax call && EndsACatch(call) && FailsATask(call, findings.Code))
            findings.AddReturn(this, call, new Reason("passes the caught exception on to a task"));
    }

    private static bool EndsACatch(InvocationExpressionSyntax call) =>
        call.Parent is ExpressionStatementSyntax { Parent.Parent: CatchClauseSyntax } statement
        && Flow.NameOf(call) is "SetException" or "TrySetException"
        && !Flow.After(statement).Any();

    private static bool FailsATask(InvocationExpressionSyntax call, BoundFile code) =>
        call.ArgumentList.Arguments is [{ Expression: IdentifierNameSyntax given }]
        && given.Identifier.ValueText
            == call.FirstAncestorOrSelf<CatchClauseSyntax>()!.Declaration?.Identifier.ValueText
        && code.OperationOf(call) is IInvocationOperation { Instance: var source } completion
        && SymbolNames.FullName(completion.TargetMethod).StartsWith("System.Threading.Tasks.", StringComparison.Ordinal)
        && SideEffects.None(source, code);
}

using CoverPrune.Coverage;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Analysis;

/// <summary>A call of <c>Debug.Assert</c>. No test can make it fail, so the ways to that are error exits.</summary>
internal sealed record Assertion(
    InvocationExpressionSyntax Call,
    ExpressionSyntax Condition,
    bool HasInertMessage,
    Verdict Verdict
)
{
    public static Assertion? Of(InvocationExpressionSyntax call, BoundFile code)
    {
        if (
            Flow.NameOf(call) != "Assert"
            || !code.Settings.Allows(Verdict.Throw)
            || call.ArgumentList.Arguments
                is not [{ NameColon: null or { Name.Identifier.ValueText: "condition" } } condition, ..] arguments
            || SymbolNames.FullName(code.MethodOf(call)) != "System.Diagnostics.Debug.Assert"
        )
            return null;
        return new Assertion(
            call,
            condition.Expression,
            arguments.Skip(1).All(message => SideEffects.None(code.OperationOf(message.Expression), code)),
            new Verdict(
                Verdict.Throw,
                "only makes a Debug.Assert fail, or formats its message",
                code.Source.LineOf(call.SpanStart)
            )
        );
    }
}

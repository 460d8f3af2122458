using CoverPrune.Model;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Pruning.Analysis;

/// <summary>A call of <c>Debug.Assert</c>. No test can make it fail, so the ways to that are error exits.</summary>
internal sealed record Assertion(
    InvocationExpressionSyntax Call,
    ExpressionSyntax Condition,
    bool HasInertMessage,
    Verdict Verdict
);

using CoverPrune.Code.Syntax;
using CoverPrune.Pruning.Analysis;
using CoverPrune.Pruning.Analysis.Failures;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Pruning.Rules;

/// <summary>Returning a failure that is proved on every path to the return, and nothing else.</summary>
internal sealed class ReturnErrorRule : IRule
{
    public const string RuleName = "return-error";

    public string Name => RuleName;

    public void Look(SyntaxNode node, Findings findings)
    {
        if (Flow.Returned(node) is not { } value)
            return;
        foreach (var arm in Flow.Arms(value))
        {
            if (Judge(arm, findings.Code) is { } reason)
                findings.AddReturn(this, arm, reason);
        }
    }

    /// <summary>Null if no failure is proved where the value is returned.</summary>
    private static Reason? Judge(SyntaxNode exit, BoundFile code)
    {
        if (!MayBeAFailure(exit, code))
            return null;
        var guards = Guard.Before(exit, code);
        if (exit.IsKind(SyntaxKind.FalseLiteralExpression))
        {
            // A later decision would make the failure a new one, so only the nearest counts.
            return
                guards.FirstOrDefault() is { } nearest
                && new Proofs(code)
                    .From(nearest)
                    .Exists(failure =>
                        failure.IsFailedTry
                        && !new SecondConditions(failure, nearest, exit, code).HasASecondCondition([])
                    )
                ? new Reason("passes on the failure of another Try method")
                : null;
        }
        var failures = Guard.FailuresBefore(exit, code).Where(item => !item.Failure.IsFailedTry).ToList();
        Reason? kept = null;
        foreach (var (guard, failure) in failures)
        {
            var doubt =
                !new PassedOn(failure, code).IsReturnedBy(exit)
                    ? $"the returned value is not just the failure of '{failure.Name}'"
                : Writes.MayChange(failure, guard, exit, code)
                    ? $"'{failure.Name}' may have changed since it was tested"
                : guards
                    .TakeWhile(inner => inner != guard)
                    .Append(guard)
                    .Any(inner => inner.ChoosesByKindOf(failure, failures.Select(item => item.Failure.Test)))
                    ? "it chooses by the kind of error"
                : new SecondConditions(failure, guard, exit, code).HasASecondCondition(
                    guards.TakeWhile(inner => inner != guard)
                )
                    ? $"the failure of '{failure.Name}' does not decide it alone, so it is policy"
                : null;
            if (doubt is null)
                return new Reason($"passes on the failure of '{failure.Name}'");
            kept ??= new Reason(doubt, Prunes: false);
        }
        return kept;
    }

    // Syntax alone rules out most returns, which spares binding their methods.
    private static bool MayBeAFailure(SyntaxNode value, BoundFile code)
    {
        var function = Flow.FunctionOf(value);
        if (value.IsKind(SyntaxKind.FalseLiteralExpression))
            return TryMethods.IsNamedSo(Flow.NameOf(function));
        var isConfigured =
            code.Settings
            is not { FailureFlags.IsEmpty: true, SuccessFlags.IsEmpty: true, FailureFactories.IsEmpty: true };
        return (isConfigured || function is not MethodDeclarationSyntax { ReturnType: PredefinedTypeSyntax })
            && Flow.Bare(value) switch
            {
                InvocationExpressionSyntax call => ResultShapes.MayBeFactory(Flow.NameOf(call), code.Settings),
                LiteralExpressionSyntax or ThrowExpressionSyntax or InterpolatedStringExpressionSyntax => false,
                BinaryExpressionSyntax either => either.IsKind(SyntaxKind.CoalesceExpression),
                _ => true,
            };
    }
}

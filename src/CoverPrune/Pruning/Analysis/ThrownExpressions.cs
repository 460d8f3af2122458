using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Analysis;

/// <summary>Looks for work within a thrown expression, or within the arguments of a call that always throws.</summary>
internal static class ThrownExpressions
{
    private const int MaxCallDepth = 8;

    public static SyntaxNode? FirstWork(SyntaxNode exit, BoundFile code)
    {
        var parts = exit is InvocationExpressionSyntax call
            ? call
                .ArgumentList.Arguments.Select(argument => argument.Expression)
                .Concat(call.Expression is MemberAccessExpressionSyntax access ? [access.Expression] : [])
            : exit.ChildNodes().OfType<ExpressionSyntax>();
        return parts.FirstOrDefault(part =>
            MayWork(part, code) && !SideEffects.None(code.OperationOf(part), code, OnlyRaises)
        )
            ?? (
                exit is InvocationExpressionSyntax thrower && !OnlyThrows(code.MethodOf(thrower)!, code, 0)
                    ? thrower
                    : null
            );
    }

    // A method that rolls back and then throws is no better than the same code in place.
    private static bool OnlyThrows(IMethodSymbol method, BoundFile code, int depth) =>
        depth < MaxCallDepth
        && SideEffects.NoneIn(method, code, part =>
            OnlyRaises(part)
            || (
                part is IInvocationOperation { Syntax: InvocationExpressionSyntax syntax } call
                && code.DeclarationOf(method) is var (_, owner)
                && (
                    Logging.IsLogging(call, owner)
                    || (ThrowingCalls.AlwaysThrows(syntax, owner) && OnlyThrows(call.TargetMethod, owner, depth + 1))
                )
            )
        ) != false;

    // Syntax alone clears most throws, which spares binding their methods.
    private static bool MayWork(ExpressionSyntax value, BoundFile code) =>
        value
            .DescendantNodesAndSelf()
            .Any(node =>
                node is AwaitExpressionSyntax
                || (node is InvocationExpressionSyntax && Flow.NameOf(node) != "nameof")
                || (
                    node is BaseObjectCreationExpressionSyntax
                    && (node != value || code.Sources.DeclaresType(Flow.NameOf(node)))
                )
            );

    // The body of a failed response is read for the message alone.
    private static bool OnlyRaises(IOperation operation) =>
        (operation is IAwaitOperation awaited ? awaited.Operation : operation) is IInvocationOperation call
        && SymbolNames.FullName(call.TargetMethod) switch
        {
            "System.Net.Http.HttpContent.ReadAsStringAsync"
            or "System.Runtime.ExceptionServices.ExceptionDispatchInfo.Capture" => true,
            _ => call.TargetMethod.Name == "ConfigureAwait"
                && call.Instance is IInvocationOperation inner
                && OnlyRaises(inner),
        };
}

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Analysis;

/// <summary>Looks for work within a thrown expression, or within the arguments of a call that always throws.</summary>
internal static class Raising
{
    public static SyntaxNode? FirstWork(SyntaxNode exit, BoundFile code)
    {
        var parts = exit is InvocationExpressionSyntax call
            ? call
                .ArgumentList.Arguments.Select(argument => argument.Expression)
                .Concat(call.Expression is MemberAccessExpressionSyntax access ? [access.Expression] : [])
            : exit.ChildNodes().OfType<ExpressionSyntax>();
        return parts.FirstOrDefault(part =>
            MayWork(part) && !SideEffects.None(code.OperationOf(part), code, OnlyRaises)
        );
    }

    // Syntax alone clears most throws, which spares binding their methods.
    private static bool MayWork(ExpressionSyntax value) =>
        value
            .DescendantNodesAndSelf()
            .Any(node =>
                node is AwaitExpressionSyntax
                || (node is InvocationExpressionSyntax && Flow.NameOf(node) != "nameof")
                || (node is BaseObjectCreationExpressionSyntax && node != value)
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

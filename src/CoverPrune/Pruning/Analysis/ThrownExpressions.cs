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
        if (exit is InvocationExpressionSyntax call)
            return FirstWorkInItsParts(call, code) ?? (OnlyThrows(code.MethodOf(call)!, code, 0) ? null : call);
        return exit.ChildNodes()
            .OfType<ExpressionSyntax>()
            .FirstOrDefault(thrown =>
                !IsPlain(thrown, code)
                && !SideEffects.None(code.ConvertedValueOf(thrown), code, part =>
                    OnlyRaises(part) || (part is IInvalidOperation && IsOfAPackage(part.Syntax, thrown, code))
                )
            );
    }

    private static SyntaxNode? FirstWorkInItsParts(InvocationExpressionSyntax call, BoundFile code) =>
        IsPlain(call, code.MethodOf(call)!)
            ? null
            : code.OperationOf(call)!
                .ChildOperations.FirstOrDefault(part => !SideEffects.None(part, code, OnlyRaises))
                ?.Syntax;

    // A method that rolls back and then throws is no better than the same code in place.
    private static bool OnlyThrows(IMethodSymbol called, BoundFile code, int depth) =>
        depth < MaxCallDepth
        && Implementations
            .Of(called, null, code)
            .TrueForAll(method =>
                SideEffects.NoneIn(method, code, part =>
                    OnlyRaises(part)
                    || (
                        part is IInvocationOperation { Syntax: InvocationExpressionSyntax syntax } call
                        && code.DeclarationOf(method) is var (_, owner)
                        && (
                            Logging.IsLogging(call, owner)
                            || (
                                ThrowingCalls.AlwaysThrows(syntax, owner)
                                && OnlyThrows(call.TargetMethod, owner, depth + 1)
                            )
                        )
                    )
                ) != false
            );

    // Syntax alone clears most throws, which spares binding their methods.
    private static bool IsPlain(ExpressionSyntax thrown, BoundFile code) =>
        thrown is LiteralExpressionSyntax
        || (
            IsOfAPackage(thrown, thrown, code)
            && thrown is BaseObjectCreationExpressionSyntax { Initializer: null, ArgumentList.Arguments: var arguments }
            && arguments.All(IsConstant)
        );

    // The same for most calls, such as Guard.Refuse(nameof(count)). No conversion to a string or a number can be the user's.
    private static bool IsPlain(InvocationExpressionSyntax call, IMethodSymbol called) =>
        called.IsStatic
        && call.ArgumentList.Arguments.All(IsConstant)
        && called.Parameters.All(parameter =>
            parameter.Type.SpecialType is >= SpecialType.System_Boolean and <= SpecialType.System_String
        );

    private static bool IsConstant(ArgumentSyntax argument) =>
        argument.Expression
            is LiteralExpressionSyntax
                or InvocationExpressionSyntax { Expression: IdentifierNameSyntax { Identifier.Text: "nameof" } };

    // What is thrown is an exception, also if its package is not at hand.
    private static bool IsOfAPackage(SyntaxNode made, ExpressionSyntax thrown, BoundFile code) =>
        made == thrown
        && thrown is BaseObjectCreationExpressionSyntax
        && !code.Sources.DeclaresType(Flow.NameOf(thrown));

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

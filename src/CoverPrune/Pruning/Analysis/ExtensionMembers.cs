using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Analysis;

/// <summary>A member of an <c>extension</c> block looks like its receiver's own, and is a static method that is given it.</summary>
internal static class ExtensionMembers
{
    public static bool Is(ISymbol member) => member.ContainingType is { IsExtension: true };

    /// <summary>The static method behind it, whose first parameter is the receiver. Any other method is itself.</summary>
    public static IMethodSymbol AsStatic(IMethodSymbol method) =>
        method.OriginalDefinition.AssociatedExtensionImplementation ?? method;

    /// <summary>
    /// The name of the receiver's member, if this is an extension property that only reads that member, negates it, or
    /// tests it for null.
    /// </summary>
    public static string? OnlyTests(ISymbol member)
    {
        if (
            member
                is not { ContainingType.ExtensionParameter: { } receiver, DeclaringSyntaxReferences: [var reference] }
            || Flow.BodyOf(reference.GetSyntax()) is not { } body
        )
            return null;
        var read = Flow.IsNullTest(body) || body is PrefixUnaryExpressionSyntax ? body.ChildNodes().First() : body;
        return
            read is MemberAccessExpressionSyntax { Expression: IdentifierNameSyntax owner }
            && Flow.NameOf(owner) == receiver.Name
            ? Flow.NameOf(read)
            : null;
    }

    public static bool IsReceiver(IOperation value) =>
        value.Parent switch
        {
            IInvocationOperation call => call.Instance == value && Is(call.TargetMethod),
            IMemberReferenceOperation use => use.Instance == value && Is(use.Member),
            _ => false,
        };
}

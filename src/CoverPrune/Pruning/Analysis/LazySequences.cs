using CoverPrune.Pruning.Analysis.Failures;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Analysis;

/// <summary>A sequence may run any code when it is gone through, and that code need not stand where this happens.</summary>
internal static class LazySequences
{
    /// <summary>Whether going through this value runs no more than the proof has seen. True for what is no sequence.</summary>
    public static bool IsSafe(IOperation? sequence, Surroundings around, SideEffects proof)
    {
        if (sequence is null || Values.Unconverted(sequence) is not { Type: { } type } value)
            return true;
        if (!MayBeLazy(type))
            return !MayBeLazy(sequence.Type) && sequence.Parent is not (ISpreadOperation or IForEachLoopOperation)
                || !Values.IsInSources(type)
                || Implementations
                    .Named("GetEnumerator", type, around.Code)
                    .All(method => InertCalls.Is(method, null, around.Code, proof));
        return value switch
        {
            // The call, with all that it is given, is a part of the same expression.
            IInvocationOperation
            or ITranslatedQueryOperation
            or ICollectionExpressionOperation
            or IDefaultValueOperation => true,
            IConditionalOperation choice => IsSafe(choice.WhenTrue, around, proof)
                && IsSafe(choice.WhenFalse, around, proof),
            ICoalesceOperation either => IsSafe(either.Value, around, proof) && IsSafe(either.WhenNull, around, proof),
            IParameterReferenceOperation parameter => around.IsCalled && IsAnArgument(parameter, around.Code),
            ILocalReferenceOperation local => Writes.OnlyValueOf(local, around.Code) is { } initial
                && proof.NoneIn(initial, around)
                && IsSafe(initial, around, proof),
            // What a getter returns was looked at with its body. The errors of a result are data.
            IMemberReferenceOperation { Member: var member } => !Values.IsInSources(member)
                || (
                    member is IPropertySymbol { GetMethod: { IsAbstract: false } getter } && !Values.IsAutomatic(getter)
                )
                || (
                    ResultShapes.IsErrorMember(member, around.Code.Settings)
                    && ResultShapes.IsResult(member.ContainingType, around.Code.Settings)
                ),
            _ => false,
        };
    }

    // What a lambda is given comes from elsewhere, and so does a primary constructor's parameter that a method reads later.
    private static bool IsAnArgument(IParameterReferenceOperation use, BoundFile code) =>
        (use.Parameter.ContainingSymbol as IMethodSymbol)?.MethodKind switch
        {
            MethodKind.AnonymousFunction => false,
            MethodKind.Constructor => code.Model.GetEnclosingSymbol(use.Syntax.SpanStart)
                is not IMethodSymbol { MethodKind: not MethodKind.Constructor },
            _ => true,
        };

    private static bool MayBeLazy(ITypeSymbol? type) =>
        type is ITypeParameterSymbol parameter
            ? parameter.ConstraintTypes.Any(MayBeLazy)
            : type
                is {
                    TypeKind: TypeKind.Interface,
                    Name: "IEnumerable"
                        or "IOrderedEnumerable"
                        or "IQueryable"
                        or "IOrderedQueryable"
                        or "IAsyncEnumerable"
                };
}

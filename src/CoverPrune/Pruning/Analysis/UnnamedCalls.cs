using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Analysis;

/// <summary>
/// Looks at the methods that the compiler calls for an operator, a conversion, a pattern or a loop. Through extension
/// members, these may be of the sources although all the types are the framework's.
/// </summary>
internal static class UnnamedCalls
{
    /// <summary>True for an operation that makes no such call. Its parts are not looked at.</summary>
    public static bool AreInert(IOperation operation, Surroundings around, SideEffects proof)
    {
        if (IsHandedOver(operation) && !LazySequences.IsSafe(operation, around, proof))
            return false;
        return operation switch
        {
            IPatternOperation pattern when Unions.MatchingRunsCode(pattern.InputType) => false,
            IRecursivePatternOperation pattern => Computes(pattern.DeconstructSymbol as IMethodSymbol),
            IListPatternOperation list => NoneOfTheSources(list.InputType, list.LengthSymbol, list.IndexerSymbol),
            ISlicePatternOperation slice => NoneOfTheSources(slice.InputType, slice.SliceSymbol),
            IImplicitIndexerReferenceOperation index => NoneOfTheSources(index.LengthSymbol, index.IndexerSymbol),
            IConversionOperation conversion => !Unions.MayBeMadeWithin(conversion.Type)
                && Computes(conversion.OperatorMethod),
            ICoalesceOperation either => Computes(either.ValueConversion.MethodSymbol),
            ICollectionExpressionOperation collection => !Values.IsInSources(collection.Type)
                && (collection.ConstructMethod?.MethodKind != MethodKind.Constructor || Has(collection.Type, "Add")),
            ISpreadOperation spread => IsASequence(spread.Operand) && Computes(spread.ElementConversion.MethodSymbol),
            IForEachLoopOperation { Syntax: CommonForEachStatementSyntax syntax } loop => IsASequence(loop.Collection)
                && Computes(around.Code.Model.GetForEachStatementInfo(syntax).ElementConversion.MethodSymbol),
            // These also call operator true or false.
            IBinaryOperation
            {
                OperatorKind: BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr,
                OperatorMethod: { } both
            } when Values.IsInSources(both) => false,
            // An operator that is not static changes the object itself, which others may hold too.
            _ => OperatorOf(operation) is not { } method || (method.IsStatic && Computes(method)),
        };

        // A package's own operators are taken to keep to their contract. One that it adds to another's type has none.
        bool Computes(IMethodSymbol? method) =>
            method is null
            || (
                !Values.IsInSources(method) ? !ExtensionMembers.Is(method)
                : method.MethodKind == MethodKind.Constructor ? Constructors.IsInert(method, around.Code, proof)
                : InertCalls.Is(method, null, around.Code, proof)
            );
    }

    private static IMethodSymbol? OperatorOf(IOperation? operation) =>
        operation switch
        {
            IBinaryOperation both => both.OperatorMethod,
            IUnaryOperation one => one.OperatorMethod,
            ICompoundAssignmentOperation assignment => assignment.OperatorMethod,
            IIncrementOrDecrementOperation step => step.OperatorMethod,
            IConversionOperation conversion => conversion.OperatorMethod,
            _ => null,
        };

    // A receiver or an operand is an argument in all but syntax.
    private static bool IsHandedOver(IOperation value) =>
        ExtensionMembers.IsReceiver(value) || Values.IsInSources(OperatorOf(value.Parent));

    private static bool NoneOfTheSources(params ISymbol?[] symbols) => !symbols.Any(Values.IsInSources);

    private static bool IsASequence(IOperation value) => Has(Values.Unconverted(value).Type, "GetEnumerator");

    // What a type lacks, an extension must supply. Of a type whose package is not at hand, nothing is known.
    private static bool Has(ITypeSymbol? type, string member) =>
        type is not { TypeKind: not TypeKind.Error }
        || Values
            .Lineage(type)
            .SelectMany(ancestor => ancestor.AllInterfaces.Prepend(ancestor))
            .Any(ancestor => !ancestor.GetMembers(member).IsEmpty);
}

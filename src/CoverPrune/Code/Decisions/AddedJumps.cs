using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Code.Decisions;

/// <summary>The jumps that the compiler may add right behind an operation, for lifting it or for making text of it.</summary>
internal static class AddedJumps
{
    public static bool IsNullable(ITypeSymbol? type) =>
        type?.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    public static IEnumerable<Added> For(IOperation operation)
    {
        if (Lifting(operation) is { } lifting)
            yield return lifting;
        // A type parameter is first tested for being a class. Alone, a string that is null becomes an empty one.
        if (IsPartOfText(operation) || IsText(operation) || operation is IInterpolatedStringOperation)
            yield return new Added(JumpShape.ToText, 1);
    }

    private static Added? Lifting(IOperation operation) =>
        operation switch
        {
            IBinaryOperation { IsLifted: true } binary => Lifting(
                binary.OperatorKind,
                binary.OperatorMethod,
                binary.LeftOperand.Type
            ),
            ICompoundAssignmentOperation { IsLifted: true } compound => new Added(JumpShape.OnNullable, 3),
            IUnaryOperation { IsLifted: true }
            or IIncrementOrDecrementOperation { IsLifted: true }
            or IRangeOperation { IsLifted: true } => new Added(JumpShape.HasValue, 1),
            IConversionOperation { Operand.Type.IsTupleType: true, Type.IsTupleType: true }
            or IDeconstructionAssignmentOperation => new Added(JumpShape.HasValue, Step.Many),
            IConversionOperation conversion
                when IsNullable(conversion.Operand.Type)
                    && (IsNullable(conversion.Type) || conversion.OperatorMethod is not null) => new Added(
                JumpShape.HasValue,
                conversion.OperatorMethod is null ? 1 : 3
            ),
            // Its types are not known.
            IInvalidOperation or { Type.TypeKind: TypeKind.Error } => new Added(JumpShape.HasValue, 2),
            _ => null,
        };

    // A built-in comparison needs no jump, and a user-defined equality needs two.
    private static Added? Lifting(BinaryOperatorKind kind, IMethodSymbol? method, ITypeSymbol? left) =>
        kind switch
        {
            BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals => method is null
                ? null
                : new Added(JumpShape.HasValue, 2),
            >= BinaryOperatorKind.LessThan and <= BinaryOperatorKind.GreaterThan when method is null => null,
            BinaryOperatorKind.And
            or BinaryOperatorKind.Or
                when left is INamedTypeSymbol { TypeArguments: [{ SpecialType: SpecialType.System_Boolean }] } =>
                new Added(JumpShape.OnNullable, 3),
            _ => new Added(JumpShape.HasValue, 1),
        };

    private static bool IsPartOfText(IOperation operation) =>
        IsText(operation.Parent) && operation.Type?.SpecialType != SpecialType.System_String;

    private static bool IsText(IOperation? operation) =>
        operation
            is IBinaryOperation { OperatorKind: BinaryOperatorKind.Add, Type.SpecialType: SpecialType.System_String }
                or ICompoundAssignmentOperation
                {
                    OperatorKind: BinaryOperatorKind.Add,
                    Type.SpecialType: SpecialType.System_String or SpecialType.System_Object
                };
}

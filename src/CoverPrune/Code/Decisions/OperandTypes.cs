using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Code.Decisions;

/// <summary>What the types of one statement tell about the jumps that the compiler saves and adds.</summary>
internal sealed class OperandTypes
{
    /// <summary>Knows no more than the syntax says.</summary>
    public static readonly OperandTypes None = new([]);

    private readonly ILookup<SyntaxNode, IOperation> operations;
    private readonly Dictionary<SyntaxNode, bool?> truths = [];

    private OperandTypes(IEnumerable<IOperation> all) => operations = all.ToLookup(operation => operation.Syntax);

    /// <param name="model">That of the statement's file.</param>
    /// <param name="nodes">The outermost nodes of the statement.</param>
    public static OperandTypes Of(SemanticModel model, IEnumerable<SyntaxNode> nodes) =>
        new(nodes.SelectMany(node => Roots(model, node)).SelectMany(root => root.DescendantsAndSelf()));

    public static bool IsEquality(SyntaxNode node) =>
        node is BinaryExpressionSyntax { OperatorToken.Text: "==" or "!=" };

    public bool IsConstant(SyntaxNode node) => At(node)?.ConstantValue.HasValue == true;

    public bool IsNullable(SyntaxNode node) => AddedJumps.IsNullable(At(node)?.Type);

    /// <summary>The value of a condition that the compiler knows, and for which it makes no code.</summary>
    public bool? TruthOf(SyntaxNode condition)
    {
        var node = Flow.Bare(condition);
        if (this == None)
            return null;
        if (truths.TryGetValue(node, out var known))
            return known;
        return truths[node] = node switch
        {
            _ when At(node)?.ConstantValue.Value is bool value => value,
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "!" } not => !TruthOf(not.Operand),
            BinaryExpressionSyntax { OperatorToken.Text: "&&" or "||" } both when TruthOf(both.Left) is { } left => left
            == both.IsKind(SyntaxKind.LogicalAndExpression)
                ? TruthOf(both.Right)
                : left,
            _ => null,
        };
    }

    /// <summary>Before a local or a parameter the compiler does not short-circuit: one jump tests both sides together.</summary>
    public bool Joins(BinaryExpressionSyntax both) =>
        !HasOwnLogic(both) && TruthOf(both.Left) is null && IsVariable(At(both.Right)) && IsBool(At(both.Right)!);

    /// <summary>Its <c>&amp;&amp;</c> or <c>||</c> is dynamic or user-defined.</summary>
    public bool HasOwnLogic(BinaryExpressionSyntax both) =>
        At(both)?.Type is { SpecialType: not SpecialType.System_Boolean };

    /// <summary>For a pattern or a comparison of tuples, the most jumps that it can take. Null for any other node.</summary>
    public int? PartsOf(SyntaxNode node) =>
        At(node) switch
        {
            _ when node is not (IsPatternExpressionSyntax or BinaryExpressionSyntax) => null,
            IIsPatternOperation test => PatternParts.Of(test.Pattern),
            ITupleBinaryOperation => Step.Many,
            IIsTypeOperation => null,
            _ => PatternParts.Of(node),
        };

    /// <summary>The compiler may know the answer to a test of this, or we cannot tell what it is.</summary>
    public bool MayBeKnown(SyntaxNode node) => this != None && MayBeKnown(At(node));

    /// <summary>A nullable value gives its fallback without a jump, or shares that of a <c>?.</c> before it.</summary>
    public bool MaySkipTheTest(BinaryExpressionSyntax fallback) =>
        MayBeKnown(fallback.Left)
        || At(fallback.Right)?.ConstantValue is { HasValue: true, Value: null }
        || (
            IsNullable(fallback.Left)
            && (
                Plain(At(fallback.Right))
                    is { ConstantValue.HasValue: true }
                        or IDefaultValueOperation
                        or ILocalReferenceOperation
                        or IParameterReferenceOperation
                        or IObjectCreationOperation { Constructor.IsImplicitlyDeclared: true }
                || !AddedJumps.IsNullable(Plain(At(fallback.Left))!.Type)
                || fallback.Left.DescendantNodesAndSelf().Any(part => part is ConditionalAccessExpressionSyntax)
            )
        );

    public bool MayBeSettledWithin(SyntaxNode node) => MayBeSettled(At(node), isTop: true);

    public bool GivesZeroOrOne(ConditionalExpressionSyntax choice) =>
        IsZeroOrOne(At(choice.WhenTrue)) && IsZeroOrOne(At(choice.WhenFalse));

    public IEnumerable<Added> AddedFor(SyntaxNode node) => operations[node].Reverse().SelectMany(AddedJumps.For);

    /// <summary>The method or getter that this node calls. The compiler keeps calls in their order.</summary>
    public string? CalledBy(SyntaxNode node) =>
        At(node) switch
        {
            { Syntax: var own } when own != node => null,
            IInvocationOperation call => call.TargetMethod.Name,
            IPropertyReferenceOperation { Property.IsIndexer: false } read when !IsAssigned(read) => read.Property.Name,
            _ => null,
        };

    /// <summary>The user-defined comparison that a lifted operator calls behind its own jumps.</summary>
    public string? LiftedBy(SyntaxNode node) =>
        At(node) is IBinaryOperation { IsLifted: true, OperatorMethod: { } method } test
        && test.Syntax == node
        && IsBool(test)
            ? method.Name
            : null;

    /// <summary>The variable or field that is read right before the first jump that tests this node.</summary>
    public string? SubjectOf(SyntaxNode node) => SubjectOf(At(node));

    private static string? SubjectOf(IOperation? operation) =>
        Plain(operation) switch
        {
            { ConstantValue.HasValue: true } => null,
            ILocalReferenceOperation local => local.Local.Name,
            IParameterReferenceOperation parameter => parameter.Parameter.Name,
            IFieldReferenceOperation field => field.Field.Name,
            IIsPatternOperation test => SubjectOf(test.Value),
            IIsTypeOperation test => SubjectOf(test.ValueOperand),
            IBinaryOperation
            {
                IsLifted: false,
                RightOperand.ConstantValue.HasValue: true,
                LeftOperand: not (IIsPatternOperation or IBinaryOperation)
            } test => SubjectOf(test.LeftOperand),
            _ => null,
        };

    private static bool IsAssigned(IOperation operation) =>
        operation.Parent is ITupleOperation or IArgumentOperation { Parameter.RefKind: not RefKind.None }
        || (operation.Parent is ISimpleAssignmentOperation assignment && assignment.Target == operation);

    private static bool IsZeroOrOne(IOperation? value) =>
        value?.ConstantValue.Value is bool or '\0' or '\u0001'
        || value?.ConstantValue.Value is IFormattable number && $"{number}" is "0" or "1";

    private static bool MayBeKnown(IOperation? operation) =>
        Plain(operation) switch
        {
            null or IInvalidOperation or { Type.TypeKind: TypeKind.Error } or { ConstantValue.HasValue: true } => true,
            IObjectCreationOperation
            or IArrayCreationOperation
            or IInstanceReferenceOperation
            or IDefaultValueOperation => true,
            IInterpolatedStringOperation or IBinaryOperation { Type.SpecialType: SpecialType.System_String } => true,
            IIsPatternOperation test => MayBeKnown(test.Value),
            IIsTypeOperation test => test.ValueOperand.Type?.IsValueType != false
                && !AddedJumps.IsNullable(test.ValueOperand.Type)
                && test.ValueOperand.Type is not ITypeParameterSymbol,
            // A value that cannot be null is compared with null.
            IBinaryOperation { IsLifted: true } test => test.ChildOperations.All(side =>
                !AddedJumps.IsNullable(Plain(side)!.Type)
            ),
            _ => false,
        };

    // Only the operand's own comparison with a constant lies between such jumps and the one that would test it.
    private static bool MayBeSettled(IOperation? operation, bool isTop) =>
        Plain(operation) switch
        {
            IIsPatternOperation
            or IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr }
                when !isTop => true,
            IConditionalOperation choice => choice.ChildOperations.Any(part => part.ConstantValue.HasValue),
            IConditionalAccessOperation access => !isTop && AddedJumps.IsNullable(access.Type),
            IUnaryOperation not => MayBeSettled(not.Operand, isTop: false),
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals } test
                when test.ChildOperations.Any(side =>
                    Plain(side)!.ConstantValue is { HasValue: true, Value: null or bool or 0 }
                ) => test.ChildOperations.Any(side => MayBeSettled(side, isTop: false)),
            _ => false,
        };

    private static bool IsVariable(IOperation? operation) =>
        operation is ILocalReferenceOperation { ConstantValue.HasValue: false }
        || (operation is IParameterReferenceOperation parameter && !IsCaptured(parameter));

    // A parameter of a primary constructor is a field within a member.
    private static bool IsCaptured(IParameterReferenceOperation use) =>
        use.Parameter.DeclaringSyntaxReferences is [var declared, ..]
        && declared.GetSyntax().Parent?.Parent is TypeDeclarationSyntax and not ExtensionBlockDeclarationSyntax
        && !use
            .Syntax.Ancestors()
            .Any(node =>
                node
                    is BaseListSyntax
                        or EqualsValueClauseSyntax { Parent: PropertyDeclarationSyntax }
                        or BaseFieldDeclarationSyntax
            );

    private static bool IsBool(IOperation operation) => operation.Type?.SpecialType == SpecialType.System_Boolean;

    private static IOperation? Plain(IOperation? operation) =>
        operation is IConversionOperation { OperatorMethod: null } conversion ? Plain(conversion.Operand) : operation;

    private static IEnumerable<IOperation> Roots(SemanticModel model, SyntaxNode node)
    {
        if (model.GetOperation(node) is not { } root)
            return node.ChildNodes().SelectMany(child => Roots(model, child));
        while (root.Parent is IConversionOperation { IsImplicit: true } conversion)
            root = conversion;
        return [root];
    }

    // Conversions that the source does not write share its syntax, and come first.
    private IOperation? At(SyntaxNode node) =>
        operations[Flow.Bare(node)].FirstOrDefault(operation => !operation.IsImplicit);
}

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Analysis;

/// <summary>Decides whether an expression only computes a value. A call counts as an effect unless it is known not to be.</summary>
internal static class SideEffects
{
    private const int MaxCallDepth = 3;

    private static readonly HashSet<string> PureTypes =
    [
        "System.String",
        "System.Char",
        "System.Convert",
        "System.Enum",
        "System.Math",
        "System.Nullable",
        "System.Type",
        "System.FormattableString",
        "System.Exception",
        "System.AggregateException",
        "System.Linq.Enumerable",
        "System.Array",
        "System.IO.Path",
        "System.Resources.ResourceManager",
        "System.Runtime.CompilerServices.DefaultInterpolatedStringHandler",
    ];

    /// <param name="operation">The expression.</param>
    /// <param name="code">Its file.</param>
    /// <param name="alsoHarmless">Calls and constructors that the caller has checked itself.</param>
    public static bool None(IOperation? operation, BoundFile code, Func<IOperation, bool>? alsoHarmless = null) =>
        None(operation, code, alsoHarmless, 0);

    /// <summary>An assignment or increment that is plain to see. Setting up a new object is none.</summary>
    public static SyntaxNode? FirstWrite(SyntaxNode node) =>
        node.DescendantNodes().FirstOrDefault(inner => Written(inner) is not null);

    public static ExpressionSyntax? Written(SyntaxNode node) =>
        node switch
        {
            AssignmentExpressionSyntax { Parent: not InitializerExpressionSyntax } assignment => assignment.Left,
            PrefixUnaryExpressionSyntax step
                when step.Kind() is SyntaxKind.PreIncrementExpression or SyntaxKind.PreDecrementExpression =>
                step.Operand,
            PostfixUnaryExpressionSyntax step when !step.IsKind(SyntaxKind.SuppressNullableWarningExpression) =>
                step.Operand,
            _ => null,
        };

    private static bool None(IOperation? operation, BoundFile code, Func<IOperation, bool>? alsoHarmless, int depth) =>
        operation is not null
        && operation
            .DescendantsAndSelf()
            .All(part => alsoHarmless?.Invoke(part) == true || IsHarmless(part, code, depth));

    private static bool IsHarmless(IOperation operation, BoundFile code, int depth) =>
        operation switch
        {
            IInvalidOperation
            or IAwaitOperation
            or IIncrementOrDecrementOperation
            or IEventAssignmentOperation
            or IFunctionPointerInvocationOperation
            or ITypeParameterObjectCreationOperation => false,
            { Type.TypeKind: TypeKind.Dynamic }
            or IArgumentOperation
            {
                Parameter.RefKind: RefKind.Ref or RefKind.Out,
                IsImplicit: false,
                Value: not IInterpolatedStringHandlerCreationOperation
            } => false,
            IAssignmentOperation assignment => assignment.Parent
                is IObjectOrCollectionInitializerOperation
                    or IAnonymousObjectCreationOperation,
            IInvocationOperation call => call.Parent is IInterpolatedStringAppendOperation
                || IsPure(call.TargetMethod, code, depth),
            IMethodReferenceOperation reference => IsPure(reference.Method, code, depth),
            IArgumentOperation { Value: { Type.TypeKind: TypeKind.Delegate } callback } => callback
                is IDelegateCreationOperation
                || Values.IsDefault(callback),
            IObjectCreationOperation creation => Values.IsError(creation.Type)
                || creation.Parent is IInterpolatedStringHandlerCreationOperation
                || IsPlainData(creation.Type!),
            IPropertyReferenceOperation { Property.GetMethod: { } getter } => code.DeclarationOf(getter)
                is not var (declaration, _)
                || FirstWrite(declaration) is null,
            _ => true,
        };

    private static bool IsPlainData(ITypeSymbol type) =>
        SymbolNames.FullName(type)
            is "System.String"
                or "System.Text.StringBuilder"
                or "System.Collections.Generic.List"
                or "Microsoft.Extensions.Logging.EventId";

    private static bool IsPure(IMethodSymbol method, BoundFile code, int depth) =>
        (
            method is { ReturnsVoid: false, Name: not "GetTempFileName" }
            && (
                method.Name is "ToString" or "GetType"
                || PureTypes.Contains(SymbolNames.FullName(method.ContainingType))
            )
        )
        || (
            depth < MaxCallDepth
            && !Throwers.IsOverridable(method)
            && code.DeclarationOf(method) is var (declaration, owner)
            && OnlyResult(declaration) is { } result
            && None(owner.OperationOf(result), owner, null, depth + 1)
        );

    private static ExpressionSyntax? OnlyResult(SyntaxNode function) =>
        Flow.BodyOf(function) is var body && body is BlockSyntax { Statements: [ReturnStatementSyntax only] }
            ? only.Expression
            : body as ExpressionSyntax;
}

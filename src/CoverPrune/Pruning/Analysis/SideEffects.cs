using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Analysis;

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
        "System.Guid",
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

    /// <summary>The same for all that a method does. Null if its body is not at hand.</summary>
    public static bool? NoneIn(IMethodSymbol method, BoundFile code, Func<IOperation, bool> alsoHarmless) =>
        NoneIn(method, code, alsoHarmless, 0);

    /// <summary>The same for a declaration, which is reached through <paramref name="depth"/> calls.</summary>
    public static bool NoneWithin(
        SyntaxNode declaration,
        BoundFile code,
        Func<IOperation, bool>? alsoHarmless,
        int depth
    ) =>
        None(
            code.OperationOf(
                declaration is ConstructorDeclarationSyntax ? declaration : Flow.BodyOf(declaration) ?? declaration
            ),
            code,
            part => alsoHarmless?.Invoke(part) == true || StaysInside(part, declaration),
            depth
        );

    /// <summary>An assignment or increment that is plain to see. Setting up a new object is none.</summary>
    public static SyntaxNode? FirstWrite(SyntaxNode node) =>
        node.DescendantNodes().FirstOrDefault(inner => Flow.Written(inner) is not null);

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
            IInvocationOperation call => call.Parent
                is IInterpolatedStringAppendOperation
                    or IObjectOrCollectionInitializerOperation
                || IsPure(call.TargetMethod, code, depth),
            IMethodReferenceOperation reference => IsPure(reference.Method, code, depth),
            IArgumentOperation { Value: { Type.TypeKind: TypeKind.Delegate } callback } => callback
                is IDelegateCreationOperation
                || Values.IsDefault(callback),
            IObjectCreationOperation creation => (
                Values.IsError(creation.Type) && Constructors.OnlyStore(creation.Constructor, code, depth + 1)
            )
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
                or "System.Collections.Generic.Dictionary"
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
            && !ThrowingCalls.IsOverridable(method)
            && NoneIn(method, code, null, depth + 1) == true
        );

    private static bool? NoneIn(
        IMethodSymbol method,
        BoundFile code,
        Func<IOperation, bool>? alsoHarmless,
        int depth
    ) =>
        code.DeclarationOf(method) is var (declaration, owner) && Flow.BodyOf(declaration) is not null
            ? NoneWithin(declaration, owner, alsoHarmless, depth)
            : null;

    // Writing to the method's own locals, and to the new objects that they hold.
    private static bool StaysInside(IOperation operation, SyntaxNode method) =>
        operation switch
        {
            IAssignmentOperation assignment => IsOwn(assignment.Target, method, whole: true),
            IIncrementOrDecrementOperation step => IsOwn(step.Target, method, whole: true),
            IInvocationOperation call => IsFilled(call.TargetMethod.ContainingType)
                && IsOwn(call.Instance, method, whole: false),
            _ => false,
        };

    private static bool IsOwn(IOperation? target, SyntaxNode method, bool whole) =>
        target switch
        {
            ILocalReferenceOperation { Local: { IsRef: false, DeclaringSyntaxReferences: [var reference] } } =>
                reference.GetSyntax() is var local
                    && method.Contains(local)
                    && (
                        whole
                        || local
                            is VariableDeclaratorSyntax
                            {
                                Initializer.Value: BaseObjectCreationExpressionSyntax or CollectionExpressionSyntax
                            }
                    ),
            IMemberReferenceOperation member => IsOwn(member.Instance, method, whole: false),
            IInvocationOperation chained => IsFilled(chained.Type!) && IsOwn(chained.Instance, method, whole: false),
            _ => false,
        };

    /// <summary>A collection or builder whose methods change nothing but itself.</summary>
    public static bool IsFilled(ITypeSymbol type) =>
        IsPlainData(type) || SymbolNames.FullName(type) == "System.Collections.IDictionary";
}

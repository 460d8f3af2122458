using CoverPrune.Code.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Analysis;

/// <summary>
/// Proves that code only computes a value. It goes through all that the code can run, and whatever it does not know to be
/// harmless counts as an effect. One object is one proof, and looks into each method once.
/// </summary>
/// <example>
/// <code>
/// throw new InvalidOperationException($"Incident {Tickets.Next}");
/// static int Next => ++last;
/// </code>
/// The constructor is the framework's, and the text is only formatted. But <c>Next</c> is a getter of the sources, whose
/// body writes to a field, so the proof fails.
/// </example>
internal sealed class SideEffects
{
    private const int MaxMethods = 200;

    /// <summary>These run nothing but their parts, and what <see cref="UnnamedCalls"/> looks at.</summary>
    private static readonly HashSet<OperationKind> Plain =
    [
        OperationKind.Literal,
        OperationKind.Utf8String,
        OperationKind.DefaultValue,
        OperationKind.TypeOf,
        OperationKind.SizeOf,
        OperationKind.NameOf,
        OperationKind.Discard,
        OperationKind.LocalReference,
        OperationKind.ParameterReference,
        OperationKind.InstanceReference,
        OperationKind.FieldReference,
        OperationKind.ArrayElementReference,
        OperationKind.InlineArrayAccess,
        OperationKind.ArrayCreation,
        OperationKind.ArrayInitializer,
        OperationKind.AnonymousObjectCreation,
        OperationKind.ObjectOrCollectionInitializer,
        OperationKind.With,
        OperationKind.Tuple,
        OperationKind.TupleBinary,
        OperationKind.Range,
        OperationKind.Parenthesized,
        OperationKind.Conversion,
        OperationKind.Unary,
        OperationKind.Binary,
        OperationKind.ImplicitIndexerReference,
        OperationKind.CollectionExpression,
        OperationKind.Conditional,
        OperationKind.Coalesce,
        OperationKind.ConditionalAccess,
        OperationKind.ConditionalAccessInstance,
        OperationKind.IsType,
        OperationKind.IsPattern,
        OperationKind.ConstantPattern,
        OperationKind.DeclarationPattern,
        OperationKind.DiscardPattern,
        OperationKind.TypePattern,
        OperationKind.RelationalPattern,
        OperationKind.BinaryPattern,
        OperationKind.NegatedPattern,
        OperationKind.RecursivePattern,
        OperationKind.ListPattern,
        OperationKind.SlicePattern,
        OperationKind.PropertySubpattern,
        OperationKind.SwitchExpression,
        OperationKind.SwitchExpressionArm,
        OperationKind.InterpolatedString,
        OperationKind.InterpolatedStringText,
        OperationKind.InterpolatedStringAddition,
        OperationKind.InterpolatedStringHandlerCreation,
        OperationKind.InterpolatedStringHandlerArgumentPlaceholder,
        OperationKind.InterpolatedStringAppendLiteral,
        OperationKind.InterpolatedStringAppendFormatted,
        OperationKind.AnonymousFunction,
        OperationKind.DelegateCreation,
        OperationKind.TranslatedQuery,
        OperationKind.LocalFunction,
        OperationKind.ConstructorBody,
        OperationKind.Block,
        OperationKind.Empty,
        OperationKind.ExpressionStatement,
        OperationKind.VariableDeclarationGroup,
        OperationKind.VariableDeclaration,
        OperationKind.VariableDeclarator,
        OperationKind.VariableInitializer,
        OperationKind.DeclarationExpression,
        OperationKind.Switch,
        OperationKind.SwitchCase,
        OperationKind.CaseClause,
        OperationKind.Branch,
        OperationKind.YieldBreak,
        OperationKind.Throw,
        OperationKind.Try,
        OperationKind.CatchClause,
    ];

    // While a method is being looked into, a call of it counts as harmless if it is an object's: that may format its parts.
    private readonly Dictionary<IMethodSymbol, bool> methods = new(SymbolEqualityComparer.Default);

    /// <param name="operation">The expression.</param>
    /// <param name="code">Its file.</param>
    /// <param name="alsoHarmless">Calls and constructors that the caller has checked itself. Their arguments are still looked at.</param>
    public static bool None(IOperation? operation, BoundFile code, Func<IOperation, bool>? alsoHarmless = null) =>
        new SideEffects().NoneIn(operation, new Surroundings(code, IsCalled: false), alsoHarmless);

    /// <summary>The same for all that a method does. Null if its body is not at hand.</summary>
    public static bool? NoneIn(IMethodSymbol method, BoundFile code, Func<IOperation, bool> alsoHarmless) =>
        code.DeclarationOf(method) is var (declaration, owner) && Flow.BodyOf(declaration) is not null
            ? new SideEffects().NoneWithin(declaration, owner, alsoHarmless)
            : null;

    /// <summary>An assignment or increment that is plain to see. Setting up a new object is none.</summary>
    public static SyntaxNode? FirstWrite(SyntaxNode node) =>
        node.DescendantNodes().FirstOrDefault(inner => Flow.Written(inner) is not null);

    public bool NoneIn(IOperation? operation, Surroundings around, Func<IOperation, bool>? alsoHarmless = null)
    {
        var pending = new Stack<IOperation?>([operation]);
        while (pending.TryPop(out var part))
        {
            if (part is null || !IsAllowed(part, around, alsoHarmless))
                return false;
            // The compiler has worked a constant out, such as nameof(Tickets.Next).
            foreach (var child in part.ConstantValue.HasValue ? [] : part.ChildOperations.AsEnumerable())
                pending.Push(child);
        }
        return true;
    }

    /// <summary>A declaration that is called. It may write to its own locals, and to the new objects that they hold.</summary>
    public bool NoneWithin(SyntaxNode declaration, BoundFile code, Func<IOperation, bool>? alsoHarmless = null)
    {
        var body = code.OperationOf(
            declaration is ConstructorDeclarationSyntax ? declaration : Flow.BodyOf(declaration) ?? declaration
        );
        // A body that is one expression may end in a conversion, which has no syntax of its own.
        while (body?.Parent is IConversionOperation conversion)
            body = conversion;
        var around = new Surroundings(code, IsCalled: true);
        return NoneIn(body, around, part =>
                alsoHarmless?.Invoke(part) == true || OwnObjects.IsWrittenBy(part, declaration, this, code)
            ) && LazySequences.IsSafe(body, around, this);
    }

    /// <summary>Remembers what a look into a method has shown.</summary>
    public bool Once(IMethodSymbol method, Func<bool> look)
    {
        method = method.OriginalDefinition;
        return methods.TryAdd(method, !method.IsStatic)
            ? methods[method] = methods.Count <= MaxMethods && look()
            : methods[method];
    }

    // A caller vouches for a conversion that it has looked into, but not for the operator within an assignment.
    private bool IsAllowed(IOperation part, Surroundings around, Func<IOperation, bool>? alsoHarmless) =>
        alsoHarmless?.Invoke(part) == true
            ? part is IConversionOperation || UnnamedCalls.AreInert(part, around, this)
            : IsHarmless(part, around) && UnnamedCalls.AreInert(part, around, this);

    private bool IsHarmless(IOperation operation, Surroundings around)
    {
        var code = around.Code;
        return operation switch
        {
            { Type.TypeKind: TypeKind.Dynamic } => false,
            // Without its package, a member can be named and not bound. Reading one of a package is harmless.
            IInvalidOperation => operation.Syntax is MemberAccessExpressionSyntax or SimpleNameSyntax
                && !code.Sources.DeclaresExtensionProperty(Flow.NameOf(operation.Syntax)),
            ISimpleAssignmentOperation { Parent: IAnonymousObjectCreationOperation } => true,
            ISimpleAssignmentOperation { Parent: IObjectOrCollectionInitializerOperation } member =>
                Constructors.OnlySets(member.Target, code, this),
            // Data = { ["id"] = id } fills a collection of the new object, but Order = { Paid = false } changes another object.
            IMemberInitializerOperation member => member.Initializer.Initializers.All(part =>
                part
                    is IInvocationOperation
                        or ISimpleAssignmentOperation
                        {
                            Target: IPropertyReferenceOperation { Property.IsIndexer: true }
                        }
            ),
            IInvocationOperation call => (
                call.Parent is IInterpolatedStringAppendOperation or IObjectOrCollectionInitializerOperation
                && !Values.IsInSources(call.TargetMethod)
            ) || InertCalls.Is(call.TargetMethod, call.Instance?.Type, code, this),
            IMethodReferenceOperation reference => InertCalls.Is(
                reference.Method,
                reference.Instance?.Type,
                code,
                this
            ),
            IPropertyReferenceOperation read => (
                read.Parent is ISimpleAssignmentOperation write && write.Target == read
            ) || InertCalls.Reads(read.Property, read.Instance?.Type, code, this),
            IObjectCreationOperation creation => (
                creation.Parent is IInterpolatedStringHandlerCreationOperation && !Values.IsInSources(creation.Type)
            ) || Constructors.IsInert(creation.Constructor!, code, this),
            IArgumentOperation argument => IsHandedOver(argument, around),
            IInterpolationOperation hole => InertCalls.Formats(hole.Expression.Type, code, this),
            // Whoever is given an object may format it, and a logger goes through a sequence.
            IConversionOperation
            {
                OperatorMethod: null,
                Type.SpecialType: SpecialType.System_Object,
                Operand: var value
            } => InertCalls.Formats(value.Type, code, this) && LazySequences.IsSafe(value, around, this),
            ISpreadOperation spread => LazySequences.IsSafe(spread.Operand, around, this),
            IForEachLoopOperation loop => !loop.IsAsynchronous && LazySequences.IsSafe(loop.Collection, around, this),
            IReturnOperation exit => LazySequences.IsSafe(exit.ReturnedValue, around, this),
            IForLoopOperation or IWhileLoopOperation => true,
            ILabeledOperation { Syntax: LabeledStatementSyntax label } => !Labels.IsAWayIn(label),
            _ => Plain.Contains(operation.Kind),
        };
    }

    // What is called may write to a variable that it is given, call a delegate, and go through a sequence.
    private bool IsHandedOver(IArgumentOperation argument, Surroundings around) =>
        argument switch
        {
            {
                Parameter.RefKind: RefKind.Ref or RefKind.Out,
                IsImplicit: false,
                Value: not IInterpolatedStringHandlerCreationOperation
            } => false,
            { Value: { Type.TypeKind: TypeKind.Delegate } callback } => callback is IDelegateCreationOperation
                || Values.IsDefault(callback),
            _ => LazySequences.IsSafe(argument.Value, around, this),
        };
}

/// <summary>The file of some code. If it <c>IsCalled</c> within a proof, its arguments have been looked at already.</summary>
internal sealed record Surroundings(BoundFile Code, bool IsCalled);

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace CoverPrune.Pruning.Analysis.Failures;

/// <summary>Decides whether a value is one proved failure and nothing else, however it is repackaged.</summary>
/// <example>
/// <code><![CDATA[
/// if (price.IsFailure)
///     return Result.Fail<Order>($"No price: {price.Error}");
/// ]]></code>
/// It works from the inside out. <c>price.Error</c> is a detail of the failure, and so is a text that holds it. A
/// factory that is given only that, and only makes a failure, gives the failure again. So this is passed on, whereas
/// <c>Result.Fail&lt;Order&gt;("No price")</c> carries nothing of it, and is a new error.
/// </example>
internal sealed class PassedOn(Failure failure, BoundFile code)
{
    // These hand all of the error on. Any other call may pick from it, or redact it.
    private static readonly HashSet<string> Keeping =
    [
        "Append",
        "AsEnumerable",
        "AsReadOnly",
        "Cast",
        "Concat",
        "ConvertAll",
        "Flatten",
        "Format",
        "GetBaseException",
        "Join",
        "Prepend",
        "Select",
        "ToArray",
        "ToList",
        "ToString",
        "Trim",
    ];

    private readonly HashSet<IOperation> repackaging = [];

    private enum Carries
    {
        Nothing,

        /// <summary>Made from the error, but no failure by itself: its text, or a list of errors.</summary>
        Detail,
        Failure,
    }

    private RuleSettings Settings => code.Settings;

    public bool IsReturnedBy(SyntaxNode returned)
    {
        var value = code.OperationOf(returned);
        var carries = Of(value);
        for (var outer = value?.Parent; outer is not (null or IReturnOperation); outer = outer.Parent)
            carries = outer is IConversionOperation conversion ? Converted(carries, conversion) : carries;
        return carries == Carries.Failure && SideEffects.None(value, code, repackaging.Contains);
    }

    private Carries Of(IOperation? value)
    {
        if (value is not IConversionOperation && Failure.PathOf(value) == failure.Path)
            return failure.Subject == Subject.Error ? ByType(value!) : Carries.Failure;
        return value switch
        {
            IConversionOperation conversion => Converted(Of(conversion.Operand), conversion),
            ILocalReferenceOperation local
                when Writes.OnlyValueOf(local, code) is { } initial
                    && initial.Syntax.SpanStart > failure.Test.SpanStart => Of(initial),
            IMemberReferenceOperation member when IsPartOfTheError(member) => ByType(member),
            ICoalesceOperation fallback => Of(fallback.Value),
            IConditionalAccessOperation access => Of(access.WhenNotNull),

            IInterpolatedStringOperation
            or IInterpolationOperation
            or IArrayCreationOperation
            or IArrayInitializerOperation
            or ICollectionExpressionOperation
            or ISpreadOperation
            or IBinaryOperation { OperatorKind: BinaryOperatorKind.Add, Type.SpecialType: SpecialType.System_String } =>
                AnyOf(value.ChildOperations) ? Carries.Detail : Carries.Nothing,
            IAnonymousObjectCreationOperation { Initializers: [ISimpleAssignmentOperation only] } => AnyOf([only.Value])
                ? Carries.Detail
                : Carries.Nothing,
            ITupleOperation tuple => IsFailedTuple(tuple) ? Carries.Failure : Carries.Nothing,
            IAwaitOperation { Operation: IInvocationOperation { TargetMethod.Name: "FromResult" } finished } =>
                Repackaged(value, Of(finished) == Carries.Failure),
            IInvocationOperation call => OfCall(call),
            IObjectCreationOperation creation => OfCreation(creation),
            _ => Carries.Nothing,
        };
    }

    private static Carries ByType(IOperation part) => Values.IsError(part.Type) ? Carries.Failure : Carries.Detail;

    // Each is looked at, so that all their repackaging is noted.
    private bool AnyOf(IEnumerable<IOperation?> values) => values.Select(Of).DefaultIfEmpty().Max() != Carries.Nothing;

    private bool IsPartOfTheError(IMemberReferenceOperation member) =>
        failure.Subject == Subject.Result && Failure.PathOf(member.Instance) == failure.Path
            ? ResultShapes.IsErrorMember(member.Member, Settings)
            : IsMemberOfTheError(member)
                && (
                    ResultShapes.IsErrorMember(member.Member, Settings)
                    || ResultShapes.OwnName(member.Member) is "Description" or "Detail" or "Text" or "Value"
                )
                && member.Member is not IPropertySymbol { IsIndexer: true };

    // A code or a count may go along with the message, but alone it hides what went wrong.
    private bool IsMemberOfTheError(IOperation value) =>
        Values.Unconverted(value) is IMemberReferenceOperation member
        && Of(member.Instance) != Carries.Nothing
        && !ResultShapes.IsResult(member.Instance!.Type, Settings);

    private Carries Converted(Carries operand, IConversionOperation conversion)
    {
        if (operand == Carries.Nothing)
            return operand;
        // The user has said what this call makes, whatever type that is returned as.
        if (
            Values.Unconverted(conversion.Operand) is IInvocationOperation call
            && Settings.FailureFactories.Contains(call.TargetMethod)
        )
            return operand;
        var (from, to) = (conversion.Operand.Type, conversion.Type);
        var holdsFailure = Values.IsError(to) || ResultShapes.IsResult(to, Settings);
        if (conversion.OperatorMethod is not { } method)
            return
                holdsFailure
                || to is { IsTupleType: true }
                || Values.Same(from, Values.NotNullable(to))
                || ResultShapes.IsFailureCase(from, to)
                ? operand
                : Carries.Detail;
        if (conversion.Conversion.IsUnion)
            return Repackaged(
                conversion,
                ResultShapes.MakesAFailedUnion(method, Settings) && Constructors.OnlyStore(method, code)
            );
        return Repackaged(
            conversion,
            holdsFailure
                && method.OriginalDefinition.ReturnType is not ITypeParameterSymbol
                && ResultShapes.TakesAnError(method.Parameters[0], to!, Settings)
                && Factories.OnlyMakesAFailure(method, code)
        );
    }

    private bool IsFailedTuple(ITupleOperation tuple)
    {
        var target = tuple.Parent is IConversionOperation { Type: INamedTypeSymbol { IsTupleType: true } converted }
            ? converted
            : (INamedTypeSymbol)tuple.Type!;
        var parts = tuple.Elements.Zip(target.TupleElements).Where(part => !Values.IsDefault(part.First)).ToList();
        return parts is [var (value, slot)]
            && Of(value) != Carries.Nothing
            && (Values.IsError(slot.Type) || ResultShapes.IsErrorName(slot.Name));
    }

    private Carries OfCall(IInvocationOperation call)
    {
        var method = call.TargetMethod;
        if (IsTask(method.ContainingType) && method.Name == "FromResult")
            return Repackaged(call, Of(call.Arguments[0].Value) == Carries.Failure);
        var configured = Settings.FailureFactories.Contains(method);
        if (configured || ResultShapes.IsFactory(method, Settings))
        {
            // A method of some other object may do anything with the error.
            var onTheFailure = call.Instance is not null && IsOnTheFailure(call);
            var given =
                call.Instance is null || onTheFailure || configured
                    ? Given(
                        call.Arguments.Where(argument =>
                            !(configured && Values.Unconverted(argument.Value).ConstantValue.HasValue)
                        ),
                        call.Type!
                    )
                    : null;
            return Repackaged(
                call,
                given is not null
                    && (given.Value || onTheFailure)
                    && (configured || Factories.OnlyMakesAFailure(method, code))
            );
        }
        var chooses =
            !Keeping.Contains(method.Name)
            || call.Arguments.Any(argument =>
                argument.Value.Type?.TypeKind == TypeKind.Delegate && !KeepsEach(argument.Value)
            );
        return
            !chooses
            && AnyOf([call.Instance, .. call.Arguments.Select(argument => argument.Value)])
            && SideEffects.None(call, code, repackaging.Contains)
            && Factories.IsFromTheFramework(method)
            ? ByType(call)
            : Carries.Nothing;
    }

    // The receiver of an extension is its first argument, which may be the value of a success.
    private bool IsOnTheFailure(IInvocationOperation call) =>
        ExtensionMembers.Is(call.TargetMethod)
            ? Of(call.Instance) != Carries.Nothing
                && ResultShapes.TakesAnError(
                    ExtensionMembers.AsStatic(call.TargetMethod).Parameters[0],
                    call.Type!,
                    Settings
                )
            : Of(call.Instance) == Carries.Failure;

    // error => error.Message keeps each error. A lambda that decides, or a method, may replace some of them.
    private bool KeepsEach(IOperation selector) =>
        selector
            is IDelegateCreationOperation
            {
                Target: IAnonymousFunctionOperation
                {
                    Symbol.Parameters: [var element, ..],
                    Body.Operations: [IReturnOperation { ReturnedValue: { } value }]
                }
            }
        && new PassedOn(new Failure(element.Name, Subject.Error, value.Syntax), code).Of(value) != Carries.Nothing;

    private Carries OfCreation(IObjectCreationOperation creation)
    {
        if (!Constructors.OnlyStore(creation.Constructor, code))
            return Carries.Nothing;
        if (IsTask(creation.Type))
            return Repackaged(creation, creation.Arguments is [var only] && Of(only.Value) == Carries.Failure);
        if (Values.IsError(creation.Type) || ResultShapes.IsFailureCase(creation.Type, creation.Type!.BaseType))
            return Repackaged(creation, Given(creation.Arguments, creation.Type!) == true);
        var namesTheError = creation.Arguments.All(argument =>
            Of(argument.Value) == Carries.Nothing
            || Values.IsError(argument.Parameter!.Type)
            || ResultShapes.DescribesError(argument.Parameter.Name)
        );
        var given =
            ResultShapes.IsResult(creation.Type, Settings) && namesTheError
                ? Given(creation.Arguments, creation.Type!)
                : null;
        var members = creation.Initializer?.Initializers.Select(Initializes).ToList() ?? [];
        return Repackaged(
            creation,
            given is not null && !members.Contains(null) && (given.Value || members.Contains(true))
        );
    }

    /// <summary>True for the error member set to the error, false for a flag set to failure, null for anything else.</summary>
    private bool? Initializes(IOperation initializer) =>
        initializer
            is not ISimpleAssignmentOperation
            {
                Target: IMemberReferenceOperation { Member: var member },
                Value: var value
            }
            ? null
        : ResultShapes.IsErrorMember(member, Settings) && Of(value) != Carries.Nothing ? true
        : value.ConstantValue.Value is bool flag && ResultShapes.FailsWhen(member, Settings) == flag ? false
        : null;

    /// <summary>Whether the error is among the arguments. Null if one of them adds anything but text or a default.</summary>
    private bool? Given(IEnumerable<IArgumentOperation> arguments, ITypeSymbol made)
    {
        var given = false;
        foreach (var argument in arguments.Where(argument => argument.ArgumentKind != ArgumentKind.DefaultValue))
        {
            var (value, parameter) = (argument.Value, argument.Parameter!);
            var carries = Of(value) != Carries.Nothing;
            var fits =
                carries ? ResultShapes.TakesAnError(parameter, made, Settings)
                : value.ConstantValue.Value is bool flag ? !flag && ResultShapes.IsFlagOfSuccess(parameter.Name)
                : Values.IsDefault(value)
                    || IsMemberOfTheError(value)
                    || value
                        is IArrayCreationOperation { Initializer.ElementValues.IsEmpty: true }
                            or ICollectionExpressionOperation { Elements.IsEmpty: true }
                    || (
                        value.Type?.SpecialType == SpecialType.System_String
                        && ResultShapes.TakesAnError(parameter, made, Settings)
                    );
            if (!fits)
                return null;
            given |= carries;
        }
        return given;
    }

    private Carries Repackaged(IOperation step, bool holdsTheFailure)
    {
        if (!holdsTheFailure)
            return Carries.Nothing;
        repackaging.Add(step);
        return Carries.Failure;
    }

    private static bool IsTask(ITypeSymbol? type) =>
        SymbolNames.FullName(type) is "System.Threading.Tasks.Task" or "System.Threading.Tasks.ValueTask";
}

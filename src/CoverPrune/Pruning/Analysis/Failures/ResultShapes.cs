using Microsoft.CodeAnalysis;

namespace CoverPrune.Pruning.Analysis.Failures;

/// <summary>Recognises result types by their shape, since most are home-made.</summary>
internal static class ResultShapes
{
    private static readonly HashSet<string> FailureFlags =
    [
        "IsFailure",
        "IsFailed",
        "IsError",
        "IsFail",
        "IsFaulted",
        "Failed",
        "HasErrors",
    ];
    private static readonly HashSet<string> SuccessFlags =
    [
        "IsSuccess",
        "Success",
        "IsSuccessful",
        "IsSucc",
        "Succeeded",
        "IsSuccessStatusCode",
    ];
    private static readonly HashSet<string> ErrorNames = new(
        ["Error", "Err", "Exception", "ErrorMessage", "Failure"],
        StringComparer.OrdinalIgnoreCase
    );
    private static readonly string[] ResultWords = ["Result", "Response", "Reply", "Outcome"];

    private static readonly HashSet<string> Factories =
    [
        "Fail",
        "Failure",
        "Failed",
        "Error",
        "Err",
        "FinFail",
        "ConvertFailure",
        "ToResult",
        "ToFailure",
        "FromException",
        "FromError",
        "FromErrors",
        "FromFailure",
        "CreateFailure",
    ];

    /// <summary>The value of this flag that means failure, or null if the member is no flag.</summary>
    public static bool? FailsWhen(ISymbol? member, RuleSettings settings) =>
        member is null || TypeOf(member)?.SpecialType != SpecialType.System_Boolean ? null
        : FailureFlags.Contains(NameAsAFlag(member)) || settings.FailureFlags.Contains(member) ? true
        : SuccessFlags.Contains(NameAsAFlag(member))
        || settings.SuccessFlags.Contains(member)
        || SymbolNames.FullName(member) == "FluentValidation.Results.ValidationResult.IsValid"
            ? false
        : null;

    /// <summary>A result has an error to go with its flag. A payment that <c>IsFailed</c> is a domain object.</summary>
    public static bool IsFlagOfAResult(ISymbol flag, ITypeSymbol? owner, RuleSettings settings) =>
        settings.FailureFlags.Contains(flag)
        || settings.SuccessFlags.Contains(flag)
        // Its error is not public.
        || SymbolNames.FullName(flag.ContainingType) == "LanguageExt.Fin"
        || GoesWithAnError(flag, owner, settings)
        || GoesWithAnError(flag, flag.ContainingType, settings);

    /// <summary>The case of a union that stands for failure, as in <c>record Failure : Outcome</c> or <c>union Count(int, Error)</c>.</summary>
    public static bool IsFailureCase(ITypeSymbol? type, ITypeSymbol? union) =>
        type is { Name: "Failure" or "Error" or "Err" }
        && (
            Unions.HasCase(union, type)
            || (
                union is { IsAbstract: true }
                && Values
                    .Lineage(type.BaseType)
                    .Concat(type.AllInterfaces)
                    .Any(ancestor => Values.Same(ancestor, union))
            )
        );

    public static bool IsFlagOfSuccess(string name) => name.Contains("succ", StringComparison.OrdinalIgnoreCase);

    public static bool IsErrorName(string name) => ErrorNames.Contains(name);

    /// <summary>A member that describes a failure, once there is one.</summary>
    public static bool IsErrorMember(ISymbol? member, RuleSettings settings) =>
        member is not null
        && TypeOf(member) is { SpecialType: not SpecialType.System_Boolean } type
        && (
            settings.ErrorMembers.Contains(member)
            || (!ExtensionMembers.Is(member) && (Values.IsError(type) || DescribesError(member.Name)))
        );

    /// <summary>A member whose being there proves a failure. A list of errors may be there and be empty.</summary>
    public static bool IsErrorOfResult(ISymbol? member, RuleSettings settings) =>
        member is { IsStatic: false, ContainingType: { IsExtension: false } owner }
        && !IsValue(member)
        && (IsErrorName(member.Name) || Values.IsException(TypeOf(member)))
        && (owner.IsTupleType || IsResult(owner, settings));

    public static bool IsResult(ITypeSymbol? type, RuleSettings settings)
    {
        var members = MembersOf(type).ToList();
        return members.Exists(member => FailsWhen(member, settings) is not null)
            || (
                members.Exists(member => IsErrorName(member.Name))
                && (members.Exists(IsValue) || type!.Name.EndsWith("Result", StringComparison.Ordinal))
            );
    }

    public static bool MayBeFactory(string name, RuleSettings settings) =>
        Factories.Contains(name) || name is "FromResult" or "ToList" or "ToArray" || !settings.FailureFactories.IsEmpty;

    // Where a result has a status, as Ardalis's has, "Error" is one kind of failure among several.
    public static bool IsFactory(IMethodSymbol method, RuleSettings settings) =>
        Factories.Contains(method.Name)
        && (IsResult(method.ReturnType, settings) || Values.IsError(method.ReturnType))
        && !(method.Name == "Error" && MembersOf(method.ReturnType).Any(member => member.Name == "Status"));

    /// <summary>False for the parameter by which a factory, constructor or conversion takes the value of a success.</summary>
    public static bool TakesAnError(IParameterSymbol parameter, ITypeSymbol made, RuleSettings settings)
    {
        var method = (IMethodSymbol)parameter.ContainingSymbol.OriginalDefinition;
        var type = method.Parameters[parameter.Ordinal].Type;
        if (method.MethodKind == MethodKind.Ordinary && settings.FailureFactories.Contains(method))
            return true;
        if (type is not ITypeParameterSymbol)
            return Values.IsError(type)
                || !MembersOf(made.OriginalDefinition)
                    .Any(member => IsValue(member) && Values.Same(TypeOf(member), type));
        var result = method.MethodKind == MethodKind.Constructor ? method.ContainingType : method.ReturnType;
        return Values.IsException(type)
            || MembersOf(result).Any(member => IsErrorMember(member, settings) && Values.Same(TypeOf(member), type));
    }

    /// <summary>Whether a union that is made by this constructor is a failure. Its <c>Value</c> may be of any case.</summary>
    public static bool MakesAFailedUnion(IMethodSymbol constructor, RuleSettings settings) =>
        constructor.OriginalDefinition
            is { MethodKind: MethodKind.Constructor, Parameters: [{ Type: var held }], ContainingType: var union }
        && (IsFailureCase(held, union) || (Values.IsError(held) && IsResult(union, settings)));

    public static bool DescribesError(string name) =>
        IsErrorName(name)
        || name.ToUpperInvariant() is "MESSAGE" or "MESSAGES" or "REASON" or "REASONS" or "FAILURES" or "EXCEPTIONS"
        || name.Contains("Error", StringComparison.OrdinalIgnoreCase);

    // A job with a state and a reason has the same members. So unless the type is named as a result or holds a value, its
    // error must be called one, and neither that nor the flag may change once it is made.
    private static bool GoesWithAnError(ISymbol flag, ITypeSymbol? type, RuleSettings settings)
    {
        var members = MembersOf(type).ToList();
        var errors = members.FindAll(member =>
            IsErrorMember(member, settings) || member.Name is "Problem" or "ReasonPhrase"
        );
        return errors.Count > 0
            && (
                members.Exists(IsValue)
                || Values
                    .Lineage(Values.NotNullable(type))
                    .Any(ancestor => ResultWords.Any(word => ancestor.Name.Contains(word, StringComparison.Ordinal)))
                || (
                    !Values.IsChangeable(flag)
                    && errors.Exists(error =>
                        !Values.IsChangeable(error) && error.Name.ToUpperInvariant() is not ("MESSAGE" or "REASON")
                    )
                )
                || type is { IsTupleType: true }
            );
    }

    /// <summary>Empty for an extension member, whose name says nothing of the type that it is used on.</summary>
    public static string OwnName(ISymbol member) => ExtensionMembers.Is(member) ? "" : member.Name;

    // An extension is a flag only if it restates the receiver's own flag, or asks whether its error is there.
    private static string NameAsAFlag(ISymbol member) =>
        ExtensionMembers.OnlyTests(member) is { } read
        && (DescribesError(read) || read == "Problem" || FailureFlags.Contains(read) || SuccessFlags.Contains(read))
            ? member.Name
            : OwnName(member);

    private static bool IsValue(ISymbol member) => member.Name is "Value" or "Data" or "Result";

    public static IEnumerable<ISymbol> MembersOf(ITypeSymbol? type) =>
        Values
            .Lineage(Values.NotNullable(type))
            .Concat(type?.AllInterfaces ?? [])
            .Where(ancestor => ancestor.SpecialType == SpecialType.None)
            .SelectMany(ancestor => ancestor.GetMembers())
            .Where(member => member is { IsStatic: false, Kind: SymbolKind.Property or SymbolKind.Field });

    private static ITypeSymbol? TypeOf(ISymbol member) =>
        (member as IPropertySymbol)?.Type ?? (member as IFieldSymbol)?.Type;
}

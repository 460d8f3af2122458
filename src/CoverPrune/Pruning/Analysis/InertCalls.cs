using CoverPrune.Code.Syntax;
using CoverPrune.Pruning.Analysis.Failures;
using Microsoft.CodeAnalysis;

namespace CoverPrune.Pruning.Analysis;

/// <summary>
/// Knows the methods and getters that only read or format. Those of the sources are looked into, with their overrides.
/// Those of the framework are listed. A package's getters and <c>ToString</c> are taken to keep to their contract.
/// </summary>
internal static class InertCalls
{
    /// <summary>Their methods that give a value only read or format, but for the exceptions below.</summary>
    private static readonly HashSet<string> ReadingTypes =
    [
        "System.String",
        "System.Convert",
        "System.BitConverter",
        "System.Math",
        "System.MemoryExtensions",
        "System.ReadOnlySpan",
        "System.ReadOnlyMemory",
        "System.Enum",
        "System.Guid",
        "System.Nullable",
        "System.DateTime",
        "System.DateTimeOffset",
        "System.DateOnly",
        "System.TimeOnly",
        "System.TimeSpan",
        "System.Uri",
        "System.Version",
        "System.Type",
        "System.FormattableString",
        "System.Exception",
        "System.AggregateException",
        "System.Linq.Enumerable",
        "System.Array",
        "System.IO.Path",
        "System.Text.Encoding",
        "System.Resources.ResourceManager",
        "System.Runtime.CompilerServices.DefaultInterpolatedStringHandler",
    ];

    private static readonly HashSet<string> ReadingMethods =
    [
        "System.Span.Slice",
        "System.Memory.Slice",
        "System.Runtime.InteropServices.Marshal.GetLastPInvokeError",
        "System.Runtime.InteropServices.Marshal.GetLastPInvokeErrorMessage",
        "System.Runtime.InteropServices.Marshal.GetLastWin32Error",
        "System.Runtime.InteropServices.Marshal.GetHRForLastWin32Error",
    ];

    private static readonly HashSet<string> Working =
    [
        "System.IO.Path.GetTempFileName",
        "System.Type.InvokeMember",
        "System.Convert.ToBase64CharArray",
        "System.Text.Encoding.GetBytes",
        "System.Text.Encoding.GetChars",
        "System.Lazy.Value",
        "System.Threading.ThreadLocal.Value",
    ];

    public static bool Is(IMethodSymbol method, ITypeSymbol? receiver, BoundFile code, SideEffects proof) =>
        Implementations
            .Of(method, receiver, code)
            .TrueForAll(own => Values.IsInSources(own) ? Computes(own, code, proof) : IsListed(own))
        && (IsTakenOnTrust(method) || Implementations.AreAllAtHand(method, code))
        // string.Join formats each element.
        && (
            method.ContainingType.SpecialType != SpecialType.System_String
            || method.TypeArguments.All(type => Formats(type, code, proof))
        );

    // The getter that Visual Studio writes for resources makes its manager on first use.
    public static bool Reads(IPropertySymbol property, ITypeSymbol? receiver, BoundFile code, SideEffects proof) =>
        SymbolNames.FullName(property.Type) == "System.Resources.ResourceManager"
        || (
            !Working.Contains(SymbolNames.FullName(property))
            && (property.GetMethod is not { } getter || Is(getter, receiver, code, proof))
        );

    /// <summary>Whether a value of this type can be turned into text.</summary>
    public static bool Formats(ITypeSymbol? type, BoundFile code, SideEffects proof) =>
        Values.NotNullable(type) is not { TypeKind: not TypeKind.Enum } known
        || !Values.IsInSources(known)
        || Implementations
            .Named("ToString", known, code)
            .All(method => !Values.IsInSources(method) || Computes(method, code, proof));

    // An override that is not at hand is taken to keep to the contract, as in a package.
    private static bool IsTakenOnTrust(IMethodSymbol method) =>
        !Values.IsInSources(method)
        || method is { MethodKind: MethodKind.PropertyGet } or { Name: "ToString" or "GetEnumerator" };

    private static bool IsListed(IMethodSymbol method) =>
        method.MethodKind == MethodKind.PropertyGet
        || method.Name.StartsWith("ThrowIf", StringComparison.Ordinal)
        || (
            !method.ReturnsVoid
            && !Working.Contains(SymbolNames.FullName(method))
            && !method.Parameters.Any(parameter => parameter.Type.Name is "Span" or "Memory")
            && (
                method.Name is "ToString" or "GetType" or "GetEnumerator"
                || method.ContainingType.SpecialType is >= SpecialType.System_Boolean and <= SpecialType.System_Double
                || ReadingTypes.Contains(SymbolNames.FullName(method.ContainingType))
                || ReadingMethods.Contains(SymbolNames.FullName(method))
            )
        );

    private static bool Computes(IMethodSymbol method, BoundFile code, SideEffects proof) => proof.Once(method, () =>
            // What the compiler writes for a record reads its properties, and does no more.
            method
                is {
                    IsImplicitlyDeclared: true,
                    ContainingType.IsRecord: true,
                    MethodKind: MethodKind.Ordinary or MethodKind.UserDefinedOperator
                }
                ? ResultShapes
                    .MembersOf(method.ContainingType)
                    .OfType<IPropertySymbol>()
                    .Where(property => property.DeclaredAccessibility == Accessibility.Public)
                    .All(property => Reads(property, method.ContainingType, code, proof))
                : Values.IsAutomatic(method)
                    || (
                        code.DeclarationOf(method) is var (declaration, owner)
                        && Flow.BodyOf(declaration) is not null
                        && proof.NoneWithin(declaration, owner)
                    ));
}

using System.Runtime.CompilerServices;
using CoverPrune.Code.Binaries;
using Microsoft.CodeAnalysis;

namespace CoverPrune.Pruning.Analysis;

/// <summary>Finds what a virtual call may run, in the calling project and in the measured ones that it references.</summary>
internal static class Implementations
{
    private static readonly ConditionalWeakTable<Compilation, ILookup<string, INamedTypeSymbol>> Heirs = [];

    public static bool IsOverridable(IMethodSymbol method) =>
        method.IsAbstract
        || ((method.IsVirtual || method.IsOverride) && !method.IsSealed && !method.ContainingType.IsSealed);

    /// <summary>
    /// The method and its overrides, without those of the sources that are abstract. Overloads with as many parameters may
    /// be among them. On a package's type, such as <c>object</c>, no overrides are looked for: any object may be there.
    /// </summary>
    public static List<IMethodSymbol> Of(IMethodSymbol method, ITypeSymbol? receiver, BoundFile code)
    {
        var type = Values.IsInSources(receiver) && receiver is INamedTypeSymbol ? receiver : method.ContainingType;
        if (!IsOverridable(method) || !Values.IsInSources(type))
            return [method];
        return
        [
            .. Named(method.Name, type, code)
                .Where(other => other.Parameters.Length == method.Parameters.Length)
                .Prepend(method)
                .Where(other => !(other.IsAbstract && Values.IsInSources(other))),
        ];
    }

    /// <summary>False if a method of the sources has no implementation here, or may have another in a project that uses its own.</summary>
    public static bool AreAllAtHand(IMethodSymbol method, BoundFile code) =>
        !IsOverridable(method)
        || (
            code.DeclarationOf(method) is var (_, owner)
            && !(owner.Sources.IsReferenced && method.ContainingType.DeclaredAccessibility == Accessibility.Public)
            && Of(method, null, code).Count > 0
        );

    /// <summary>The methods of this name that an object of the type, or of one derived from it, has.</summary>
    public static IEnumerable<IMethodSymbol> Named(string name, ITypeSymbol type, BoundFile code) =>
        HeirsIn(code.Caller)[SymbolNames.FullName(type)]
            .Prepend(type)
            .SelectMany(Values.Lineage)
            .Distinct<ITypeSymbol>(SymbolEqualityComparer.Default)
            .SelectMany(owner => owner.GetMembers())
            .OfType<IMethodSymbol>()
            .Where(method =>
                !method.IsAbstract
                && (method.Name == name || method.Name.EndsWith($".{name}", StringComparison.Ordinal))
            );

    /// <summary>The types that derive from each type of the sources, by its full name.</summary>
    public static ILookup<string, INamedTypeSymbol> HeirsIn(SourceSet build) =>
        Heirs.GetValue(build.Compilation, FindHeirs);

    private static ILookup<string, INamedTypeSymbol> FindHeirs(Compilation compilation) =>
        compilation
            .References.OfType<CompilationReference>()
            .Select(compilation.GetAssemblyOrModuleSymbol)
            .OfType<IAssemblySymbol>()
            .Prepend(compilation.Assembly)
            .SelectMany(assembly => TypesIn(assembly.GlobalNamespace))
            .SelectMany(
                type => Values.Lineage(type.BaseType).Concat(type.AllInterfaces).Where(Values.IsInSources),
                (type, ancestor) => (type, ancestor)
            )
            .ToLookup(item => SymbolNames.FullName(item.ancestor), item => item.type);

    private static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceOrTypeSymbol owner) =>
        (
            owner is INamespaceSymbol space ? space.GetMembers() : owner.GetTypeMembers().Cast<INamespaceOrTypeSymbol>()
        ).SelectMany(inner => inner is INamedTypeSymbol type ? TypesIn(type).Prepend(type) : TypesIn(inner));
}

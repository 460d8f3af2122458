using Microsoft.CodeAnalysis;

namespace CoverPrune.Pruning.Analysis;

/// <summary>Configured symbols, each named by the end of its full name. <c>Type.*</c> names all members of a type.</summary>
internal sealed class SymbolNames(IReadOnlyList<string> names)
{
    private static readonly SymbolDisplayFormat Dotted = new(
        typeQualificationStyle: SymbolDisplayTypeQualificationStyle.NameAndContainingTypesAndNamespaces
    );

    public bool IsEmpty => names.Count == 0;

    /// <summary>With its namespace, without type arguments. An extension block goes by the name of its class.</summary>
    public static string FullName(ISymbol? symbol) =>
        symbol switch
        {
            null => "",
            INamedTypeSymbol { IsExtension: true } => FullName(symbol.ContainingType),
            ITypeSymbol => symbol.ToDisplayString(Dotted),
            _ => $"{FullName(symbol.ContainingType)}.{symbol.Name}",
        };

    public SymbolNames With(IEnumerable<string> more) => new([.. names, .. more]);

    public bool Contains(ISymbol symbol) =>
        !IsEmpty && (Has(FullName(symbol)) || Has(FullName(symbol.ContainingType) + ".*"));

    public override string ToString() => string.Join(',', names.Distinct().Order(StringComparer.Ordinal));

    private bool Has(string fullName) =>
        names.Any(name => fullName == name || fullName.EndsWith("." + name, StringComparison.Ordinal));
}

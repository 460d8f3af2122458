using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CoverPrune.Pruning.Analysis;

/// <summary>
/// A conversion to a union calls its constructor, and a pattern on it calls its members. The compiler writes those of a
/// <c>union</c> declaration, but a type marked <c>[Union]</c> has its own.
/// </summary>
internal static class Unions
{
    /// <summary>By its declaration, so that a case which only a type argument gives is none.</summary>
    public static bool HasCase(ITypeSymbol? union, ITypeSymbol type) =>
        Values.NotNullable(union)?.OriginalDefinition is { IsUnion: true } declared
        && declared.UnionCaseTypes.Any(own => Values.Same(own.OriginalDefinition, type.OriginalDefinition));

    public static bool MatchingRunsCode(ITypeSymbol? type) =>
        Values.NotNullable(type) is { IsUnion: true } union
        && Values.IsInSources(union)
        && (IsHandWritten(union) || union.GetMembers().Any(member => member.Name is "HasValue" or "TryGetValue"));

    /// <summary>Whether a conversion to this type, if it is a tuple, may call the constructor of a union for an element.</summary>
    public static bool MayBeMadeWithin(ITypeSymbol? type) =>
        Values.NotNullable(type) is INamedTypeSymbol { IsTupleType: true } tuple
        && tuple.TupleElements.Any(element => IsHandWritten(element.Type) || MayBeMadeWithin(element.Type));

    private static bool IsHandWritten(ITypeSymbol type) =>
        Values.NotNullable(type) is { IsUnion: true, DeclaringSyntaxReferences: [var declaration, ..] }
        && declaration.GetSyntax() is not UnionDeclarationSyntax;
}

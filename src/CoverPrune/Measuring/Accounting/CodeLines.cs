using CoverPrune.Code.Sources;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace CoverPrune.Measuring.Accounting;

/// <summary>Reads a source's markers. The result gives the line of the one that covers a span, or null if none does.</summary>
internal delegate Func<TextSpan, int?> ReadMarkers(ParsedSource source);

/// <summary>The lines of a C# file that have code, by its syntax alone, for where no build can tell.</summary>
/// <param name="Unmarked">Those that ask for a test.</param>
/// <param name="Marked">The others, each with the line of the marker or attribute that covers it.</param>
internal sealed record CodeLines(IReadOnlySet<int> Unmarked, IReadOnlyDictionary<int, int> Marked)
{
    public IEnumerable<int> All => Unmarked.Concat(Marked.Keys);

    /// <param name="file">One that does not parse has code on every line.</param>
    /// <param name="defines">If they are not known, whatever an <c>#if</c> hides may be code.</param>
    /// <param name="readMarkers">Tells which code needs no test.</param>
    public static CodeLines Of(SourceFile file, IEnumerable<string>? defines, ReadMarkers readMarkers)
    {
        var source = new ParsedSource(
            file,
            new CSharpParseOptions(LanguageVersion.Preview, DocumentationMode.None, preprocessorSymbols: defines)
        );
        var (unmarked, marked) = (new HashSet<int>(), new Dictionary<int, int>());
        if (source.Problem is not null)
            return new CodeLines(Enumerable.Range(1, file.Text.Lines.Count).ToHashSet(), marked);

        var markerOver = readMarkers(source);
        foreach (var code in source.Root.DescendantNodes(node => !IsCode(node)).Where(IsCode))
        {
            var excluded = Exclusion(code);
            foreach (var token in code.DescendantTokens())
                Add(token.SpanStart, excluded is null ? markerOver(token.Span) : LineOf(excluded.SpanStart));
        }
        foreach (var hidden in defines is null ? source.Root.DescendantTrivia().Where(MayHideCode) : [])
            Add(hidden.SpanStart, markerOver(hidden.Span));
        return new CodeLines(unmarked, marked);

        int LineOf(int position) => file.Text.Lines.IndexOf(position) + 1;

        void Add(int position, int? marker)
        {
            if (marker is null)
                unmarked.Add(LineOf(position));
            else
                marked[LineOf(position)] = marker.Value;
        }
    }

    private static bool IsCode(SyntaxNode node) =>
        node switch
        {
            EqualsValueClauseSyntax { Parent.Parent.Parent: FieldDeclarationSyntax field } => !field.Modifiers.Any(
                SyntaxKind.ConstKeyword
            ),
            _ => node
                is StatementSyntax
                    or ArrowExpressionClauseSyntax
                    or EqualsValueClauseSyntax { Parent: PropertyDeclarationSyntax },
        };

    private static bool MayHideCode(SyntaxTrivia trivia) =>
        trivia.IsKind(SyntaxKind.DisabledTextTrivia)
        && CSharpSyntaxTree.ParseText(trivia.ToString()).GetRoot().DescendantNodes().Any(IsCode);

    private static AttributeSyntax? Exclusion(SyntaxNode code) =>
        code.Ancestors()
            .SelectMany(owner => owner.ChildNodes().OfType<AttributeListSyntax>())
            .SelectMany(list => list.Attributes)
            .FirstOrDefault(attribute =>
                attribute.Name.GetLastToken().ValueText
                    is "ExcludeFromCodeCoverage"
                        or "ExcludeFromCodeCoverageAttribute"
            );
}
